#include "amplitudes/frame_condition.hpp"
#include "amplitudes/point_terms.hpp"
#include "physics/enclosed_observables.hpp"

namespace ttspin::detail {
namespace {

// In these `request` has all but the momenta, which have given the frame.

template <Scalar E>
OverallFactors<E> factors_at(const CentreFrame<E>& frame, const Setup<Enclosure>& setup) {
  return {OverallFactors<Enclosure>::of_born(setup), enclosed_strength(setup, frame.sqrt_s),
          setup.fermion};
}

/// The Born term or the emission.
template <Scalar E>
SquaredAmplitude<E> tree(const CentreFrame<E>& frame, const PointRequest<Enclosure>& request) {
  const bool is_born = request.part == Part::born;
  // Two weights are fewer than twenty results.
  const E factor = is_born ? E(OverallFactors<Enclosure>::of_born(request.setup))
                           : factors_at(frame, request.setup).real(frame.sqrt_s);
  BeamCouplings<E> weighted = couplings_at(frame.sqrt_s, request.setup);
  for (HelicityCoupling<E>& coupling : weighted) coupling.weight = factor * coupling.weight;
  return is_born ? PairAtPoint<E, E>(frame, weighted).born
                 : EmissionAmplitudes<E>(frame).squared(weighted).squared;
}

template <Scalar E>
VirtualAmplitude<E> with_loop(const CentreFrame<E>& frame, const PointRequest<Enclosure>& request) {
  const BeamCouplings<E> couplings = couplings_at(frame.sqrt_s, request.setup);
  const PairAtPoint<E, E> pair(frame, couplings);
  const auto k = Kinematics<E>::from_xi(square(frame.mass));
  const E mu = request.mu ? E(*request.mu) : frame.sqrt_s;
  const auto [re_a, re_b, im_b] =
      loop_form_factors(k, 2 * log(mu / request.setup.mass_of(request.setup.fermion)));
  const OverallFactors<E> overall = factors_at(frame, request.setup);
  const E factor = overall.born * overall.strength / pair.v;
  return {scaled(pair.born, overall.born),
          scaled(pair.loop(re_a, pair.magnetic(couplings, {re_b, im_b})), factor),
          scaled(pair.born, 2 * factor * pole_factor(k, rapidity_gap(k))), overall.loop_unit};
}

/// With the inputs of a request as enclosures; of the momenta, only those of its first point.
template <std::floating_point T>
VirtualAmplitude<Enclosure> first_enclosed(const PointRequest<T>& request) {
  std::array<FourVector<Enclosure>, most_particles> momenta;
  for (std::size_t i = 0; i < particles_in(request.part); ++i) {
    const auto& [e, x, y, z] = request.momenta[i];
    momenta[i] = {enclosure_of(e), enclosure_of(x), enclosure_of(y), enclosure_of(z)};
  }
  const auto mu = request.mu ? std::optional(enclosure_of(*request.mu)) : std::nullopt;
  return enclosed_amplitudes({request.part, enclosed_setup(request.setup), mu,
                              std::span(momenta).first(particles_in(request.part)),
                              request.has_generator_axes});
}

unsigned round_block(const SquaredAmplitude<Enclosures>& part, LaneColumn* out) {
  unsigned decided = ~0U;
  for (const Enclosures& entry : part.spins)
    decided &= entry.round_into((out++)->data(), part.value());
  for (const Enclosures& rate : part.helicities)
    decided &= rate.round_into((out++)->data(), part.value());
  return decided;
}

unsigned nearest_block(const PointRequest<Enclosure>& request,
                       std::span<const FourVector<double>> given, LaneColumn* out) {
  const std::size_t particles = particles_in(request.part);
  std::array<FourVector<Enclosures>, most_particles> momenta;
  for (std::size_t lane = 0; lane < block_points; ++lane) {
    const std::size_t first = std::min(lane * particles, given.size() - particles);
    for (std::size_t i = 0; i < particles; ++i) {
      // The energies define nothing.
      momenta[i].x.high[lane] = given[first + i].x;
      momenta[i].y.high[lane] = given[first + i].y;
      momenta[i].z.high[lane] = given[first + i].z;
    }
  }
  const auto frame = centre_frame<Enclosures, Enclosures>(
      std::span(momenta).first(particles), request.setup.mass_of(request.setup.fermion));
  if (request.part != Part::loop) return round_block(tree(frame, request), out);
  const auto [born, finite, pole, loop_unit] = with_loop(frame, request);
  return round_block(born, out) & round_block(finite, out + part_columns) &
         round_block(pole, out + 2 * part_columns) &
         loop_unit.round_into(out[3 * part_columns].data(), 0);
}

}  // namespace

VirtualAmplitude<Enclosure> enclosed_amplitudes(const PointRequest<Enclosure>& request) {
  const auto frame =
      centre_frame<Enclosure>(request.momenta, request.setup.mass_of(request.setup.fermion));
  if (request.part == Part::loop) return with_loop(frame, request);
  VirtualAmplitude<Enclosure> result{tree(frame, request)};
  if (request.has_generator_axes)
    result.born.spins = along_generator_axes(result.born.spins, frame, request);
  return result;
}

template <std::floating_point T>
bool settle_amplitudes(const PointRequest<T>& request, VirtualAmplitude<T>& result) {
  return for_each_value(request.part, first_enclosed(request), result,
                        [&](const Enclosure& x, const Enclosure& scale, T& value) {
                          return settle(x, scale.high, request.setup.nearest, value);
                        });
}

template <std::floating_point T>
bool settle_density(const PointRequest<T>& request, DensityMatrix<T>& result) {
  const auto enclosed = density_of(first_enclosed(request).born.spins);
  return for_each_value(enclosed, result, [&](const Enclosure& x, T& value) {
    return settle(x, 1, request.setup.nearest, value);
  });
}

template bool settle_amplitudes(const PointRequest<double>&, VirtualAmplitude<double>&);
template bool settle_amplitudes(const PointRequest<long double>&, VirtualAmplitude<long double>&);
template bool settle_density(const PointRequest<double>&, DensityMatrix<double>&);
template bool settle_density(const PointRequest<long double>&, DensityMatrix<long double>&);

void nearest_in_blocks(const PointRequest<double>& request, bool checks, void* results,
                       const std::function<void(std::size_t)>& open) {
  const std::size_t particles = particles_in(request.part);
  const auto is_accepted = [&](std::span<const FourVector<double>> point) {
    return !checks || is_plainly_physical(point, request.setup.mass_of(request.setup.fermion));
  };
  if (request.momenta.size() == particles) {
    VirtualAmplitude<double> result;
    if (!is_accepted(request.momenta) || !settle_amplitudes(request, result)) return open(0);
    std::memcpy(results, &result, request.part == Part::loop ? sizeof result : sizeof result.born);
    return;
  }
  const Setup<Enclosure> setup = enclosed_setup(request.setup);
  const std::optional<Enclosure> mu(request.mu);
  points_in_blocks(request, results, open, [&](auto momenta, std::size_t points, LaneColumn* out) {
    unsigned decided = nearest_block({request.part, setup, mu, {}}, momenta, out);
    for (std::size_t i = 0; i < points; ++i)
      decided &= is_accepted(momenta.subspan(particles * i, particles)) ? ~0U : ~(1U << i);
    return decided;
  });
}

}  // namespace ttspin::detail
