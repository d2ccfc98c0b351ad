// One point in double. All that these call is inlined: otherwise the linker could pick a copy that
// was compiled with the user's flags, and the bits would differ from the batch's.
#include "physics/running_coupling.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin::detail {

double alpha_from(const double& gf, const double& mz, const double& sin2w) {
  using Wide = DoubleDouble;
  return with_fast_fma([&] { return alpha_from(Wide(gf), Wide(mz), Wide(sin2w)).high; });
}

double quick_running_coupling(const Setup<double>& setup, double scale) {
  const RunningCoupling& running = RunningCoupling::of(setup);
  return with_fast_fma([&] { return running.at(scale); });
}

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
