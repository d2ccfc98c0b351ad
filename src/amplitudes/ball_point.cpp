// Matrix elements in balls: for proven digits, for the wide types, and wherever an enclosure
// is too wide. For two bodies they use the paper's coefficients, and so check the amplitudes.
#include "amplitudes/point_terms.hpp"
#include "ttspin/numeric/interrupt.hpp"
#include "ttspin/physics/angular_matrix.hpp"

namespace ttspin::detail {
namespace {

bool may_be_zero(const Vector3<Ball>& v) {
  return v.x.contains_zero() && v.y.contains_zero() && v.z.contains_zero();
}

CentreFrame<Ball> frame_of(const PointRequest<Ball>& request) {
  CentreFrame<Ball> frame =
      centre_frame<Ball>(request.momenta, request.setup.mass_of(request.setup.fermion));
  if (frame.momenta[0].is_certainly_zero())
    throw std::domain_error(
        "the quark is at rest in the c.m. frame, so the axes (t, n, l) do not exist");
  if (request.part == Part::real && frame.gluon.is_certainly_zero())
    throw std::domain_error("the gluon has no momentum, where the matrix element is infinite");
  return frame;
}

OverallFactors<Ball> overall_factors(const PointRequest<Ball>& request, const Ball& sqrt_s) {
  const Ball born = OverallFactors<Ball>::of_born(request.setup);
  if (request.part == Part::born) return {born, 0, request.setup.fermion};
  Setup<Ball> setup = request.setup;
  setup.sqrt_s = sqrt_s;
  return {born, radiation_strength(setup, fine_structure_constant(setup)), setup.fermion};
}

/// The paper's coefficients, contracted at the point.
VirtualAmplitude<Ball> two_body(const CentreFrame<Ball>& frame, const PointRequest<Ball>& request) {
  const auto couplings = couplings_at(frame.sqrt_s, request.setup);
  const OverallFactors<Ball> factors = overall_factors(request, frame.sqrt_s);
  const Ball v = frame.momenta[0].length();
  const Ball cosine = dot(frame.beam, frame.momenta[0]) / (frame.beam.length() * v);
  const Ball sine = frame.normal.length() / (frame.beam.length() * v);
  if (certainly_equal(frame.mass, 0)) {
    // The paper's coefficients have no kinematics without a mass, but the amplitudes need none.
    const auto amplitudes =
        born_amplitudes<Ball, Ball>(couplings, 1, 0, {1 + cosine, 1 - cosine, sine});
    const SpinMatrix<Ball> spins = overlap(amplitudes, amplitudes);
    return {scaled({spins, rates_along<Ball>(spins, {0, 0, 1}, {0, 0, -1})}, factors.born)};
  }
  // From whichever of v and xi is the smaller, which then gives the other in full.
  const auto k = certainly_less(midpoint(v), midpoint(frame.mass))
                     ? Kinematics<Ball>::from_velocity(v)
                     : Kinematics<Ball>::from_xi(square(frame.mass));
  const Triad<Ball> axes = spin_axes<Ball>(frame);
  const Vector3<Ball> quark = axes.components(frame.helicity_axes[0].unit());
  const Vector3<Ball> antiquark = axes.components(frame.helicity_axes[1].unit());
  const CouplingList<Ball> g = listed(Couplings<Ball>(couplings));
  const auto weights = AngularWeights<Ball>::at(cosine, sine);
  const auto contracted = [&](const Coefficients<Ball>& coefficients, const Ball& factor) {
    const SpinMatrix<Ball> spins = contract(g, coefficients)(weights);
    return scaled({spins, rates_along(spins, quark, antiquark)}, factor);
  };
  const SquaredAmplitude<Ball> born = contracted(born_coefficients(k), factors.born);
  if (request.part == Part::born) return {born, {}, {}, factors.loop_unit};
  const Ball pole =
      2 * log(request.mu.value_or(frame.sqrt_s) / request.setup.mass_of(request.setup.fermion));
  // The coefficients of the loop give it in units of N.
  const Ball unit = factors.strength / k.v();
  return {born, contracted(loop_coefficients(k, loop_form_factors(k, pole)), factors.born * unit),
          scaled(born, 2 * unit * pole_factor(k, rapidity_gap(k))), factors.loop_unit};
}

SquaredAmplitude<Ball> emission(const CentreFrame<Ball>& frame, const PointRequest<Ball>& request,
                                const std::optional<Ball>& mass_times_width = std::nullopt) {
  const EmissionAmplitudes<Ball> amplitudes(frame, mass_times_width);
  return scaled(amplitudes.squared(couplings_at(frame.sqrt_s, request.setup)).squared,
                overall_factors(request, frame.sqrt_s).real(frame.sqrt_s));
}

VirtualAmplitude<Ball> amplitudes_in(const CentreFrame<Ball>& frame,
                                     const PointRequest<Ball>& request) {
  // Whether the frame is good enough for the calculation to go on without a refusal.
  const bool is_resolved = certainly_less(0, frame.sqrt_s) && isfinite(frame.momenta[0].length()) &&
                           (certainly_less(0, frame.mass) || certainly_equal(frame.mass, 0));
  if (!is_resolved) {
    const auto unknown =
        SquaredAmplitude<Ball>().converted([](const Ball& /*zero*/) { return Ball::unknown(); });
    return {unknown, unknown, unknown, Ball::unknown()};
  }
  VirtualAmplitude<Ball> result = request.part == Part::real
                                      ? VirtualAmplitude<Ball>{emission(frame, request)}
                                      : two_body(frame, request);
  if (request.has_generator_axes)
    result.born.spins = along_generator_axes(result.born.spins, frame, request);
  return result;
}

bool is_settled(const VirtualAmplitude<Ball>& result, long bits) {
  const auto holds = [&](const SquaredAmplitude<Ball>& part, const Ball& scale) {
    const Ball allowed = ldexp(scale, -bits - 2);
    const auto is_tight = [&](const Ball& x) {
      return isfinite(x) && certainly_at_most(x.radius(), allowed);
    };
    return std::ranges::all_of(part.spins, is_tight) &&
           std::ranges::all_of(part.helicities, is_tight);
  };
  const auto size = [](const SquaredAmplitude<Ball>& part) { return abs(midpoint(part.value())); };
  return holds(result.born, size(result.born)) && holds(result.pole, size(result.pole)) &&
         holds(result.finite,
               larger(size(result.finite), midpoint(size(result.born) * result.loop_unit)));
}

/// At a precision that rises from `bits` until the result `is_enough`, which may round it.
VirtualAmplitude<Ball> until(const PointRequest<Ball>& request, long bits,
                             const std::function<bool(VirtualAmplitude<Ball>&)>& is_enough) {
  constexpr long utmost_bits = 1L << 14;
  for (long working_bits = bits + guard_bits;; working_bits *= 2) {
    poll_interrupt();
    const WorkingPrecision scope(working_bits);
    const bool is_last = working_bits > std::max(utmost_bits, 4 * bits);
    CentreFrame<Ball> frame = frame_of(request);
    // What no precision tells from the beam's direction is taken as along it.
    if (is_last && may_be_zero(frame.normal)) frame.normal = {};
    if (is_last && may_be_zero(cross(frame.gluon, frame.momenta[0])) &&
        frame.normal.is_certainly_zero() && request.part == Part::real)
      frame.normal = Triad<Ball>::around(frame.momenta[0].unit()).axes[1];
    VirtualAmplitude<Ball> result = amplitudes_in(frame, request);
    if (is_enough(result)) return result;
    if (result.born.value().is_undefined())
      throw std::domain_error(
          certainly_equal(request.setup.gamma_z, 0)
              ? "the momenta are on the Z pole with gamma_z = 0, where the matrix element is "
                "infinite"
              : "the gluon moves along a massless particle, where the matrix element is infinite");
    if (is_last)
      throw std::domain_error(
          "unable to find the matrix element at these momenta: it is too close to zero or to "
          "infinity, or the quark is almost at rest in the c.m. frame");
  }
}

}  // namespace

VirtualAmplitude<Ball> enclosed_amplitudes(const PointRequest<Ball>& request) {
  return amplitudes_in(frame_of(request), request);
}

VirtualAmplitude<Ball> settled_amplitudes(const PointRequest<Ball>& request, long bits) {
  return until(request, bits, [&](const VirtualAmplitude<Ball>& x) { return is_settled(x, bits); });
}

VirtualAmplitude<Ball> nearest_amplitudes(const PointRequest<Ball>& request, BinaryFormat format) {
  const auto round = [&](const Ball& /*value*/, const Ball& scale, Ball& rounded) {
    return isfinite(rounded) && round_result(format, rounded, scale);
  };
  return until(request, format.bits + guard_bits, [&](VirtualAmplitude<Ball>& x) {
    return for_each_value(request.part, x, x, round);
  });
}

DensityMatrix<Ball> nearest_density(const PointRequest<Ball>& request, BinaryFormat format) {
  DensityMatrix<Ball> rho;
  until(request, format.bits + guard_bits, [&](const VirtualAmplitude<Ball>& x) {
    rho = density_of(x.born.spins);
    return for_each_value(rho, rho, [&](const Ball& /*value*/, Ball& rounded) {
      return isfinite(rounded) && round_result(format, rounded);
    });
  });
  return rho;
}

Ball real_with_width(const PointRequest<Ball>& request, const Ball& width) {
  const CentreFrame<Ball> frame = frame_of(request);
  return emission(frame, request, 2 * frame.mass * width / frame.sqrt_s).value();
}

}  // namespace ttspin::detail
