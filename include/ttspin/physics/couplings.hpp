#pragma once

#include <array>

#include "ttspin/numeric/complex.hpp"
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
    for (const auto& [helicity, weight, vector, axial] : helicities) {
      const Complex<T> interference = vector * conj(axial);
      const std::array<T, 4> parts = {norm(vector) + norm(axial), norm(vector) - norm(axial),
                                      2 * interference.im, 2 * interference.re};
      for (std::size_t j = 0; j < parts.size(); ++j) {
        g1[j] += weight * parts[j];
        g4[j] += helicity * weight * parts[j];
      }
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

template <Number T>
void validate_electroweak(const Setup<T>& setup) {
  require_positive("sqrt_s", setup.sqrt_s);
  require_positive("mz", setup.mz);
  require_non_negative("gamma_z", setup.gamma_z);
  require_positive("sin2w", setup.sin2w);
  if (setup.sin2w >= 1) reject("sin2w", setup.sin2w, "must be below 1");
  if (setup.gamma_z == 0 && setup.sqrt_s == setup.mz) {
    reject("sqrt_s", setup.sqrt_s, "on the Z pole with gamma_z = 0, where the rate is infinite");
  }
  require_within_one("pol_e", setup.pol_e);
  require_within_one("pol_p", setup.pol_p);
  if (setup.pol_e == setup.pol_p && abs(setup.pol_e) == 1) {
    reject("pol_e = pol_p", setup.pol_e, "beams of equal helicity do not annihilate: no rate");
  }
}

/// chi = q^2 / (q^2 - mZ^2 + i mZ GammaZ) / (16 sin^2 cos^2), factored to stay accurate at the
/// pole.
template <Number T>
Complex<T> z_propagator(const Setup<T>& setup) {
  const T& q = setup.sqrt_s;
  const Complex<T> inverse{(q - setup.mz) / q * ((q + setup.mz) / q),
                           setup.mz / q * (setup.gamma_z / q)};
  return T(1 / (16 * setup.sin2w * (1 - setup.sin2w) * norm(inverse))) * conj(inverse);
}

/// v_f = 2 T3 - 4 Q sin^2.
template <Number T>
T z_vector_coupling(int charge_in_thirds, int isospin_sign, const T& sin2w) {
  if (charge_in_thirds == -3) return isospin_sign + 4 * sin2w;
  return (3 * isospin_sign - 4 * charge_in_thirds * sin2w) / 3;
}

template <Number T>
HelicityCoupling<T> helicity_coupling(const Setup<T>& setup, const Complex<T>& chi, int h) {
  const FermionProperties& f = properties(setup.fermion);
  const Complex<T> z = T(z_vector_coupling(-3, -1, setup.sin2w) + h) * chi;
  const Complex<T> photon{T(-f.charge_in_thirds) / 3, T(0)};
  return {h, (1 + h * setup.pol_e) * (1 - h * setup.pol_p) / 2,
          photon + z_vector_coupling(f.charge_in_thirds, f.isospin_sign, setup.sin2w) * z,
          T(-f.isospin_sign) * z};
}

}  // namespace detail

template <Number T>
Couplings<T> electroweak_couplings(const Setup<T>& setup) {
  detail::validate_electroweak(setup);
  const Complex<T> chi = detail::z_propagator(setup);
  return Couplings<T>(
      {detail::helicity_coupling(setup, chi, -1), detail::helicity_coupling(setup, chi, 1)});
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

/// P_eff = (h- - h+) / (1 - h- h+), Sec. 4.2.
template <Number T>
T effective_polarisation(const Setup<T>& setup) {
  const auto [left, right] = electroweak_couplings(setup).helicities;
  return (setup.pol_e - setup.pol_p) / (left.weight + right.weight);
}

}  // namespace ttspin
