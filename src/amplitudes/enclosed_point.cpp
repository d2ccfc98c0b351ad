#include "amplitudes/frame_condition.hpp"
#include "amplitudes/point_terms.hpp"
#include "physics/enclosed_observables.hpp"

namespace ttspin::detail {
namespace {

/// `request` has all but the momenta, which have given the frame.
template <Scalar E>
class EnclosedPoint {
 public:
  EnclosedPoint(const PointRequest<Enclosure>& request, std::span<const FourVector<E>> momenta)
      : frame(centre_frame<E, E>(momenta, request.setup.mass_of(request.setup.fermion))),
        request_(request),
        couplings_(couplings_at(frame.sqrt_s, request.setup)),
        born_factor_(OverallFactors<Enclosure>::of_born(request.setup)) {}

  /// The Born term or the emission.
  [[nodiscard]] SquaredAmplitude<E> tree() const {
    const bool is_born = request_.part == Part::born;
    // Two weights are fewer than twenty results.
    const E factor = is_born ? born_factor_ : factors().real(frame.sqrt_s);
    BeamCouplings<E> weighted = couplings_;
    for (HelicityCoupling<E>& coupling : weighted) coupling.weight = factor * coupling.weight;
    return is_born ? PairAtPoint<E, E>(frame, weighted).born
                   : EmissionAmplitudes<E>(frame).squared(weighted).squared;
  }

  [[nodiscard]] VirtualAmplitude<E> with_loop() const {
    const PairAtPoint<E, E> pair(frame, couplings_);
    const auto k = Kinematics<E>::from_xi(square(frame.mass));
    const E mu = request_.mu ? E(*request_.mu) : frame.sqrt_s;
    const auto [re_a, re_b, im_b] =
        loop_form_factors(k, 2 * log(mu / request_.setup.mass_of(request_.setup.fermion)));
    const OverallFactors<E> overall = factors();
    const E factor = overall.born * overall.strength / pair.v;
    return {scaled(pair.born, overall.born),
            scaled(pair.loop(re_a, pair.magnetic(couplings_, {re_b, im_b})), factor),
            scaled(pair.born, 2 * factor * pole_factor(k, rapidity_gap(k))), overall.loop_unit};
  }

  CentreFrame<E> frame;

 private:
  [[nodiscard]] OverallFactors<E> factors() const {
    return {born_factor_, enclosed_strength(request_.setup, frame.sqrt_s), request_.setup.fermion};
  }

  const PointRequest<Enclosure>& request_;
  BeamCouplings<E> couplings_;
  E born_factor_;
};

/// The inputs of a request as enclosures; of the momenta, only those of its first point.
class EnclosedRequest {
 public:
  template <std::floating_point T>
  explicit EnclosedRequest(const PointRequest<T>& given)
      : setup_(enclosed_setup(given.setup)),
        mu_(given.mu ? std::optional(enclosure_of(*given.mu)) : std::nullopt),
        request_{given.part, setup_, mu_,
                 std::span(momenta_).first(given.part == Part::real ? 5 : 4),
                 given.has_generator_axes} {
    for (std::size_t i = 0; i < request_.momenta.size(); ++i) {
      const auto& [e, x, y, z] = given.momenta[i];
      momenta_[i] = {enclosure_of(e), enclosure_of(x), enclosure_of(y), enclosure_of(z)};
    }
  }

  const PointRequest<Enclosure>& operator*() const { return request_; }

 private:
  Setup<Enclosure> setup_;
  std::optional<Enclosure> mu_;
  std::array<FourVector<Enclosure>, most_particles> momenta_;
  PointRequest<Enclosure> request_;
};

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
  const std::size_t particles = request.momenta.size();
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
  const EnclosedPoint<Enclosures> point(request, std::span(momenta).first(particles));
  if (request.part != Part::loop) return round_block(point.tree(), out);
  constexpr std::size_t columns = sizeof(SquaredAmplitude<double>) / sizeof(double);
  const auto [born, finite, pole, loop_unit] = point.with_loop();
  return round_block(born, out) & round_block(finite, out + columns) &
         round_block(pole, out + 2 * columns) & loop_unit.round_into(out[3 * columns].data(), 0);
}

}  // namespace

VirtualAmplitude<Enclosure> enclosed_amplitudes(const PointRequest<Enclosure>& request) {
  const EnclosedPoint<Enclosure> point(request, request.momenta);
  if (request.part == Part::loop) return point.with_loop();
  VirtualAmplitude<Enclosure> result{point.tree(), {}, {}, {}};
  if (request.has_generator_axes)
    result.born.spins = along_generator_axes(result.born.spins, point.frame, request);
  return result;
}

template <std::floating_point T>
bool settle_amplitudes(const PointRequest<T>& request, VirtualAmplitude<T>& result) {
  const VirtualAmplitude<Enclosure> enclosed = enclosed_amplitudes(*EnclosedRequest(request));
  return for_each_value(request.part, enclosed, result,
                        [&](const Enclosure& x, const Enclosure& scale, T& value) {
                          return settle(x, scale.high, request.setup.nearest, value);
                        });
}

template <std::floating_point T>
bool settle_density(const PointRequest<T>& request, DensityMatrix<T>& result) {
  const auto enclosed = density_of(enclosed_amplitudes(*EnclosedRequest(request)).born.spins);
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
  const std::size_t particles = request.part == Part::real ? 5 : 4;
  const std::size_t count = request.momenta.size() / particles;
  const auto is_accepted = [&](std::size_t i) {
    return !checks || is_plainly_physical(request.momenta.subspan(particles * i, particles),
                                          request.setup.mass_of(request.setup.fermion));
  };
  if (count == 1) {
    VirtualAmplitude<double> result;
    if (!is_accepted(0) || !settle_amplitudes(request, result)) return open(0);
    std::memcpy(results, &result, request.part == Part::loop ? sizeof result : sizeof result.born);
    return;
  }
  const EnclosedRequest enclosed(request);
  const auto kernel = [&](std::size_t first, std::size_t points, LaneColumn* out) {
    unsigned decided = nearest_block(
        *enclosed, request.momenta.subspan(particles * first, particles * points), out);
    for (std::size_t i = 0; i < points; ++i) decided &= is_accepted(first + i) ? ~0U : ~(1U << i);
    return decided;
  };
  if (request.part == Part::loop) {
    in_blocks<sizeof(VirtualAmplitude<double>) / sizeof(double)>(count, results, kernel, open);
  } else {
    in_blocks<sizeof(SquaredAmplitude<double>) / sizeof(double)>(count, results, kernel, open);
  }
}

}  // namespace ttspin::detail
