// Matrix elements in SIMD lanes: the frame and the couplings in double-double, the rest in double.
// A single call is a block of one point.
#include "amplitudes/frame_condition.hpp"
#include "amplitudes/point_terms.hpp"
#include "numeric/lane_targets.hpp"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "amplitudes/lane_points.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "numeric/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

/// What all parts start from.
struct LanePoints {
  CentreFrame<WideLanes> frame;
  BeamCouplings<WideLanes> couplings;
  Lanes condition;
  LaneMask is_valid;
};

/// Apart, so that the Standard Model's code stays short.
TTSPIN_LANE_KERNEL void add_new_terms(const Setup<double>& setup, LanePoints& points) {
  points.couplings = couplings_at(points.frame.sqrt_s, setup);
  points.condition =
      points.condition * coupling_condition(points.frame.sqrt_s.high, setup, points.couplings);
  points.is_valid = points.condition <= tolerable_loss;
}

template <std::size_t particles>
TTSPIN_LANE_KERNEL LanePoints points_at(const PointJob& job, std::size_t first) {
  std::array<FourVector<Lanes>, particles> p;
#pragma GCC unroll 5
  for (std::size_t i = 0; i < particles; ++i) {
    const LaneColumn* columns = &job.momenta[4 * i];
    p[i] = {Lanes::load(columns[0], first), Lanes::load(columns[1], first),
            Lanes::load(columns[2], first), Lanes::load(columns[3], first)};
  }
  LanePoints points{
      centre_frame<WideLanes, Lanes>(p, job.mass),
      standard_couplings(job.request.setup, z_propagator(points.frame.sqrt_s, job.request.setup)),
      frame_condition(points.frame, job.request.setup, particles == most_particles),
      points.condition <= tolerable_loss};
  if (job.has_new_terms) add_new_terms(job.request.setup, points);
  if (job.checks) points.is_valid = points.is_valid && is_plainly_physical<Lanes>(p, job.mass);
  return points;
}

/// Stores 20 columns, and returns where they are finite.
inline LaneMask store(const SquaredAmplitude<Lanes>& terms, const Lanes& factor, LaneColumn* out,
                      std::size_t first) {
#pragma GCC unroll 16
  for (std::size_t i = 0; i < spin_entry_count; ++i) (factor * terms.spins[i]).store(out[i], first);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < helicity_names.size(); ++i)
    (factor * terms.helicities[i]).store(out[spin_entry_count + i], first);
  return isfinite(factor * (abs(terms.value()) + abs(terms.helicities[0])));
}

struct LoopFactors {
  Lanes re_a;
  Complex<Lanes> b;
  Lanes of_pole;
};

TTSPIN_LANE_KERNEL LoopFactors loop_factors(const WideLanes& mu_over_mass, const WideLanes& mass) {
  const auto k = Kinematics<WideLanes>::from_xi(square(mass));
  const auto [re_a, re_b, im_b] = loop_form_factors(k, 2 * log(mu_over_mass));
  return {Lanes(re_a), {Lanes(re_b), Lanes(im_b)}, Lanes(pole_factor(k, rapidity_gap(k)))};
}

TTSPIN_LANE_KERNEL LaneMask two_body(const PointJob& job, LaneColumn* out, std::size_t first) {
  const auto [frame, couplings, condition, is_valid] = points_at<4>(job, first);
  const PairAtPoint<Lanes, WideLanes> pair(frame, couplings);
  const SquaredAmplitude<Lanes>& born = pair.born;
  const SpinMatrix<Lanes>& spins = born.spins;
  const Lanes& v = pair.v;
  Lanes coupling_size = 0;
  for (const auto& [helicity, weight, vector, axial] : couplings)
    coupling_size += Lanes(weight) * (norm(narrowed<Lanes>(vector)) + norm(narrowed<Lanes>(axial)));
  const LaneMask has_born = store(born, job.born_factor, out, first) && is_valid &&
                            isnormal(job.born_factor * spins[0]) &&
                            condition * coupling_size <= tolerable_loss * spins[0];
  if (job.request.part == Part::born) return has_born;

  const WideLanes mu = job.request.mu ? WideLanes(*job.request.mu) : frame.sqrt_s;
  const WideLanes mu_over_mass = mu / WideLanes(job.mass);
  const auto [re_a, b, of_pole] = loop_factors(mu_over_mass, frame.mass);
  const BeamAmplitudes<Lanes> magnetic = pair.magnetic(couplings, b);
  const SquaredAmplitude<Lanes> loop = pair.loop(re_a, magnetic);

  const OverallFactors<Lanes> factors(job.born_factor, job.strength.at(Lanes(frame.sqrt_s)),
                                      job.request.setup.fermion);
  const Lanes factor = factors.born * factors.strength / v;
  factors.loop_unit.store(out[3 * part_columns], first);
  // The finite part changes sign, and is measured against this much at least.
  const Lanes least_scale = 3 * v * spins[0] / 2;
  const Lanes uncancelled =
      2 * (abs(re_a) * spins[0] + sqrt(spins[0] * overlap(magnetic, magnetic)[0]));
  constexpr double mild_loop_cancellation = 2;
  return store(loop, factor, out + part_columns, first) &&
         store(born, 2 * factor * of_pole, out + 2 * part_columns, first) && has_born &&
         least_quick_velocity < v && is_ordinary(mu_over_mass.high) &&
         (uncancelled <= mild_loop_cancellation * abs(loop.value()) ||
          uncancelled <= mild_loop_cancellation * least_scale);
}

TTSPIN_LANE_KERNEL LaneMask emission(const PointJob& job, LaneColumn* out, std::size_t first) {
  const auto [frame, couplings, condition, is_valid] = points_at<5>(job, first);
  const Lanes sqrt_s(frame.sqrt_s);
  const Lanes factor =
      OverallFactors<Lanes>(job.born_factor, job.strength.at(sqrt_s), job.request.setup.fermion)
          .real(sqrt_s);
  const auto [squared, uncancelled] = EmissionAmplitudes<Lanes>(frame).squared(couplings);
  return store(squared, factor, out, first) && is_valid && isnormal(factor * squared.value()) &&
         uncancelled * (1 + 2 * square(frame.mass.high)) <= mild_cancellation * squared.value();
}

unsigned point_kernel(const PointJob& job, std::size_t points, LaneColumn* out) {
  return for_each_vector(points, [&](std::size_t first) {
    return job.request.part == Part::real ? emission(job, out, first) : two_body(job, out, first);
  });
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin::detail {

HWY_EXPORT(point_kernel);

void amplitudes_in_lanes(const PointRequest<double>& request, bool checks, void* results,
                         const std::function<void(std::size_t)>& open) {
  PointJob job(request, checks);
  if (request.setup.nearest) return nearest_in_blocks(request, checks, results, open);
  const auto fill = request.part == Part::real ? fill_block<4 * 5> : fill_block<4 * 4>;
  points_in_blocks(request, results, open, [&](auto momenta, std::size_t points, LaneColumn* out) {
    fill(job.momenta.data(), momenta.data(), points);
    return HWY_DYNAMIC_DISPATCH(point_kernel)(job, points, out);
  });
}

}  // namespace ttspin::detail
#endif
