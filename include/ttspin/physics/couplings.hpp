#pragma once

#include <array>

#include "ttspin/numeric/complex.hpp"
#include "ttspin/numeric/portable.hpp"
#include "ttspin/numeric/sum_of_products.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin {

/// For one electron helicity: its weight in the beams, and the vertex gamma^mu (vector + axial
/// gamma5) of the produced pair, photon and Z together.
template <Scalar T>
struct HelicityCoupling {
  int helicity;
  T weight;
  Complex<T> vector;
  Complex<T> axial;
};

/// The factors g_ij of the paper's Sec. 2.1, with the beam polarisation of Sec. 4.2.
template <Scalar T>
struct Couplings {
  /// Left-handed first.
  std::array<HelicityCoupling<T>, 2> helicities;
  std::array<T, 4> g1{};
  std::array<T, 4> g4{};

  explicit Couplings(const std::array<HelicityCoupling<T>, 2>& both) : helicities(both) {
    const auto weighted_parts = [](const HelicityCoupling<T>& coupling) -> std::array<T, 4> {
      using detail::sum_of_products;
      const auto& [helicity, weight, v, a] = coupling;
      const T vector = sum_of_products(v.re, v.re, v.im, v.im);
      const T axial = sum_of_products(a.re, a.re, a.im, a.im);
      const T twice = weight + weight;
      return {weight * (vector + axial), weight * (vector - axial),
              twice * sum_of_products(v.im, a.re, T(-v.re), a.im),
              twice * sum_of_products(v.re, a.re, v.im, a.im)};
    };
    const std::array<T, 4> left = weighted_parts(both[0]);
    const std::array<T, 4> right = weighted_parts(both[1]);
    const auto with_sign = [](int helicity, const T& x) { return helicity < 0 ? T(-x) : x; };
#pragma GCC unroll 4
    for (std::size_t j = 0; j < g1.size(); ++j) {
      g1[j] = left[j] + right[j];
      g4[j] = with_sign(both[0].helicity, left[j]) + with_sign(both[1].helicity, right[j]);
    }
  }

  /// g_ij, for i = 1 or 4 and j = 1 to 4.
  [[nodiscard]] const T& g(int i, int j) const {
    if ((i != 1 && i != 4) || j < 1 || j > 4) {
      throw std::domain_error("g_" + std::to_string(i) + std::to_string(j) + ": no such coupling");
    }
    return (i == 1 ? g1 : g4)[j - 1];
  }
};

namespace detail {

/// Left-handed first.
template <Scalar T>
using BeamCouplings = std::array<HelicityCoupling<T>, 2>;

/// The inputs are in range, but have no spin matrix. A table can still go on to its next row.
struct NoObservables : std::domain_error {
  using std::domain_error::domain_error;
};

/// The cross section is zero.
struct NoRate : NoObservables {
  using NoObservables::NoObservables;
};

/// The cuts leave no events.
struct EmptyWindow : NoRate {
  using NoRate::NoRate;
};

template <Number T>
bool have_equal_helicity(const T& pol_e, const T& pol_p) {
  return have_equal_values(pol_e, pol_p) && have_equal_values(T(abs(pol_e)), 1);
}

template <Number T>
void require_annihilation(const T& pol_e, const T& pol_p) {
  if (have_equal_helicity(pol_e, pol_p)) {
    throw NoObservables("pol_e = pol_p = " + readable_text(pol_e) +
                        ": beams of equal helicity do not annihilate: no rate");
  }
}

/// What holds at any energy.
template <Number T>
void validate_parameters(const Setup<T>& setup) {
  require_positive("mz", setup.mz);
  require_non_negative("gamma_z", setup.gamma_z);
  require_positive("sin2w", setup.sin2w);
  if (certainly_at_most(T(1), setup.sin2w)) reject("sin2w", setup.sin2w, "must be below 1");
  require_within_one("pol_e", setup.pol_e);
  require_within_one("pol_p", setup.pol_p);
  if (!setup.has_new_terms()) return;
  require_finite("delta_gl", setup.delta_gl);
  require_finite("delta_gr", setup.delta_gr);
  require_finite("contact_ll", setup.contact_ll);
  require_finite("contact_lr", setup.contact_lr);
  require_finite("contact_rl", setup.contact_rl);
  require_finite("contact_rr", setup.contact_rr);
  require_positive(setup.alpha ? "alpha" : "gf", setup.alpha.value_or(setup.gf));
}

template <Number T>
void validate_electroweak(const Setup<T>& setup) {
  require_positive("sqrt_s", setup.sqrt_s);
  validate_parameters(setup);
  if (have_equal_values(setup.gamma_z, 0) && have_equal_values(setup.sqrt_s, setup.mz)) {
    reject("sqrt_s", setup.sqrt_s, "on the Z pole with gamma_z = 0, where the rate is infinite");
  }
  require_annihilation(setup.pol_e, setup.pol_p);
}

/// Whether T can be recomputed in balls.
template <class T>
concept Widenable = Real<T> && !Differentiable<T>;

// In what follows the energy may be of another scalar than the setup, and nothing is validated.

/// chi = q^2 / (q^2 - mZ^2 + i mZ GammaZ) / (16 sin^2 cos^2), in a form that stays accurate at
/// the pole, and in which the first roundings fade far above it.
template <Scalar W, Scalar T>
Complex<W> z_propagator(const W& q, const Setup<T>& setup) {
  if (setup.exchange == Exchange::photon) return {W(0), W(0)};
  const W mz(setup.mz);
  const W sin2w(setup.sin2w);
  const W excess = (q - mz) / q;
  const Complex<W> inverse{excess * (2 - excess), mz / q * (W(setup.gamma_z) / q)};
  const W divisor = 16 * sin2w * (1 - sin2w) * norm(inverse);
  return {inverse.re / divisor, -inverse.im / divisor};
}

/// v_f = 2 T3 - 4 Q sin^2.
template <Scalar T>
T z_vector_coupling(int charge_in_thirds, int isospin_sign, const T& sin2w) {
  if (charge_in_thirds == -3) return isospin_sign + 4 * sin2w;
  return (3 * isospin_sign - 4 * charge_in_thirds * sin2w) / 3;
}

/// v_e + helicity, which for a right-handed electron would cancel as a sum.
template <Scalar T>
T electron_z_coupling(int helicity, const T& sin2w) {
  return helicity > 0 ? T(4 * sin2w) : T(4 * sin2w - 2);
}

/// Of the photon and the Z as the Standard Model has them; left-handed first.
template <Scalar W, Scalar T>
BeamCouplings<W> standard_couplings(const Setup<T>& setup, const Complex<W>& chi) {
  const FermionProperties& f = properties(setup.fermion);
  const W sin2w(setup.sin2w);
  const W pol_e(setup.pol_e);
  const W pol_p(setup.pol_p);
  const W photon = W(setup.exchange == Exchange::z ? 0 : -f.charge_in_thirds) / 3;
  const W of_pair = z_vector_coupling(f.charge_in_thirds, f.isospin_sign, sin2w);
  const auto coupling = [&](int h, const W& weight) -> HelicityCoupling<W> {
    const Complex<W> z = electron_z_coupling(h, sin2w) * chi;
    return {h, weight, {photon + of_pair * z.re, of_pair * z.im}, f.isospin_sign > 0 ? -z : z};
  };
  return {coupling(-1, (1 - pol_e) * (1 + pol_p) / 2), coupling(1, (1 + pol_e) * (1 - pol_p) / 2)};
}

/// q^2 / (4 pi alpha) in TeV^2, by which a contact term competes with the photon.
template <Scalar W, Scalar T>
W contact_unit(const W& sqrt_s, const Setup<T>& setup) {
  constexpr int gev_per_tev = 1000;
  const W sin2w(setup.sin2w);
  const W charge_squared =
      setup.alpha
          ? W(4 * pi<W>() * W(*setup.alpha))
          : W(portable::sqrt(W(32)) * W(setup.gf) * square(W(setup.mz)) * sin2w * (1 - sin2w));
  return square(W(sqrt_s / gev_per_tev)) / charge_squared;
}

/// With the new terms too, for this value of the propagator.
template <Scalar W, Scalar T>
BeamCouplings<W> couplings_with(const Complex<W>& chi, const W& sqrt_s, const Setup<T>& setup) {
  BeamCouplings<W> both = standard_couplings(setup, chi);
  if (!setup.has_new_terms()) return both;
  const W left(setup.delta_gl);
  const W right(setup.delta_gr);
  const W half_unit = contact_unit(sqrt_s, setup) / 2;
  for (HelicityCoupling<W>& coupling : both) {
    const Complex<W> z = W(2 * electron_z_coupling(coupling.helicity, W(setup.sin2w))) * chi;
    const W to_left(coupling.helicity < 0 ? setup.contact_ll : setup.contact_rl);
    const W to_right(coupling.helicity < 0 ? setup.contact_lr : setup.contact_rr);
    coupling.vector += W(right + left) * z;
    coupling.axial += W(right - left) * z;
    coupling.vector.re += (to_right + to_left) * half_unit;
    coupling.axial.re += (to_right - to_left) * half_unit;
  }
  return both;
}

template <Scalar W, Scalar T>
BeamCouplings<W> couplings_at(const W& sqrt_s, const Setup<T>& setup) {
  return couplings_with(z_propagator(sqrt_s, setup), sqrt_s, setup);
}

/// For exact inputs, with `bits` correct bits in each part however much cancels in it. A `side` of
/// -1 or 1 asks for real_propagator().
BeamCouplings<Ball> settled_couplings(const Setup<Ball>& setup, long bits, int side = 0);

template <Number T>
Complex<T> rounded_complex(const Complex<Ball>& z) {
  return {from_ball<T>(z.re), from_ball<T>(z.im)};
}

/// As in the paper's Sec. 5: by its modulus, with this sign.
template <Number T>
Complex<T> real_propagator(const T& side, const Setup<T>& setup) {
  return {side * portable::sqrt(norm(z_propagator(setup.sqrt_s, setup))), T(0)};
}

/// A new term can cancel the others to any depth, so the sums are then taken in balls.
template <Widenable T>
[[gnu::noinline]] BeamCouplings<T> careful_couplings(const Setup<T>& setup, int side = 0) {
  const WorkingPrecision scope(8 * precision_bits<T>);
  const auto rounded = [](const HelicityCoupling<Ball>& c) -> HelicityCoupling<T> {
    return {c.helicity, from_ball<T>(c.weight), rounded_complex<T>(c.vector),
            rounded_complex<T>(c.axial)};
  };
  const auto [left, right] = settled_couplings(setup.template as<Ball>(), precision_bits<T>, side);
  return {rounded(left), rounded(right)};
}

template <Number T>
BeamCouplings<T> helicity_couplings(const Setup<T>& setup) {
  if constexpr (Widenable<T>) {
    if (setup.has_new_terms()) return careful_couplings(setup);
    return standard_couplings(setup, z_propagator(setup.sqrt_s, setup));
  } else {
    return couplings_at(setup.sqrt_s, setup);
  }
}

template <Scalar T>
T alpha_from(const T& gf, const T& mz, const T& sin2w) {
  return constant<T>([] { return sqrt(Ball(2)) / Ball::pi(); }) * gf * square(mz) * sin2w *
         (1 - sin2w);
}

/// With one rounding in place of seven, each of which a cross section would double.
double alpha_from(const double& gf, const double& mz, const double& sin2w);

inline constexpr std::string_view no_coupling =
    "with these couplings and beams the rate is exactly zero at every angle, so there is no spin "
    "matrix";

template <Number T>
void require_interaction(const Setup<T>& setup, const Couplings<T>& couplings) {
  const auto is_zero = [](const T& x) { return have_equal_values(x, T(0)); };
  const auto is_idle = [&](const HelicityCoupling<T>& c) {
    return is_zero(c.weight) || (is_zero(c.vector.re) && is_zero(c.vector.im) &&
                                 is_zero(c.axial.re) && is_zero(c.axial.im));
  };
  if ((setup.exchange == Exchange::z || setup.has_new_terms()) &&
      is_idle(couplings.helicities[0]) && is_idle(couplings.helicities[1]))
    throw NoRate(std::string(no_coupling));
}

}  // namespace detail

template <Number T>
Couplings<T> electroweak_couplings(const Setup<T>& setup) {
  detail::validate_electroweak(setup);
  return Couplings<T>(detail::helicity_couplings(setup));
}

/// alpha as given, or sqrt(2) G_F mZ^2 sin^2 cos^2 / pi.
template <Scalar T>
T fine_structure_constant(const Setup<T>& setup) {
  if constexpr (Number<T>)
    detail::require_positive(setup.alpha ? "alpha" : "gf", setup.alpha.value_or(setup.gf));
  if (setup.alpha) return *setup.alpha;
  return detail::alpha_from(setup.gf, setup.mz, setup.sin2w);
}

/// sin^2 = 1 - mW^2 / mZ^2, the on-shell definition.
template <Number T>
T sin2w_from_mw(const T& mw, const T& mz) {
  detail::require_positive("mw", mw);
  detail::require_positive("mz", mz);
  if (certainly_at_most(mz, mw))
    detail::reject("mw", mw, "must be below mz = " + detail::readable_text(mz));
  return (mz - mw) / mz * ((mz + mw) / mz);
}

/// The smaller root of sin^2 cos^2 = pi alpha / (sqrt(2) G_F mZ^2).
template <Number T>
T sin2w_from_alpha(const T& alpha, const T& gf, const T& mz) {
  detail::require_positive("alpha", alpha);
  detail::require_positive("gf", gf);
  detail::require_positive("mz", mz);
  const T product = pi<T>() * alpha / (detail::portable::sqrt(T(2)) * gf * square(mz));
  if (certainly_less(T(1), 4 * product)) {
    detail::reject("gf", gf,
                   "with alpha = " + detail::readable_text(alpha) +
                       " and mz = " + detail::readable_text(mz) + " it allows no real W mass");
  }
  return 2 * product / (1 + detail::portable::sqrt(T(1 - 4 * product)));
}

/// P_eff = (h- - h+) / (1 - h- h+), Sec. 4.2.
template <Number T>
T effective_polarisation(const Setup<T>& setup) {
  const auto [left, right] = electroweak_couplings(setup).helicities;
  return (setup.pol_e - setup.pol_p) / (left.weight + right.weight);
}

}  // namespace ttspin
