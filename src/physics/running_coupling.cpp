#include "physics/running_coupling.hpp"

#include <algorithm>
#include <tuple>

namespace ttspin::detail {

RunningCoupling::RunningCoupling(const Setup<double>& setup)
    : least_(pi<double>() * std::max(5.0, 1 / setup.alpha_s_mz)) {
  const std::array<double, 5> ends =
      flavour_ranges(setup, std::numeric_limits<double>::min(), std::numeric_limits<double>::max());
  const std::span thresholds(&ends[1], 3);
  std::ranges::merge(thresholds, std::array{setup.mz}, borders_.begin());
  for (std::size_t i = 0; i < ranges_.size(); ++i) {
    const double low = i == 0 ? 0 : borders_[i - 1];
    const double origin = setup.flavours ? setup.mz : low < setup.mz ? borders_.at(i) : low;
    const auto [beta0, beta1] = beta_terms(setup.flavours.value_or(
        3 + std::ranges::count_if(thresholds, [&](double mass) { return mass <= low; })));
    ranges_[i] = {origin, inverse_coupling_at(setup, origin), beta0 / 3.0,
                  setup.loops == 1 ? 0 : static_cast<double>(beta1) / beta0};
  }
}

const RunningCoupling& RunningCoupling::of(const Setup<double>& setup) {
  const std::tuple inputs(setup.alpha_s_mz, setup.mz, setup.loops, setup.flavours.value_or(0),
                          setup.fermion, setup.mass.value_or(0));
  static constinit thread_local std::remove_const_t<decltype(inputs)> last_inputs;
  static constinit thread_local RunningCoupling last;
  if (inputs != last_inputs) {
    // With such a mass every scale stays open.
    last = is_ordinary(setup.mass.value_or(1)) ? RunningCoupling(setup) : RunningCoupling();
    last_inputs = inputs;
  }
  return last;
}

double quick_running_coupling(const Setup<double>& setup, double scale) {
  const RunningCoupling& running = RunningCoupling::of(setup);
  return with_fast_fma([&] { return running.at(scale); });
}

RadiationStrength::RadiationStrength(const Setup<double>& setup, double alpha) {
  if (properties(setup.fermion).is_quark() && !setup.alpha_s && !setup.scale) {
    validate_running(setup);
    if (setup.alpha_s_mz > 0) running_ = RunningCoupling::of(setup);
  } else {
    fixed_ = radiation_strength(setup, alpha);
  }
}

}  // namespace ttspin::detail
