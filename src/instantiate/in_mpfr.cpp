#include "ttspin/amplitudes/integrate_definition.hpp"
#include "ttspin/core_multiprecision.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, mp50)

template IntegratedCoefficients<double> integrate_coefficients(const Kinematics<double>&, int);
template IntegratedCoefficients<long double> integrate_coefficients(const Kinematics<long double>&,
                                                                    int);
#if LDBL_MANT_DIG != 113  // otherwise quad is long double
template IntegratedCoefficients<quad> integrate_coefficients(const Kinematics<quad>&, int);
#endif
template IntegratedCoefficients<mp50> integrate_coefficients(const Kinematics<mp50>&, int);

}  // namespace ttspin
