// The currents of the pair from explicit Dirac spinors, in units with sqrt(q^2) = 2, so that the
// mass is sqrt(xi). Three-vectors are along (t, n, l). Nothing here uses a formula of the paper.
#pragma once

#include <array>

#include "ttspin/amplitudes/four_vector.hpp"
#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/numeric/complex.hpp"

namespace ttspin {

template <Scalar T>
struct ThreeBodyMomenta {
  FourVector<T> quark, antiquark, gluon;
  /// The two transverse polarisations of the gluon.
  std::array<FourVector<T>, 2> polarisations;
  T mass, y, z;
};

/// ubar Gamma^i v. The index is 12 x (0: vector, 1: axial) + 4 x (0: t + i n, 1: l, 2: t - i n)
/// + the spins, ordered as in DensityMatrix.
template <Scalar T>
using Currents = std::array<Complex<T>, 24>;

namespace detail {

/// Not negative inside the Dalitz region. Each form cancels at the other end.
template <Number T>
T gram_determinant(const Kinematics<T>& k, const T& y, const T& z) {
  const T energy = y + z;
  if (certainly_less(k.v_squared(), k.xi()))
    return square(energy) * (k.v_squared() - energy) - square(T(y - z)) * (1 - energy);
  return 4 * y * z * (1 - energy) - k.xi() * square(energy);
}

/// At chi = 0, and with no validation.
template <Number T>
ThreeBodyMomenta<T> momenta_in_plane(const Kinematics<T>& k, const T& y, const T& z) {
  const T energy = y + z;
  const T momentum = portable::sqrt(T((k.one_minus_sqrt_xi() - y) * (1 - y + k.sqrt_xi())));
  const T zero(0);
  const T across = portable::sqrt(larger(gram_determinant(k, y, z), zero)) / momentum;
  const T along = (y - z - y * energy) / momentum;
  return {{1 - y, zero, zero, momentum},
          {1 - z, across, zero, -momentum - along},
          {energy, -across, zero, along},
          {{{zero, along / energy, zero, across / energy}, {zero, zero, T(1), zero}}},
          k.sqrt_xi(),
          y,
          z};
}

/// In the Dirac representation. A barred spinor is stored before its conjugation.
template <Scalar T>
using Spinor = std::array<Complex<T>, 4>;

/// (p-slash + mass) psi
template <Scalar T>
Spinor<T> slashed(const FourVector<T>& p, const T& mass, const Spinor<T>& psi) {
  const Complex<T> raising{p.x, p.y};
  const auto sigma_p = [&](const Complex<T>& up, const Complex<T>& down) {
    return std::array{p.z * up + conj(raising) * down, raising * up - p.z * down};
  };
  const auto of_upper = sigma_p(psi[0], psi[1]);
  const auto of_lower = sigma_p(psi[2], psi[3]);
  const T sum = mass + p.e;
  const T difference = mass - p.e;
  return {sum * psi[0] - of_lower[0], sum * psi[1] - of_lower[1], of_upper[0] + difference * psi[2],
          of_upper[1] + difference * psi[3]};
}

/// Up and down along l, boosted from rest without a rotation. The antiquark's two-spinors are
/// i sigma_2 times the quark's, so that the same Pauli matrices measure both spins.
template <Scalar T>
std::array<Spinor<T>, 2> spinors(const FourVector<T>& p, const T& mass, bool antiquark) {
  const T size = 1 / portable::sqrt(T(p.e + mass));
  std::array<Spinor<T>, 2> at_rest{};
  at_rest[0][antiquark ? 3 : 0].re = size;
  at_rest[1][antiquark ? 2 : 1].re = antiquark ? T(-size) : size;
  const T signed_mass = antiquark ? T(-mass) : mass;
  return {slashed(p, signed_mass, at_rest[0]), slashed(p, signed_mass, at_rest[1])};
}

/// Adds factor x lbar gamma^i (1 or gamma5) r.
template <Scalar T>
void add_sandwich(Currents<T>& currents, std::size_t spins, const T& factor, const Spinor<T>& left,
                  const Spinor<T>& right) {
  Spinor<T> bra;
  for (std::size_t i = 0; i < 4; ++i) bra[i] = factor * conj(left[i]);
  // gamma^0 gamma^i has sigma^i off the diagonal, and gamma5 swaps the halves of a spinor.
  for (const std::size_t axial : {0, 1}) {
    const std::size_t other = axial == 1 ? 0 : 2;
    const auto element = [&](std::size_t row, std::size_t column) {
      return bra[row] * right[other + column] + bra[2 + row] * right[2 - other + column];
    };
    const Complex<T> raised = element(0, 1);
    const Complex<T> lowered = element(1, 0);
    currents[12 * axial + spins] += raised + raised;
    currents[12 * axial + 4 + spins] += element(0, 0) - element(1, 1);
    currents[12 * axial + 8 + spins] += lowered + lowered;
  }
}

}  // namespace detail

/// The momenta of Sec. 3.2 in the beam frame, the antiquark at azimuth chi about the quark.
/// y = 1 - 2 p1.q / q^2 and z = 1 - 2 p2.q / q^2 must lie inside the Dalitz region.
template <Number T>
ThreeBodyMomenta<T> three_body_momenta(const Kinematics<T>& k, const T& y, const T& z,
                                       const T& chi) {
  detail::require_positive("y", y);
  detail::require_positive("z", z);
  detail::require_finite("chi", chi);
  if (certainly_at_most(k.one_minus_sqrt_xi(), y))
    detail::reject("y", y, "must be below 1 - sqrt(xi)");
  T rounding(0);
  if constexpr (Real<T>) rounding = 16 * epsilon<T>() * y * z;
  if (certainly_less(detail::gram_determinant(k, y, z), -rounding))
    detail::reject("z", z, "outside the Dalitz region at this y");

  ThreeBodyMomenta<T> momenta = detail::momenta_in_plane(k, y, z);
  if (certainly_equal(chi, 0)) return momenta;
  const T cosine = detail::portable::cos(chi);
  const T sine = detail::portable::sin(chi);
  auto& [in_plane, normal] = momenta.polarisations;
  for (FourVector<T>* p : {&momenta.antiquark, &momenta.gluon, &in_plane, &normal})
    *p = {p->e, cosine * p->x - sine * p->y, sine * p->x + cosine * p->y, p->z};
  return momenta;
}

/// The two-body vertex with form factors a and b: a gamma^mu - b (p1 - p2)^mu / 2m for the vector
/// current and (a - 2b) gamma^mu gamma5 for the axial one. Born is a = 1, b = 0; the loop is A, B.
template <Scalar T>
Currents<T> vertex_currents(const Kinematics<T>& k, const Complex<T>& a, const Complex<T>& b) {
  const auto u = detail::spinors<T>({T(1), T(0), T(0), k.v()}, k.sqrt_xi(), false);
  const auto v = detail::spinors<T>({T(1), T(0), T(0), -k.v()}, k.sqrt_xi(), true);
  Currents<T> currents{};
  for (std::size_t spins = 0; spins < 4; ++spins) {
    detail::add_sandwich(currents, spins, T(1), u[spins / 2], v[spins % 2]);
  }
  for (std::size_t i = 0; i < currents.size(); ++i)
    currents[i] = (i < 12 ? a : a - b - b) * currents[i];
  for (std::size_t spins = 0; spins < 4; ++spins) {
    for (std::size_t i = 0; i < 4; ++i) {
      const T factor = (i < 2 ? -k.v() : k.v()) / k.sqrt_xi();
      currents[4 + spins] += factor * (b * conj(u[spins / 2][i]) * v[spins % 2][i]);
    }
  }
  return currents;
}

template <Scalar T>
Currents<T> born_currents(const Kinematics<T>& k) {
  return vertex_currents<T>(k, {T(1), T(0)}, {});
}

/// Both diagrams of e+ e- -> t tbar g, without the coupling and the colour matrix.
template <Scalar T>
Currents<T> emission_currents(const ThreeBodyMomenta<T>& p, const FourVector<T>& polarisation) {
  using detail::slashed;
  const auto u = detail::spinors(p.quark, p.mass, false);
  const auto v = detail::spinors(p.antiquark, p.mass, true);
  std::array<detail::Spinor<T>, 2> radiating_u;
  std::array<detail::Spinor<T>, 2> radiating_v;
  for (std::size_t i = 0; i < 2; ++i) {
    radiating_u[i] = slashed(p.quark + p.gluon, p.mass, slashed(polarisation, T(0), u[i]));
    radiating_v[i] = slashed(p.antiquark + p.gluon, T(-p.mass), slashed(polarisation, T(0), v[i]));
  }
  // The propagators' denominators are 2 p1.k = 4z and 2 p2.k = 4y.
  const T off_quark = 1 / (4 * p.z);
  const T off_antiquark = -1 / (4 * p.y);
  Currents<T> currents{};
  for (std::size_t spins = 0; spins < 4; ++spins) {
    detail::add_sandwich(currents, spins, off_quark, radiating_u[spins / 2], v[spins % 2]);
    detail::add_sandwich(currents, spins, off_antiquark, u[spins / 2], radiating_v[spins % 2]);
  }
  return currents;
}

}  // namespace ttspin
