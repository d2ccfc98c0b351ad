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

  [[nodiscard]] std::vector<LogSeries> members(Family family) const {
    return family_members(family, kinematics_, nlo_);
  }

 private:
  explicit Expansion(const Kinematics<LogSeries>& kinematics);

  Kinematics<LogSeries> kinematics_;
  Coefficients<LogSeries> nlo_;
};

}  // namespace ttspin::detail
