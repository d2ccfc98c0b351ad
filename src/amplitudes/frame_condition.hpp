// What the lanes need for a block of momenta, and their cheap tests. A point that fails one is left
// to an enclosure.
#pragma once

#include "amplitudes/centre_frame.hpp"
#include "amplitudes/point_terms.hpp"
#include "numeric/double_double.hpp"
#include "numeric/lane_blocks.hpp"
#include "physics/running_coupling.hpp"
#include "ttspin/physics/couplings.hpp"

namespace ttspin::detail {

/// What the lanes need for a block of momenta.
struct PointJob {
  /// (E, x, y, z) of each particle in turn.
  LaneBlock<4 * most_particles> momenta;
  const PointRequest<double>& request;
  bool checks;
  double mass = request.setup.mass_of(request.setup.fermion);
  /// See OverallFactors.
  double born_factor = OverallFactors<double>::of_born(request.setup);
  RadiationStrength strength =
      request.part == Part::born ? RadiationStrength() : RadiationStrength(request.setup);
  bool has_new_terms = request.setup.has_new_terms();

  /// The setup has the mass, as MatrixElement leaves it.
  PointJob(const PointRequest<double>& given, bool checks_momenta)
      : request(given), checks(checks_momenta) {}
};

inline constexpr std::size_t part_columns = spin_entry_count + helicity_names.size();

/// in_blocks() for the points of a request. The kernel gets the momenta of each block.
template <std::invocable<std::span<const FourVector<double>>, std::size_t, LaneColumn*> Kernel>
void points_in_blocks(const PointRequest<double>& request, void* results,
                      const std::function<void(std::size_t)>& open, const Kernel& kernel) {
  const std::size_t particles = particles_in(request.part);
  const std::size_t count = request.momenta.size() / particles;
  const auto of_block = [&](std::size_t first, std::size_t points, LaneColumn* out) {
    return kernel(request.momenta.subspan(particles * first, particles * points), points, out);
  };
  if (request.part != Part::loop) return in_blocks<part_columns>(count, results, of_block, open);
  in_blocks<sizeof(VirtualAmplitude<double>) / sizeof(double)>(count, results, of_block, open);
}

// The cheap tests of the lanes. A point that fails one is left to an enclosure.

/// Double-double has this many bits to spare, after a margin for the length of the calculation.
inline constexpr double tolerable_loss = 0x1p43;

/// With more cancellation than this among the emission's terms, doubles are not enough. Near
/// threshold the two chiralities cancel in the rate itself, and so the limit falls to a third.
inline constexpr double mild_cancellation = 10;

/// Above this velocity the logarithm and the dilogarithm in double-double have digits enough for
/// the loop in double.
inline constexpr double least_quick_velocity = 1.0 / 32;

/// Stricter than require_physical(), which decides about the other points.
template <Scalar T>
auto is_plainly_physical(std::span<const FourVector<T>> p, double mass) {
  const T noise = 0x1p-41 * (p[0].e + p[1].e);
  auto holds = 0 < noise;
  FourVector<T> excess;
  const std::size_t count = p.size();
#pragma GCC unroll 5
  for (std::size_t i = 0; i < count; ++i) {
    const auto& [e, x, y, z] = p[i];
    const T shell = x * x + y * y + z * z + (i == 2 || i == 3 ? mass * mass : 0);
    holds = holds && abs(e * e - shell) < noise * e;
    excess = excess + (i < 2 ? FourVector<T>{-e, -x, -y, -z} : p[i]);
  }
  return holds && abs(excess.e) + abs(excess.x) + abs(excess.y) + abs(excess.z) <= noise;
}

/// By how much the rounding of the frame can be magnified; infinite or NaN where an axis is lost.
template <Scalar T>
T frame_condition(const CentreFrame<DoubleWord<T>>& frame, const Setup<double>& setup,
                  bool has_gluon) {
  const T energy = frame.sqrt_s.high;
  T omega(0);
  T across_gluon(1);
  if (has_gluon) {
    const Vector3<T> gluon = frame.gluon.template as<T>();
    omega = gluon.length();
    across_gluon = cross(gluon, frame.momenta[0].template as<T>()).length() / omega;
  }
  // Without a mass, the momentum across the gluon keeps the propagators from their poles.
  const T mass = setup.mass == 0 ? across_gluon : frame.mass.high;
  const T boost = square(T(frame.input_energy.high / energy));
  const Vector3<T> normal = frame.normal.template as<T>();
  const Vector3<T> beam = frame.beam.template as<T>();
  const T from_pole = abs(energy - setup.mz) + setup.gamma_z;
  T condition =
      sqrt(dot(beam, beam) / dot(normal, normal)) + boost / square(mass) + energy / from_pole;
  const T infinite = std::numeric_limits<double>::infinity();
  if (has_gluon)
    condition += where(is_ordinary(omega), T(1 / (mass * (across_gluon + omega))), infinite);
  // The square of a nearly resting particle's axis could underflow.
  const auto has_axis = [&](std::size_t i) {
    const Vector3<T> axis = frame.helicity_axes[i].template as<T>();
    return 1e-250 < dot(axis, axis);
  };
  return where(is_ordinary(energy) && is_ordinary(dot(beam, beam)) && has_axis(0) && has_axis(1),
               T(boost * condition), infinite);
}

/// By how much more the couplings' rounding is magnified where a new term cancels the others.
template <Scalar T>
T coupling_condition(const T& sqrt_s, const Setup<double>& setup,
                     const BeamCouplings<DoubleWord<T>>& couplings) {
  const auto q = DoubleWord<T>(sqrt_s);
  const T terms = 1 +
                  32 * sqrt(norm(z_propagator(q, setup)).high) *
                      (1 + abs(setup.delta_gl) + abs(setup.delta_gr)) +
                  contact_unit(q, setup).high * (abs(setup.contact_ll) + abs(setup.contact_lr) +
                                                 abs(setup.contact_rl) + abs(setup.contact_rr));
  T weight(0);
  T left_over(0);
  for (const auto& coupling : couplings) {
    weight += coupling.weight.high;
    left_over += coupling.weight.high * (norm(coupling.vector) + norm(coupling.axial)).high;
  }
  return 1 + terms * sqrt(weight / left_over);
}

}  // namespace ttspin::detail
