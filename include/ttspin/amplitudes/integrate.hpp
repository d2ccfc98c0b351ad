#pragma once

#include "ttspin/formulas/coefficients.hpp"
#include "ttspin/formulas/kinematics.hpp"

namespace ttspin {

template <Real T>
struct IntegratedCoefficients {
  Coefficients<T> values;
  /// Absolute: the change since the previous, coarser rule, plus an allowance for rounding.
  Coefficients<T> errors;
  /// The soft and virtual factor that multiplies the Born terms.
  T universal_factor;
  /// The largest factor of a coupling and an angular function that has no coefficient.
  T largest_omitted;
};

inline constexpr int default_integration_digits = 30;

/// The 70 O(alpha_s) coefficients from spinors and numerical integration over phase space, with
/// no closed form of Appendix A or B. The rule is refined until the estimated relative error is
/// below 10^-digits, rounding dominates, or the finest rule is reached.
/// Compiled for double, long double, quad and mp50; for others include integrate_definition.hpp.
template <Real T>
IntegratedCoefficients<T> integrate_coefficients(const Kinematics<T>& k,
                                                 int digits = default_integration_digits);

}  // namespace ttspin
