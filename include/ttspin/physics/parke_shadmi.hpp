// The quantities of Sec. 5.
#pragma once

#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/physics/angles.hpp"
#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin {

/// For a left-handed electron, and a left- or right-handed quark.
template <Scalar T>
struct ChiralCouplings {
  T f_ll;
  T f_lr;
};

/// f_LL and f_LR, with their signs. As in the paper the Z propagator enters by its modulus; below
/// the pole it is given the sign of its real part.
template <Number T>
ChiralCouplings<T> chiral_couplings(const Setup<T>& setup) {
  detail::validate_electroweak(setup);
  const T modulus = sqrt(norm(detail::z_propagator(setup)));
  const Complex<T> chi{setup.sqrt_s < setup.mz ? T(-modulus) : modulus, T(0)};
  const HelicityCoupling<T> left = detail::helicity_coupling(setup, chi, -1);
  return {left.vector.re - left.axial.re, left.vector.re + left.axial.re};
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

/// theta_LR and chi_LR of Sec. 5.3, for any beams. cos_theta is NaN for an unpolarised quark.
template <Number T>
PolarisationAngles<T> polarisation_angles(const SpinMatrix<T>& o) {
  const T in_plane = sqrt(T(square(o(1, 0)) + square(o(3, 0))));
  // A negative zero would turn pi into -pi.
  const T across = o(1, 0) == 0 ? T(0) : o(1, 0);
  return {atan2(across, o(3, 0)), o(3, 0) / in_plane, atan2(o(2, 0), in_plane)};
}

}  // namespace ttspin
