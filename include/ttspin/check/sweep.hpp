// The audit of the library's own methods: what `ttspin audit` shows.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ttspin/query/query.hpp"
#include "ttspin/verify/audit.hpp"

namespace ttspin {

/// A kind of quantity, and the error in epsilon that the stable method promises for it.
struct SweepGroup {
  std::string_view name;
  double promise;
  /// Without one, the runs of Method::closed leave the group empty.
  bool has_closed_form = true;
};

inline constexpr auto sweep_groups = std::to_array<SweepGroup>({{"coefficients", 0.5},
                                                                {"integrals", 4},
                                                                {"dilogarithm", 2},
                                                                {"observables", 32},
                                                                {"born", 32, false},
                                                                {"virtual", 32, false},
                                                                {"real", 32, false}});

/// One method in one type.
struct SweepRun {
  Precision precision;
  Method method;
  /// For each group, its quantities.
  std::array<std::vector<AuditResult>, sweep_groups.size()> results;

  [[nodiscard]] std::string_view type_name() const {
    return precision_names.at(static_cast<std::size_t>(precision));
  }
  [[nodiscard]] std::string_view method_name() const {
    return method_names.at(static_cast<std::size_t>(method));
  }
  [[nodiscard]] bool has(std::size_t group) const { return !results.at(group).empty(); }
  /// At each point, the worst quantity of a group.
  [[nodiscard]] AuditResult envelope(std::size_t group) const;
};

/// Closed, then stable, for each of the precisions. `progress` hears of the points done, and all.
std::vector<SweepRun> sweep(const AuditOptions& options, const std::vector<Precision>& precisions,
                            const std::function<void(std::size_t, std::size_t)>& progress = {});

/// A line for each quantity in which the stable method exceeds its promise.
std::vector<std::string> broken_promises(const std::vector<SweepRun>& runs);

struct SweepReport {
  AuditOptions options;
  int min_digits;
  /// Turns xi into an energy.
  double mass;
  std::vector<SweepRun> runs;
};

/// As Markdown, which also reads well in a terminal.
std::string summary_text(const SweepReport& report);
std::string report_csv(const SweepReport& report);
std::string report_json(const SweepReport& report);
std::string report_html(const SweepReport& report);
/// Correct digits of a group against v and sqrt(xi), as SVG; nothing without gnuplot.
std::optional<std::string> digits_plot(const SweepReport& report, std::size_t group);

/// Which terms of a coefficient cancel at one point. "worst" picks the one that loses most.
std::string explain_cancellation(std::string_view name, const Query& query);

}  // namespace ttspin
