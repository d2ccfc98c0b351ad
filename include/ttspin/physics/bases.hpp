// The observables in a named basis. An average rotates at each angle first, and integrates after.
#pragma once

#include <algorithm>

#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin {
namespace detail {

/// The unnormalised matrix in a named basis, as a function of the angle.
template <Scalar T>
struct RotatedMatrix {
  Basis basis;
  Perturbative<AngularMatrix<T>> matrix;
  T sqrt_xi;
  T one_minus_v;

  /// Near theta = pi, the sine says more about 1 + cos theta than the cosine does.
  Perturbative<SpinMatrix<T>> operator()(const T& cosine, const T& sine) const {
    const bool is_backward = certainly_less(cosine, T(0));
    return (*this)(cosine, sine, is_backward ? T(sine * sine / (1 - cosine)) : T(1 + cosine));
  }

  Perturbative<SpinMatrix<T>> operator()(const T& cosine, const T& sine,
                                         const T& one_plus_cosine) const {
    auto result = weighted(matrix, AngularWeights<T>::at(cosine, sine));
    // Only the direction of the polarisation matters, so a ratio of sums need not be divided.
    const Axes<T> axes = named_axes(basis, {cosine, sine, one_plus_cosine, sqrt_xi, one_minus_v},
                                    result.correction ? normalised(result) : result.leading);
    result.leading = rotated(result.leading, axes);
    if (result.correction) {
      result.correction = rotated(*result.correction, axes);
    } else if (basis == Basis::off_diagonal) {
      result.leading(1, 0) = result.leading(2, 0) = T(0);  // by the choice of axes
    }
    return result;
  }

  template <std::invocable<const T&> Convert>
  [[nodiscard]] auto converted(Convert to) const {
    RotatedMatrix<std::invoke_result_t<Convert, const T&>> result{
        basis, {matrix.leading.converted(to), std::nullopt}, to(sqrt_xi), to(one_minus_v)};
    if (matrix.correction) result.matrix.correction = matrix.correction->converted(to);
    return result;
  }
};

/// The normalised integral over cos theta, by adaptive Gauss-Kronrod quadrature.
SpinMatrix<double> averaged(const RotatedMatrix<double>& matrix, double cos_min, double cos_max);
/// The same with a proven error bound of about 2^-bits, as far as a few seconds of work reach.
SpinMatrix<Ball> averaged(const RotatedMatrix<Ball>& matrix, const Ball& cos_min,
                          const Ball& cos_max, long bits);

template <Real T>
Ball within_epsilon(const Ball& x) {
  return certainly_less(x.radius(), to_ball(epsilon<T>())) ? midpoint(x) : Ball::unknown();
}

template <Real T>
SpinMatrix<T> averaged(const RotatedMatrix<T>& matrix, const T& cos_min, const T& cos_max) {
  const WorkingPrecision scope(3 * precision_bits<T>);
  const SpinMatrix<Ball> enclosed = averaged(matrix.converted(to_ball<T>), to_ball(cos_min),
                                             to_ball(cos_max), precision_bits<T> + guard_bits);
  SpinMatrix<T> result;
  std::ranges::transform(enclosed, result.begin(), from_ball<T>, within_epsilon<T>);
  return result;
}

template <Number T>
RotatedMatrix<T> rotated_matrix(Basis basis, const Production<T>& production) {
  const Kinematics<T>& k = production.kinematics();
  return {basis, production.detail_view().matrix, k.sqrt_xi(), k.one_minus_v()};
}

inline SpinMatrix<Ball> enclosed_average(Basis basis, const Production<Ball>& production,
                                         const Angles<Ball>& angles, long bits) {
  return averaged(rotated_matrix(basis, production), angles.cos_min(), angles.cos_max(), bits);
}

template <Scalar T>
SpinMatrix<T> as_matrix(const std::vector<T>& values) {
  SpinMatrix<T> spins;
  std::ranges::copy(values, spins.begin());
  return spins;
}

template <Widenable T>
SpinMatrix<T> precise_average(Basis basis, const Production<T>& production,
                              const Angles<T>& angles) {
  return as_matrix(recomputed(production, angles, [&](const auto& wide, const auto& at) {
    // Only the absolute error counts.
    std::vector<Ball> settled;
    for (const Ball& x : enclosed_average(basis, wide, at, precision_bits<T> + guard_bits))
      settled.push_back(within_epsilon<T>(x));
    return settled;
  }));
}

/// Whether the quark's polarisation is too small for its direction to be accurate.
template <Real T>
bool has_rough_direction(const Production<T>& production, const Angles<T>& angles,
                         const SpinMatrix<T>& o) {
  return is_in_dip(production, angles, T(portable::sqrt(T(square(o(1, 0)) + square(o(3, 0))))));
}

/// The observables in the paper's axes, for what follows the direction of the polarisation.
template <Number T>
SpinMatrix<T> directed_spins(const Production<T>& production, const Angles<T>& angles) {
  SpinMatrix<T> spins = production.observables(angles).spins;
  if constexpr (Widenable<T>) {
    if (has_rough_direction(production, angles, spins))
      return precise_observables(production, angles).spins;
  }
  return spins;
}

template <Scalar T>
Geometry<T> geometry_at(const Kinematics<T>& k, const T& cosine) {
  return {cosine, sine_from(cosine), 1 + cosine, k.sqrt_xi(), k.one_minus_v()};
}

/// From the paper's axes to those of the basis, at one angle.
template <Scalar T>
SpinMatrix<T> turned_at(Basis basis, const Kinematics<T>& k, const T& cosine,
                        const SpinMatrix<T>& o) {
  SpinMatrix<T> spins = rotated(o, named_axes(basis, geometry_at(k, cosine), o));
  if (basis == Basis::off_diagonal && isfinite(spins(3, 0)))
    spins(1, 0) = spins(2, 0) = T(0);  // by the choice of axes
  return spins;
}

/// NaN where the axes do not exist.
template <Number T>
SpinMatrix<T> spins_in(Basis basis, const Production<T>& production, const Angles<T>& angles) {
  if (basis == Basis::tnl || basis == Basis::krn) {
    const SpinMatrix<T> spins = production.observables(angles).spins;
    return basis == Basis::tnl ? spins : rotated(spins, named_axes(basis, {}, spins));
  }
  if constexpr (Widenable<T>) {
    if (production.setup().nearest) {
      return as_matrix(recomputed(production, angles, [&](const auto& wide, const auto& at) {
        const SpinMatrix<Ball> spins = spins_in(basis, wide, at);
        return std::vector(spins.begin(), spins.end());
      }));
    }
  }
  const Kinematics<T>& k = production.kinematics();
  const bool is_directed = basis == Basis::off_diagonal;
  if (angles.is_point()) {
    const SpinMatrix<T> o =
        is_directed ? directed_spins(production, angles) : production.observables(angles).spins;
    return turned_at(basis, k, angles.cos_min(), o);
  }
  if constexpr (Differentiable<T>) {
    throw std::domain_error("basis = " + std::string(properties(basis).name) +
                            ": an average over angles has no derivatives");
  } else if constexpr (Real<T>) {
    if (is_in_dip(production, angles) ||
        (is_directed &&
         has_rough_direction(production, angles, production.observables(angles).spins)))
      return precise_average(basis, production, angles);
    return averaged(rotated_matrix(basis, production), angles.cos_min(), angles.cos_max());
  } else {
    // The bits that the closed forms were given to cancel need not be integrated.
    return enclosed_average(
        basis, production, angles,
        std::max<long>(WorkingPrecision::bits() - cancelled_bits(k), limb_bits));
  }
}

}  // namespace detail

/// The axes of a named basis at one angle, for rotated().
template <Number T>
Axes<T> basis_axes(Basis basis, const Production<T>& production, const T& cos_theta) {
  return detail::named_axes(basis, detail::geometry_at(production.kinematics(), cos_theta),
                            detail::directed_spins(production, Angles<T>::at(cos_theta)));
}

/// The observables with both spins in the axes of `basis`, in the order of its letters.
template <Number T>
Observables<T> observables_in(Basis basis, const Production<T>& production,
                              const Angles<T>& angles) {
  Observables<T> result = production.observables(angles);
  if (basis == Basis::tnl) return result;
  result.spins = detail::spins_in(basis, production, angles);
  if constexpr (Real<T>) {
    if (!isfinite(trace(result.spins))) {
      throw detail::NoObservables(
          "basis = " + std::string(properties(basis).name) +
          ": unable to find or to integrate its axes in this precision. They do not exist for an "
          "unpolarised quark; proven digits reach further");
    }
  }
  return result;
}

}  // namespace ttspin
