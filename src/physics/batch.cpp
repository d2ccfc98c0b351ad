// The templates of Production in SIMD lanes.
#include "ttspin/physics/batch.hpp"

#include "numeric/lane_targets.hpp"
#include "physics/enclosed_observables.hpp"
#include "physics/energy_job.hpp"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "physics/batch.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "numeric/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

inline void store(const Observables<Lanes>& result, LaneColumn* out, std::size_t first) {
  result.cross_section.store(out[0], first);
#pragma GCC unroll 16
  for (std::size_t i = 0; i < spin_entry_count; ++i) result.spins[i].store(out[1 + i], first);
}

/// As accurate_observables(), for the lanes that need nothing wider.
template <Scalar P>
TTSPIN_LANE_KERNEL LaneMask at_angles(const EnergyTerms<P>& terms, const Lanes& cosine,
                                      LaneColumn* out, std::size_t first) {
  const AngularWeights<Lanes> weights = weights_at(cosine);
  Observables<Lanes> result = terms.plain_sums(weights);
  const LaneMask is_in_dip = terms.is_below(terms.floors.plain, weights);
  if (is_in_dip.bits() != 0) {
    const Observables<Lanes> better = terms.amplitude_sums(cosine, weights);
    result.cross_section = where(is_in_dip, better.cross_section, result.cross_section);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < spin_entry_count; ++i)
      result.spins[i] = where(is_in_dip, better.spins[i], result.spins[i]);
  }
  normalise(result.spins, terms.assembly.matrix.correction, weights);
  store(result, out, first);
  return is_defined(result) && !terms.is_below(terms.floors.by_amplitudes, weights);
}

TTSPIN_LANE_KERNEL LaneMask over_interval(const EnergyTerms<Lanes>& terms,
                                          const Angles<double>& angles, LaneColumn* out,
                                          std::size_t first) {
  const auto& [u, l, f, i, a] = angles.weights();
  const AngularWeights<Lanes> weights{u, l, f, i, a};
  const Observables<Lanes> result = terms.plain(weights);
  store(result, out, first);
  return is_defined(result) &&
         !terms.is_below(terms.floors.plain, weights, Lanes(width_of(angles)));
}

unsigned angle_kernel(const EnergyTerms<double>& terms, const LaneColumn& cosines,
                      std::size_t points, LaneColumn* out) {
  return for_each_vector(points, [&](std::size_t first) {
    return at_angles(terms, Lanes::load(cosines, first), out, first);
  });
}

/// As energy_terms().
TTSPIN_LANE_KERNEL LaneMask at_energies(const EnergyJob& job, LaneColumn* out, std::size_t first) {
  const Lanes sqrt_s = Lanes::load(job.sqrt_s, first);
  const auto k = Kinematics<Lanes>::from_energy(sqrt_s, job.mass);
  const Lanes strength = job.strength.at(sqrt_s);
  Coefficients<Lanes> nlo;
  Coefficients<Lanes> remainder;
  if (job.has_nlo()) transpose(&job.nlo[first], nlo);
  if (job.has_remainder()) transpose(&job.remainder[first], remainder);
  const Coefficients<Lanes>* of_nlo = job.has_nlo() ? &nlo : nullptr;
  const Coefficients<Lanes>* of_remainder = job.has_remainder() ? &remainder : nullptr;
  EnergyTerms<Lanes> terms(standard_couplings(job.setup, z_propagator(sqrt_s, job.setup)), k,
                           strength, femtobarns_at(job.setup.fermion, job.alpha, sqrt_s), of_nlo,
                           of_remainder);
  terms.floors = floors_of(job.setup, terms.couplings, k, strength, of_nlo, of_remainder);
  const LaneMask is_accurate =
      job.interval != nullptr ? over_interval(terms, *job.interval, out, first)
                              : at_angles(terms, Lanes::load(job.cos_theta, first), out, first);
  // A double holds v^2 at 1 where the rounding takes it beyond.
  return is_accurate && k.v_squared() <= 1;
}

unsigned energy_kernel(const EnergyJob& job, std::size_t points, LaneColumn* out) {
  return for_each_vector(points, [&](std::size_t first) { return at_energies(job, out, first); });
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin {
namespace detail {

HWY_EXPORT(angle_kernel);
HWY_EXPORT(energy_kernel);

static void angles_in_lanes(const Production<double>& production, std::span<const double> cos_theta,
                            std::span<Observables<double>> results) {
  const auto single = [&](std::size_t i) { results[i] = production.at(cos_theta[i]); };
  const auto open = [&](std::size_t i) { run_point(i, single); };
  if (production.setup().nearest) return nearest_at_angles(production, cos_theta, results, open);
  in_blocks<observable_columns>(
      results.size(), results.data(),
      [&](std::size_t first, std::size_t points, LaneColumn* out) {
        LaneColumn cosines;
        fill_block<1>(&cosines, &cos_theta[first], points);
        return HWY_DYNAMIC_DISPATCH(angle_kernel)(production.detail_view().terms, cosines, points,
                                                  out);
      },
      open);
}

void energies_in_lanes(const Setup<double>& setup, std::span<const double> sqrt_s,
                       std::span<const double> cos_theta, const Angles<double>* angles,
                       std::span<Observables<double>> results,
                       const std::function<void(std::size_t)>& single) {
  if (results.empty()) return;
  EnergyJob job(setup, angles);
  const auto open = [&](std::size_t i) { run_point(i, single); };
  if (setup.nearest) return nearest_at_energies(setup, sqrt_s, cos_theta, angles, results, open);
  in_blocks<observable_columns>(
      results.size(), results.data(),
      [&](std::size_t first, std::size_t points, LaneColumn* out) {
        if (angles == nullptr) fill_block<1>(&job.cos_theta, &cos_theta[first], points);
        const unsigned valid = job.take_energies(sqrt_s.subspan(first, points));
        return valid == 0 ? 0 : valid & HWY_DYNAMIC_DISPATCH(energy_kernel)(job, points, out);
      },
      open);
}

}  // namespace detail

void observables_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                           std::span<Observables<double>> results) {
  detail::require_same_size(cos_theta.size(), results.size());
  detail::angles_in_lanes(production, cos_theta, results);
}

}  // namespace ttspin
#endif
