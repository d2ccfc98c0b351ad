// The audit of the library's own methods.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "ttspin/query/query.hpp"
#include "ttspin/verify/audit.hpp"

namespace ttspin::cli {

/// A kind of quantity, and the error in epsilon that the stable method promises for it.
struct Group {
  std::string_view name;
  double promise;
};

inline constexpr auto groups = std::to_array<Group>(
    {{"coefficients", 4}, {"integrals", 4}, {"dilogarithm", 2}, {"observables", 32}});

inline constexpr std::string_view audited_observables =
    "top pairs at cos theta = 0.5, pol_e = -0.8, pol_p = 0.3";

/// One method in one type.
struct Run {
  Precision precision;
  Method method;
  /// For each group, its quantities.
  std::array<std::vector<AuditResult>, groups.size()> results;

  [[nodiscard]] std::string_view type_name() const {
    return precision_names.at(static_cast<std::size_t>(precision));
  }
  [[nodiscard]] std::string_view method_name() const {
    return method_names.at(static_cast<std::size_t>(method));
  }
  /// At each point, the worst quantity of a group.
  [[nodiscard]] AuditResult envelope(std::size_t group) const;
};

/// Closed, then stable, for each of the precisions.
std::vector<Run> sweep(const AuditOptions& options, const std::vector<Precision>& precisions);

/// A line for each quantity in which the stable method exceeds its promise.
std::vector<std::string> broken_promises(const std::vector<Run>& runs);

}  // namespace ttspin::cli
