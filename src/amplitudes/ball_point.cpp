// Matrix elements in balls: for proven digits, for the wide types, and wherever an enclosure
// is too wide. For two bodies they use the paper's coefficients, and so check the amplitudes.
#include "amplitudes/point_terms.hpp"
#include "ttspin/numeric/interrupt.hpp"
#include "ttspin/physics/angular_matrix.hpp"

namespace ttspin::detail {
namespace {

/// From whichever of v and xi is the smaller, which then gives the other in full.
Kinematics<Ball> pair_kinematics(const Ball& velocity, const Ball& mass) {
  return certainly_less(midpoint(velocity), midpoint(mass))
             ? Kinematics<Ball>::from_velocity(velocity)
             : Kinematics<Ball>::from_xi(square(mass));
}

/// The paper's coefficients, contracted at the point.
class TwoBodyTerms {
 public:
  TwoBodyTerms(const CentreFrame<Ball>& frame, const BeamCouplings<Ball>& couplings)
      : k_(pair_kinematics(frame.momenta[0].length(), frame.mass)), couplings_(couplings) {
    const Triad<Ball> axes = spin_axes<Ball>(frame);
    const Ball beam_length = frame.beam.length();
    weights_ = AngularWeights<Ball>::at(dot(frame.beam, axes.axes[2]) / beam_length,
                                        frame.normal.length() / (beam_length * k_.v()));
    for (std::size_t i = 0; i < 2; ++i)
      helicity_axes_[i] = axes.components(frame.helicity_axes[i].unit());
  }

  [[nodiscard]] const Kinematics<Ball>& kinematics() const { return k_; }

  /// Those of the loop give it in units of N.
  [[nodiscard]] SquaredAmplitude<Ball> operator()(const Coefficients<Ball>& coefficients) const {
    const SpinMatrix<Ball> spins = contract(couplings_, coefficients)(weights_);
    return {spins, rates_along(spins, helicity_axes_[0], helicity_axes_[1])};
  }

 private:
  Kinematics<Ball> k_;
  Couplings<Ball> couplings_;
  AngularWeights<Ball> weights_;
  std::array<Vector3<Ball>, 2> helicity_axes_;
};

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

/// The paper's coefficients have no kinematics without a mass, but the amplitudes need none.
SquaredAmplitude<Ball> massless_born(const CentreFrame<Ball>& frame,
                                     const BeamCouplings<Ball>& couplings) {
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
  const OverallFactors<Ball> factors = overall_factors(request, frame.sqrt_s);
  if (request.part == Part::real) {
    const SquaredAmplitude<Ball> real = EmissionAmplitudes<Ball>(frame).squared(couplings).squared;
    return {scaled(real, factors.real(frame.sqrt_s)), {}, {}, {}};
  }
  if (certainly_equal(frame.mass, 0))
    return {scaled(massless_born(frame, couplings), factors.born), {}, {}, {}};
  const TwoBodyTerms terms(frame, couplings);
  const Kinematics<Ball>& k = terms.kinematics();
  VirtualAmplitude<Ball> result{
      scaled(terms(born_coefficients(k)), factors.born), {}, {}, factors.loop_unit};
  if (request.part == Part::born) return result;
  const Ball pole =
      2 * log(request.mu.value_or(frame.sqrt_s) / request.setup.mass_of(request.setup.fermion));
  result.finite = scaled(terms(loop_coefficients(k, loop_form_factors(k, pole))),
                         factors.born * factors.strength / k.v());
  result.pole = scaled(result.born, 2 * factors.strength * pole_factor(k, rapidity_gap(k)) / k.v());
  return result;
}

/// Whether the frame is good enough for the calculation to go on without a refusal.
bool is_resolved(const CentreFrame<Ball>& frame) {
  return certainly_less(0, frame.sqrt_s) && isfinite(frame.momenta[0].length()) &&
         (certainly_less(0, frame.mass) || certainly_equal(frame.mass, 0));
}

VirtualAmplitude<Ball> amplitudes_in(const CentreFrame<Ball>& frame,
                                     const PointRequest<Ball>& request) {
  if (!is_resolved(frame)) {
    const auto unknown =
        SquaredAmplitude<Ball>().converted([](const Ball& /*zero*/) { return Ball::unknown(); });
    return {unknown, unknown, unknown, Ball::unknown()};
  }
  VirtualAmplitude<Ball> result = along_our_axes(frame, request);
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
  return until(request, format.bits + guard_bits, [&](VirtualAmplitude<Ball>& x) {
    return for_each_value(request.part, x, x,
                          [&](const Ball& /*value*/, const Ball& scale, Ball& rounded) {
                            return isfinite(rounded) && round_result(format, rounded, scale);
                          });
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
  const EmissionAmplitudes<Ball> amplitudes(frame, 2 * frame.mass * width / frame.sqrt_s);
  return overall_factors(request, frame.sqrt_s).real(frame.sqrt_s) *
         amplitudes.squared(couplings_at(frame.sqrt_s, request.setup)).squared.value();
}

}  // namespace ttspin::detail
