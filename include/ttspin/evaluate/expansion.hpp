#pragma once

#include <vector>

#include "ttspin/formulas/families.hpp"
#include "ttspin/numeric/log_series.hpp"

namespace ttspin::detail {

/// The closed forms, run on power series at the working precision.
class Expansion {
 public:
  /// In v and ln v about v = 0, up to O(v^order).
  static Expansion at_threshold(int order);
  /// In s = sqrt(xi) and ln s about s = 0, up to O(s^order).
  static Expansion at_high_energy(int order);

  /// Proven coefficients; the poles that cancel are still there, as balls around zero.
  [[nodiscard]] std::vector<LogSeries> enclosed_members(Family family) const {
    return family_members(family, kinematics_, nlo_);
  }

  /// Without those, for tables and for reading.
  [[nodiscard]] std::vector<LogSeries> members(Family family) const {
    std::vector<LogSeries> all = enclosed_members(family);
    for (LogSeries& series : all) series = series.without_cancelled_terms();
    return all;
  }

 private:
  explicit Expansion(const Kinematics<LogSeries>& kinematics);

  Kinematics<LogSeries> kinematics_;
  Coefficients<LogSeries> nlo_;
};

}  // namespace ttspin::detail
