// Matrix elements in balls: for proven digits, for the wide types, and wherever double-double
// fails.
#include "amplitudes/generator_axes.hpp"
#include "amplitudes/point_terms.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

SquaredAmplitude<Ball> scaled(const SquaredAmplitude<Ball>& terms, const Ball& factor) {
  return terms.converted([&](const Ball& x) { return factor * x; });
}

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

/// The paper's coefficients have no kinematics without a mass, but the amplitudes need none.
SquaredAmplitude<Ball> massless_born(const CentreFrame<Ball>& frame,
                                     const std::array<HelicityCoupling<Ball>, 2>& couplings) {
  const Ball lengths = frame.beam.length() * frame.momenta[0].length();
  const Ball cosine = dot(frame.beam, frame.momenta[0]) / lengths;
  const auto amplitudes =
      born_amplitudes(couplings, Ball(1), Ball(0),
                      PolarAngle<Ball>{1 + cosine, 1 - cosine, frame.normal.length() / lengths});
  const SpinMatrix<Ball> spins = overlap(amplitudes, amplitudes);
  return {spins, rates_along<Ball>(spins, {0, 0, 1}, {0, 0, -1})};
}

VirtualAmplitude<Ball> along_our_axes(const CentreFrame<Ball>& frame,
                                      const PointRequest<Ball>& request) {
  const auto couplings = couplings_at(frame.sqrt_s, request.setup);
  const OverallFactors<Ball> factors(request, frame.sqrt_s);
  if (request.part == Part::real)
    return {scaled(EmissionAmplitudes<Ball>(frame).squared(couplings).squared,
                   factors.real(frame.sqrt_s)),
            {},
            {},
            {}};

  if (certainly_equal(frame.mass, 0))
    return {scaled(massless_born(frame, couplings), factors.born), {}, {}, {}};
  const TwoBodyTerms<Ball> terms(frame, couplings);
  VirtualAmplitude<Ball> result{scaled(terms.born(), factors.born), {}, {}, factors.loop_unit};
  if (request.part == Part::born) return result;
  const Kinematics<Ball>& k = terms.kinematics();
  const Ball pole =
      2 * log(request.mu.value_or(frame.sqrt_s) / request.setup.mass_of(request.setup.fermion));
  result.finite =
      scaled(terms.loop(loop_form_factors(k, pole)), factors.born * factors.strength / k.v());
  result.pole = scaled(result.born, 2 * factors.strength * pole_factor(k, rapidity_gap(k)) / k.v());
  return result;
}

VirtualAmplitude<Ball> amplitudes_in(const CentreFrame<Ball>& frame,
                                     const PointRequest<Ball>& request) {
  VirtualAmplitude<Ball> result = along_our_axes(frame, request);
  if (request.has_generator_axes)
    result.born.spins = along_generator_axes(result.born.spins, frame, request);
  return result;
}

/// Whether the frame is good enough for the calculation to go on without a refusal.
bool is_resolved(const CentreFrame<Ball>& frame) {
  return certainly_less(0, frame.sqrt_s) && isfinite(frame.momenta[0].length()) &&
         (certainly_less(0, frame.mass) || certainly_equal(frame.mass, 0));
}

VirtualAmplitude<Ball> all_unknown() {
  const auto unknown =
      SquaredAmplitude<Ball>().converted([](const Ball& /*zero*/) { return Ball::unknown(); });
  return {unknown, unknown, unknown, Ball::unknown()};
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

}  // namespace

VirtualAmplitude<Ball> enclosed_amplitudes(const PointRequest<Ball>& request) {
  const CentreFrame<Ball> frame = frame_of(request);
  return is_resolved(frame) ? amplitudes_in(frame, request) : all_unknown();
}

VirtualAmplitude<Ball> settled_amplitudes(const PointRequest<Ball>& request, long bits) {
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
    VirtualAmplitude<Ball> result =
        is_resolved(frame) ? amplitudes_in(frame, request) : all_unknown();
    if (is_settled(result, bits)) return result;
    if (result.born.value().is_undefined())
      throw std::domain_error(
          certainly_equal(request.setup.gamma_z, 0)
              ? "the momenta are on the Z pole with gamma_z = 0, where the matrix element is "
                "infinite"
              : "the gluon moves along a massless particle, where the matrix element is infinite");
    if (is_last)
      throw std::domain_error(
          "unable to find the matrix element at these momenta: it is too close to zero or to "
          "infinity, "
          "or the quark is almost at rest in the c.m. frame");
  }
}

Ball real_with_width(const PointRequest<Ball>& request, const Ball& width) {
  const CentreFrame<Ball> frame = frame_of(request);
  const EmissionAmplitudes<Ball> amplitudes(frame, 2 * frame.mass * width / frame.sqrt_s);
  return OverallFactors<Ball>(request, frame.sqrt_s).real(frame.sqrt_s) *
         amplitudes.squared(couplings_at(frame.sqrt_s, request.setup)).squared.value();
}

}  // namespace ttspin::detail
