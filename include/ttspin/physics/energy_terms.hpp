// All that is known at one energy, and the observables that it gives at an angle. The scalar may be
// SIMD lanes, for the energy or for the angle alone.
#pragma once

#include "ttspin/physics/assembly.hpp"
#include "ttspin/physics/pair_amplitudes.hpp"

namespace ttspin {

template <Scalar T>
struct Observables {
  /// sigma in fb, or dsigma / dcos(theta) in fb at a fixed angle.
  T cross_section;
  SpinMatrix<T> spins;

  /// By name: "O_tl" or "tl".
  const T& operator[](std::string_view name) const { return spins[name]; }
};

namespace detail {

/// pi (hbar c)^2 / 2 in GeV^2 fb, from the exact SI values of h, c and e.
inline Ball cross_section_unit() {
  const Ball hbar_c_gev_metre = Ball(Decimal("6.62607015e-34")) * 299792458 /
                                (2 * Ball::pi() * Ball(Decimal("1.602176634e-10")));
  return Ball::pi() / 2 * square(hbar_c_gev_metre) / Ball(Decimal("1e-43"));
}

/// What turns a rate into a cross section.
template <Scalar P, Scalar T>
T femtobarns_at(Fermion fermion, const P& alpha, const T& sqrt_s) {
  return constant<P>([] { return cross_section_unit(); }) * properties(fermion).colours *
         square(T(alpha / sqrt_s));
}

template <Scalar P>
struct EnergyTerms {
  Couplings<P> couplings;
  P v, sqrt_xi, strength, femtobarns;
  bool is_born;
  Assembly<P> assembly;
  /// Zero where nothing is to be recomputed.
  Floors<P> floors{};

  /// `nlo` and `remainder` are as for an Assembly.
  EnergyTerms(const BeamCouplings<P>& helicities, const Kinematics<P>& k, const P& given_strength,
              const P& unit, const Coefficients<P>* nlo, const Coefficients<P>* remainder)
      : couplings(helicities),
        v(k.v()),
        sqrt_xi(k.sqrt_xi()),
        strength(given_strength),
        femtobarns(unit),
        is_born(nlo == nullptr),
        assembly(couplings, k, given_strength, nlo, remainder) {}

  /// Whether `share` of a rate that the observables are divided by is below its floor. `width` is
  /// that of the interval, or 1 at an angle.
  template <Scalar T>
  [[nodiscard]] auto is_below(const Floor<P>& floor, const AngularWeights<T>& weights,
                              const T& width = T(1), const T& share = T(1),
                              bool divides_by_born = false) const {
    const T shape = width + floor.slope * abs(weights.f);
    const auto has_small = [&](const RateParts<P>& parts, const P& least) {
      return share * abs(rate_at(parts, weights)) < least * shape;
    };
    if (is_born) return has_small(assembly.born_rate, floor.born);
    if (!divides_by_born && !assembly.matrix.correction)
      return has_small(assembly.rate, floor.rate);
    return has_small(assembly.rate, floor.rate) || has_small(assembly.born_rate, floor.born);
  }

  /// Accurate above floors.plain.
  template <Scalar T>
  [[nodiscard]] Observables<T> plain(const AngularWeights<T>& weights) const {
    Observables<T> result = plain_sums(weights);
    normalise(result.spins, assembly.matrix.correction, weights);
    return result;
  }

  /// With the Born term from its amplitudes. Accurate above floors.by_amplitudes.
  template <Scalar T>
  [[nodiscard]] Observables<T> by_amplitudes(const T& cosine,
                                             const AngularWeights<T>& weights) const {
    Observables<T> result = amplitude_sums(cosine, weights);
    normalise(result.spins, assembly.matrix.correction, weights);
    return result;
  }

  // The same two before the spins are normalised.

  template <Scalar T>
  [[nodiscard]] Observables<T> plain_sums(const AngularWeights<T>& weights) const {
    return {femtobarns * rate_at(assembly.rate, weights), assembly.matrix.leading(weights)};
  }

  template <Scalar T>
  [[nodiscard]] Observables<T> amplitude_sums(const T& cosine,
                                              const AngularWeights<T>& weights) const {
    const BeamAmplitudes<T> born = born_amplitudes(
        couplings.helicities, v, sqrt_xi, PolarAngle<T>{1 + cosine, 1 - cosine, 2 * weights.a});
    Observables<T> result{T(0), overlap(born, born)};
    result.cross_section =
        femtobarns * (v * result.spins[0] + assembly.first_order.entry(0, weights));
    if (!is_born && !assembly.matrix.correction) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < spin_entry_count; ++i)
        result.spins[i] = v * result.spins[i] + assembly.first_order.entry(i, weights);
    }
    return result;
  }
};

template <Scalar T>
auto is_defined(const Observables<T>& result) {
  auto is_finite = is_finite_number(result.cross_section);
#pragma GCC unroll 16
  for (std::size_t i = 1; i < spin_entry_count; ++i)
    is_finite = is_finite && is_finite_number(result.spins[i]);
  return is_finite;
}

}  // namespace detail
}  // namespace ttspin
