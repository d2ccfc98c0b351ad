// The quantities of Sec. 5.
#pragma once

#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/physics/bases.hpp"

namespace ttspin {

/// For a left-handed electron, and a left- or right-handed quark.
template <Scalar T>
struct ChiralCouplings {
  T f_ll;
  T f_lr;
};

namespace detail {

/// `side` is -1 below the Z pole and otherwise 1.
template <Number T>
ChiralCouplings<T> chiral_couplings_on(const T& side, const Setup<T>& setup) {
  validate_electroweak(setup);
  const HelicityCoupling<T> left = [&] {
    if constexpr (Widenable<T>) {
      if (setup.has_new_terms()) return careful_couplings(setup, side < 0 ? -1 : 1)[0];
    }
    return couplings_with(real_propagator(side, setup), setup.sqrt_s, setup)[0];
  }();
  return {left.vector.re - left.axial.re, left.vector.re + left.axial.re};
}

}  // namespace detail

/// f_LL and f_LR, with their signs. As in the paper the Z propagator enters by its modulus; below
/// the pole it is given the sign of its real part. Balls that straddle the pole hold both signs.
template <Number T>
ChiralCouplings<T> chiral_couplings(const Setup<T>& setup) {
  return detail::chiral_couplings_on(if_less(setup.sqrt_s, setup.mz, T(-1), T(1)), setup);
}

/// The abbreviations A_LR, T and L, in which the Born matrix for LR beams is short.
template <Scalar T>
struct ParkeShadmiAmplitudes {
  T a_lr;
  T transverse;
  T longitudinal;
};

template <Number T>
ParkeShadmiAmplitudes<T> parke_shadmi_amplitudes(const ChiralCouplings<T>& f,
                                                 const Kinematics<T>& k, const T& cos_theta) {
  detail::require_within_one("cos_theta", cos_theta);
  const T sum = f.f_ll + f.f_lr;
  const T difference = k.v() * (f.f_ll - f.f_lr);
  return {sum + difference * cos_theta, detail::sine_from(cos_theta) * k.sqrt_xi() * sum,
          sum * cos_theta + difference};
}

/// The direction of the quark's polarisation, cos chi (sin theta t + cos theta l) + sin chi n.
template <Scalar T>
struct PolarisationAngles {
  T theta;
  T cos_theta;
  T chi;
};

/// theta_LR and chi_LR of Sec. 5.3, for any beams. An angle is NaN if it has no direction to
/// measure.
template <Number T>
PolarisationAngles<T> polarisation_angles(const SpinMatrix<T>& o) {
  const T in_plane = detail::portable::sqrt(T(square(o(1, 0)) + square(o(3, 0))));
  // A negative zero would turn pi into -pi.
  const T across = certainly_equal(o(1, 0), 0) ? T(0) : o(1, 0);
  const auto angle = [](const T& y, const T& x) -> T {
    if constexpr (Real<T>) {
      if (y == 0 && x == 0) return detail::no_value<T>();
    } else if (y.contains_zero() && x.contains_zero()) {
      return y / x;
    }
    return detail::portable::atan2(y, x);
  };
  return {angle(across, o(3, 0)), o(3, 0) / in_plane, angle(o(2, 0), in_plane)};
}

/// The same, accurate however small the polarisation is.
template <Number T>
PolarisationAngles<T> polarisation_angles(const Production<T>& production,
                                          const Angles<T>& angles) {
  if constexpr (detail::Widenable<T>) {
    if (production.setup().nearest) {
      const auto values =
          detail::recomputed(production, angles, [](const auto& wide, const auto& at) {
            const auto [theta, cos_theta, chi] = polarisation_angles(wide, at);
            return std::vector{theta, cos_theta, chi};
          });
      return {values[0], values[1], values[2]};
    }
  }
  return polarisation_angles(detail::directed_spins(production, angles));
}

}  // namespace ttspin
