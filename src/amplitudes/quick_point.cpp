// One point in double-double: for long double, and for what the lanes of doubles leave open.
#include "amplitudes/frame_condition.hpp"
#include "amplitudes/generator_axes.hpp"
#include "amplitudes/point_terms.hpp"
#include "numeric/double_double_functions.hpp"

namespace ttspin::detail {
namespace {

using Wide = DoubleDouble;

template <std::floating_point T, Scalar From>
SquaredAmplitude<T> scaled(const SquaredAmplitude<From>& terms, T factor) {
  return terms.converted([factor](const From& x) { return factor * static_cast<T>(x); });
}

/// A and B, and the factor of the pole. That factor cancels v^2, and the finite part changes sign.
template <std::floating_point T>
[[gnu::noinline]] std::pair<FormFactors<Wide>, Wide> loop_factors(const PointRequest<T>& request,
                                                                  const CentreFrame<Wide>& frame,
                                                                  const Kinematics<Wide>& k) {
  const Wide mu = request.mu ? Wide(*request.mu) : frame.sqrt_s;
  const Wide mass(request.setup.mass_of(request.setup.fermion));
  if (std::same_as<T, double> && k.v().high > least_quick_velocity && is_ordinary(mu.high))
    return {loop_form_factors(k, 2 * log(mu / mass)), pole_factor(k, rapidity_gap(k))};
  const WorkingPrecision scope(3L * limb_bits);
  const Kinematics<Ball> enclosed = pair_kinematics(k.v().as_ball(), frame.mass.as_ball());
  const auto [re_a, re_b, im_b] =
      loop_form_factors(enclosed, 2 * log((request.mu ? to_ball(*request.mu) : mu.as_ball()) /
                                          to_ball(request.setup.mass_of(request.setup.fermion))));
  return {{Wide(re_a), Wide(re_b), Wide(im_b)},
          Wide(pole_factor(enclosed, rapidity_gap(enclosed)))};
}

// with_fast_fma() inlines all that it reaches. Apart, these steps compile ten times as fast.

template <std::floating_point T>
[[gnu::noinline]] std::array<HelicityCoupling<Wide>, 2> wide_couplings(const Wide& sqrt_s,
                                                                       const Setup<T>& setup) {
  return with_fast_fma([&] { return couplings_at(sqrt_s, setup); });
}

[[gnu::noinline]] TwoBodyTerms<Wide> wide_terms(
    const CentreFrame<Wide>& frame, const std::array<HelicityCoupling<Wide>, 2>& couplings) {
  return with_fast_fma([&] { return TwoBodyTerms<Wide>(frame, couplings); });
}

[[gnu::noinline]] SquaredAmplitude<Wide> wide_contraction(const TwoBodyTerms<Wide>& terms,
                                                          const Coefficients<Wide>& coefficients) {
  return with_fast_fma([&] { return terms.contracted(coefficients); });
}

template <std::floating_point T>
[[gnu::noinline]] OverallFactors<T> overall_factors(const PointRequest<T>& request, T sqrt_s) {
  return {request, sqrt_s};
}

template <std::floating_point T>
[[gnu::noinline]] bool two_body(const PointRequest<T>& request, const CentreFrame<Wide>& frame,
                                const std::array<HelicityCoupling<Wide>, 2>& couplings,
                                double condition, VirtualAmplitude<T>& result) {
  const TwoBodyTerms<Wide> terms = wide_terms(frame, couplings);
  const SquaredAmplitude<Wide> born =
      wide_contraction(terms, born_coefficients(terms.kinematics()));
  if (!(condition * terms.couplings().g1[0].high <= tolerable_loss<T> * born.value().high))
    return false;
  const OverallFactors<T> factors(request, static_cast<T>(frame.sqrt_s));
  result.born = scaled(born, factors.born);
  if (request.part == Part::born) return true;

  const auto [form_factors, of_pole] = loop_factors(request, frame, terms.kinematics());
  const T loop_factor = factors.born * factors.strength / static_cast<T>(terms.kinematics().v());
  result.finite = scaled(
      wide_contraction(terms, loop_coefficients(terms.kinematics(), form_factors)), loop_factor);
  result.pole = scaled(born, 2 * loop_factor * static_cast<T>(of_pole));
  result.loop_unit = factors.loop_unit;
  return true;
}

[[gnu::noinline]] Emission<Wide> wide_emission(
    const CentreFrame<Wide>& frame, const std::array<HelicityCoupling<Wide>, 2>& couplings) {
  return with_fast_fma([&] { return EmissionAmplitudes<Wide>(frame).squared(couplings); });
}

template <std::floating_point T>
bool emission(const PointRequest<T>& request, const CentreFrame<Wide>& frame,
              const std::array<HelicityCoupling<Wide>, 2>& couplings, double condition,
              VirtualAmplitude<T>& result) {
  const auto energy = static_cast<T>(frame.sqrt_s);
  const T factor = overall_factors(request, energy).real(energy);
  // For double the lanes have tried this.
  if constexpr (!std::same_as<T, double>) {
    const Emission<T> plain = EmissionAmplitudes<T>(frame).squared(couplings);
    if (plain.uncancelled <= mild_cancellation * plain.squared.value()) {
      result.born = scaled(plain.squared, factor);
      return true;
    }
  }
  const Emission<Wide> wide = wide_emission(frame, couplings);
  result.born = scaled(wide.squared, factor);
  return condition * wide.uncancelled.high <= tolerable_loss<T> * wide.squared.value().high;
}

/// Returns false if a momentum is so close to the z axis that its azimuth could underflow.
template <std::floating_point T>
[[gnu::noinline]] bool turn_to_generator_axes(const PointRequest<T>& request,
                                              const CentreFrame<Wide>& frame,
                                              SpinMatrix<T>& spins) {
  for (const FourVector<T>& p : request.momenta.subspan(2, 2)) {
    const T across = std::abs(p.x) + std::abs(p.y);
    if (across != 0 && !is_ordinary(across)) return false;
  }
  spins = with_fast_fma([&] { return along_generator_axes(spins, frame, request); });
  return std::ranges::all_of(spins, [](T x) { return std::isfinite(x); });
}

template <std::floating_point T>
[[gnu::noinline]] double condition_of_new_terms(
    const Setup<T>& setup, double sqrt_s, const std::array<HelicityCoupling<Wide>, 2>& couplings) {
  return setup.has_new_terms() ? coupling_condition(sqrt_s, setup, couplings) : 1;
}

template <std::floating_point T>
bool evaluate(const PointRequest<T>& request, VirtualAmplitude<T>& result) {
  const CentreFrame<Wide> frame =
      centre_frame<Wide>(request.momenta, request.setup.mass_of(request.setup.fermion));
  const auto couplings = wide_couplings(frame.sqrt_s, request.setup);
  const double condition = frame_condition(frame, request.setup, request.part == Part::real) *
                           condition_of_new_terms(request.setup, frame.sqrt_s.high, couplings);
  return condition <= tolerable_loss<T> &&
         (request.part == Part::real ? emission(request, frame, couplings, condition, result)
                                     : two_body(request, frame, couplings, condition, result)) &&
         (!request.has_generator_axes || turn_to_generator_axes(request, frame, result.born.spins));
}

template <std::floating_point T>
bool is_sound(const VirtualAmplitude<T>& result) {
  return std::isnormal(result.born.value()) &&
         std::isfinite(result.finite.value() + result.born.helicities[0]);
}

}  // namespace

bool quick_amplitudes(const PointRequest<double>& request, VirtualAmplitude<double>& result) {
  return with_fast_fma([&] { return evaluate(request, result); }) && is_sound(result);
}

bool quick_amplitudes(const PointRequest<long double>& request,
                      VirtualAmplitude<long double>& result) {
  return evaluate(request, result) && is_sound(result);
}

}  // namespace ttspin::detail
