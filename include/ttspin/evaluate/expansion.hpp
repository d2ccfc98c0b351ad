#pragma once

#include <vector>

#include "ttspin/formulas/families.hpp"
#include "ttspin/numeric/log_series.hpp"

namespace ttspin::detail {

/// The closed forms, run on power series at the working precision.
class Expansion {
 public:
  /// In t = w / 2^origin and ln t up to O(t^order), where w is v at threshold and otherwise
  /// sqrt(xi). The remainders are finite only if 2^origin is small.
  static Expansion at_end(bool at_threshold, int order, int origin = 0);
  static Expansion at_threshold(int order) { return at_end(true, order); }
  static Expansion at_high_energy(int order) { return at_end(false, order); }

  /// In t up to O(t^order), where v^2 / xi = centre + half_width t.
  static Expansion around(const Ball& centre, const Ball& half_width, int order);

  /// The poles and the other leading terms that cancel are gone: exact arithmetic shows which.
  [[nodiscard]] std::vector<LogSeries> members(Family family) const;

 private:
  enum class Place { threshold, high_energy, between };

  Expansion(Place place, const Kinematics<LogSeries>& kinematics);

  Place place_;
  Kinematics<LogSeries> kinematics_;
  Coefficients<LogSeries> nlo_;
};

}  // namespace ttspin::detail
