#pragma once

#include <array>

#include "ttspin/numeric/complex.hpp"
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

/// The inputs are in range, but have no spin matrix. A table can still go on to its next row.
struct NoObservables : std::domain_error {
  using std::domain_error::domain_error;
};

/// The cuts leave no events.
struct EmptyWindow : NoObservables {
  using NoObservables::NoObservables;
};

template <Number T>
bool have_equal_helicity(const T& pol_e, const T& pol_p) {
  return certainly_equal(pol_e, pol_p) && certainly_equal(T(abs(pol_e)), 1);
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
}

template <Number T>
void validate_electroweak(const Setup<T>& setup) {
  require_positive("sqrt_s", setup.sqrt_s);
  validate_parameters(setup);
  if (certainly_equal(setup.gamma_z, 0) && certainly_equal(setup.sqrt_s, setup.mz)) {
    reject("sqrt_s", setup.sqrt_s, "on the Z pole with gamma_z = 0, where the rate is infinite");
  }
  require_annihilation(setup.pol_e, setup.pol_p);
}

/// A Setup, or the same members in a scalar that a Setup cannot hold.
template <class Inputs>
concept ElectroweakInputs = requires(const Inputs& x) {
  x.sqrt_s + x.mz + x.gamma_z + x.sin2w + x.pol_e + x.pol_p;
  properties(x.fermion);
};

/// chi = q^2 / (q^2 - mZ^2 + i mZ GammaZ) / (16 sin^2 cos^2), factored to stay accurate at the
/// pole.
template <ElectroweakInputs Inputs, Scalar T = decltype(Inputs::sqrt_s)>
Complex<T> z_propagator(const Inputs& setup) {
  const T& q = setup.sqrt_s;
  const Complex<T> inverse{(q - setup.mz) / q * ((q + setup.mz) / q),
                           setup.mz / q * (setup.gamma_z / q)};
  return T(1 / (16 * setup.sin2w * (1 - setup.sin2w) * norm(inverse))) * conj(inverse);
}

/// v_f = 2 T3 - 4 Q sin^2.
template <Scalar T>
T z_vector_coupling(int charge_in_thirds, int isospin_sign, const T& sin2w) {
  if (charge_in_thirds == -3) return isospin_sign + 4 * sin2w;
  return (3 * isospin_sign - 4 * charge_in_thirds * sin2w) / 3;
}

/// Left-handed first.
template <ElectroweakInputs Inputs, Scalar T>
std::array<HelicityCoupling<T>, 2> helicity_couplings(const Inputs& setup, const Complex<T>& chi) {
  const FermionProperties& f = properties(setup.fermion);
  const T photon = T(-f.charge_in_thirds) / 3;
  const T of_electron = z_vector_coupling(-3, -1, setup.sin2w);
  const T of_pair = z_vector_coupling(f.charge_in_thirds, f.isospin_sign, setup.sin2w);
  const auto coupling = [&](int h, const T& weight) -> HelicityCoupling<T> {
    const Complex<T> z = T(of_electron + h) * chi;
    return {h, weight, {photon + of_pair * z.re, of_pair * z.im}, f.isospin_sign > 0 ? -z : z};
  };
  return {coupling(-1, (1 - setup.pol_e) * (1 + setup.pol_p) / 2),
          coupling(1, (1 + setup.pol_e) * (1 - setup.pol_p) / 2)};
}

template <ElectroweakInputs Inputs>
auto helicity_couplings(const Inputs& setup) {
  return helicity_couplings(setup, z_propagator(setup));
}

/// In another scalar, and with no validation.
template <Scalar W, Number T>
std::array<HelicityCoupling<W>, 2> couplings_at(const W& sqrt_s, const Setup<T>& setup) {
  struct Inputs {
    W sqrt_s, mz, gamma_z, sin2w, pol_e, pol_p;
    Fermion fermion;
  };
  return helicity_couplings(Inputs{sqrt_s, W(setup.mz), W(setup.gamma_z), W(setup.sin2w),
                                   W(setup.pol_e), W(setup.pol_p), setup.fermion});
}

}  // namespace detail

template <Number T>
Couplings<T> electroweak_couplings(const Setup<T>& setup) {
  detail::validate_electroweak(setup);
  return Couplings<T>(detail::helicity_couplings(setup));
}

/// alpha as given, or sqrt(2) G_F mZ^2 sin^2 cos^2 / pi.
template <Number T>
T fine_structure_constant(const Setup<T>& setup) {
  if (setup.alpha) {
    detail::require_positive("alpha", *setup.alpha);
    return *setup.alpha;
  }
  detail::require_positive("gf", setup.gf);
  const T factor = detail::constant<T>([] { return sqrt(Ball(2)) / Ball::pi(); });
  return factor * setup.gf * square(setup.mz) * setup.sin2w * (1 - setup.sin2w);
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
  const T product = pi<T>() * alpha / (sqrt(T(2)) * gf * square(mz));
  if (certainly_less(T(1), 4 * product)) {
    detail::reject("gf", gf,
                   "with alpha = " + detail::readable_text(alpha) +
                       " and mz = " + detail::readable_text(mz) + " it allows no real W mass");
  }
  return 2 * product / (1 + sqrt(T(1 - 4 * product)));
}

/// P_eff = (h- - h+) / (1 - h- h+), Sec. 4.2.
template <Number T>
T effective_polarisation(const Setup<T>& setup) {
  const auto [left, right] = electroweak_couplings(setup).helicities;
  return (setup.pol_e - setup.pol_p) / (left.weight + right.weight);
}

}  // namespace ttspin
