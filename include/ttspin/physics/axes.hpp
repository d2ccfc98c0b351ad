// Spin axes other than the paper's, at one angle.
#pragma once

#include <array>
#include <string_view>

#include "ttspin/numeric/portable.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin {

/// Three axes, each by its components along (t, n, l).
template <Scalar T>
using Axes = std::array<std::array<T, 3>, 3>;

enum class Basis {
  tnl,           ///< the paper's
  krn,           ///< the LHC literature's, with the electron as the beam: (l, -t, n)
  kpn,           ///< Brandenburg's: the quark, the electron and n; not orthogonal
  beamline,      ///< Parke and Shadmi: z along the positron, as the quark sees it at rest
  off_diagonal,  ///< Parke and Shadmi: z along the quark's polarisation (Sec. 5.3)
};

struct BasisProperties {
  std::string_view name;
  std::string_view letters;
  /// The axis, 1 to 3, that "up" and "down" refer to.
  std::size_t quantisation_axis;

  /// Whether its axes turn against the paper's with the angle, so that an average needs an
  /// integral.
  bool turns_with_angle = true;
};

inline constexpr auto bases = std::to_array<BasisProperties>({{"tnl", "tnl", 3, false},
                                                              {"krn", "krn", 1, false},
                                                              {"kpn", "kpn", 1},
                                                              {"beamline", "xyz", 3},
                                                              {"offdiagonal", "xyz", 3}});

constexpr const BasisProperties& properties(Basis basis) {
  return bases.at(static_cast<std::size_t>(basis));
}

/// The projections of each spin on its new axes.
template <Scalar T>
SpinMatrix<T> rotated(const SpinMatrix<T>& spins, const Axes<T>& quark, const Axes<T>& antiquark) {
  const auto turn_first_and_swap = [](const SpinMatrix<T>& o, const Axes<T>& axes) {
    using detail::dot3;
    SpinMatrix<T> result;
    for (std::size_t b = 0; b < 4; ++b) {
      result(b, 0) = o(0, b);
      for (std::size_t a = 0; a < 3; ++a)
        result(b, a + 1) = dot3(axes[a][0], o(1, b), axes[a][1], o(2, b), axes[a][2], o(3, b));
    }
    return result;
  };
  return turn_first_and_swap(turn_first_and_swap(spins, quark), antiquark);
}

template <Scalar T>
SpinMatrix<T> rotated(const SpinMatrix<T>& spins, const Axes<T>& both) {
  return rotated(spins, both, both);
}

/// (t, n, l) turned by the Euler angles alpha about l, beta about n, and gamma about l.
template <Number T>
Axes<T> euler_axes(const T& alpha, const T& beta, const T& gamma) {
  const auto cosine_and_sine = [](std::string_view name, const T& angle) {
    detail::require_finite(name, angle);
    return std::array<T, 2>{detail::portable::cos(angle), detail::portable::sin(angle)};
  };
  const auto [cos_alpha, sin_alpha] = cosine_and_sine("alpha", alpha);
  const auto [cos_beta, sin_beta] = cosine_and_sine("beta", beta);
  const auto [cos_gamma, sin_gamma] = cosine_and_sine("gamma", gamma);
  const std::array<T, 3> x = {cos_beta * cos_alpha, cos_beta * sin_alpha, -sin_beta};
  const std::array<T, 3> y = {-sin_alpha, cos_alpha, T(0)};
  Axes<T> axes = {x, y, {sin_beta * cos_alpha, sin_beta * sin_alpha, cos_beta}};
  for (std::size_t i = 0; i < 3; ++i) {
    axes[0][i] = cos_gamma * x[i] + sin_gamma * y[i];
    axes[1][i] = cos_gamma * y[i] - sin_gamma * x[i];
  }
  return axes;
}

/// The rates for definite spins, which sum to 1. As in Parke and Shadmi's work, the antiquark's
/// "up" points against the quark's.
template <Scalar T>
struct UpDownRates {
  T uu, ud, du, dd;
};

/// Eq. (6) solved for the rates, along axis 1, 2 or 3 of the matrix.
template <Scalar T>
UpDownRates<T> up_down_rates(const SpinMatrix<T>& o, std::size_t axis = 3) {
  const auto [ud, uu, dd, du] = detail::rates_by_sign(T(1), o(axis, 0), o(0, axis), o(axis, axis));
  return {uu, ud, du, dd};
}

namespace detail {

/// What the named axes depend on, besides the quark's polarisation.
template <Scalar T>
struct Geometry {
  T cosine, sine, one_plus_cosine, sqrt_xi, one_minus_v;
};

template <Scalar T>
Axes<T> named_axes(Basis basis, const Geometry<T>& g, const SpinMatrix<T>& o) {
  const std::array<T, 3> t = {T(1), T(0), T(0)};
  const std::array<T, 3> n = {T(0), T(1), T(0)};
  const std::array<T, 3> l = {T(0), T(0), T(1)};
  if (basis == Basis::tnl) return {t, n, l};
  if (basis == Basis::krn) return {{l, {T(-1), T(0), T(0)}, n}};
  if (basis == Basis::kpn) return {{l, {-g.sine, T(0), g.cosine}, n}};
  if (basis == Basis::beamline) {
    const T energy = g.one_plus_cosine - g.one_minus_v * g.cosine;
    const T across = g.sqrt_xi * g.sine / energy;
    const T along = (g.one_minus_v - g.one_plus_cosine) / energy;
    return {{{along, T(0), -across}, n, {across, T(0), along}}};
  }
  const T in_plane_squared = square(o(1, 0)) + square(o(3, 0));
  const T in_plane = portable::sqrt(in_plane_squared);
  const T length = portable::sqrt(T(in_plane_squared + square(o(2, 0))));
  const T sin_theta = o(1, 0) / in_plane;
  const T cos_theta = o(3, 0) / in_plane;
  const T sin_chi = o(2, 0) / length;
  const T cos_chi = in_plane / length;
  return {{{cos_theta, T(0), -sin_theta},
           {-sin_chi * sin_theta, cos_chi, -sin_chi * cos_theta},
           {cos_chi * sin_theta, sin_chi, cos_chi * cos_theta}}};
}

}  // namespace detail
}  // namespace ttspin
