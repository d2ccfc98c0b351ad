// One point in double. All that these call is inlined: otherwise the linker could pick a copy that
// was compiled with the user's flags, and the bits would differ from the batch's.
#include "ttspin/physics/production.hpp"

namespace ttspin::detail {

[[gnu::flatten]] AngularWeights<double> weights_at(const double& cosine) {
  return weights_at<double>(cosine);
}

[[gnu::flatten]] EnergyTerms<double> energy_terms(const Setup<double>& setup,
                                                  const Kinematics<double>& k,
                                                  const Coefficients<double>* given) {
  return energy_terms<double>(setup, k, given);
}

[[gnu::flatten]] Observables<double> accurate_observables(const Production<double>& production,
                                                          const Angles<double>& angles) {
  return accurate_observables<double>(production, angles);
}

}  // namespace ttspin::detail
