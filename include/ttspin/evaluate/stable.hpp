// The default evaluation. This file only chooses a method for the type.
#pragma once

#include <algorithm>
#include <array>

#include "ttspin/evaluate/double_tables.hpp"
#include "ttspin/evaluate/guard_digits.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

namespace ttspin {
namespace detail {

template <Family family, Number T>
std::array<T, family_size(family)> stable_values(const Kinematics<T>& k) {
  std::array<T, family_size(family)> members;
  if constexpr (std::same_as<T, double>) {
    double_table_values(family, k, members);
  } else if constexpr (std::same_as<T, Ball>) {
    std::ranges::move(enclosed_values(family, k), members.begin());
  } else {
    constexpr long bits = precision_bits<T>;
    const auto as_ball = [&] { return k.template as<Ball>(); };
    // A decimal input is not exact in a ball, so 1 - v needs as many bits again.
    constexpr bool tabulated = bits <= widest_table_bits && std::numeric_limits<T>::radix == 2;
    const WorkingPrecision scope(tabulated ? wide_working_bits(bits) : 2 * bits + guard_bits);
    const std::vector<Ball> values =
        tabulated ? wide_table_values(family, as_ball(), bits)
                  : with_guard_digits(bits, cancelled_bits(as_ball()),
                                      [&] { return enclosed_values(family, as_ball()); });
    std::ranges::transform(values, members.begin(), from_ball<T>);
  }
  return members;
}

}  // namespace detail

/// The 70 O(alpha_s) coefficients in units of N, Eq. (B1), with an error of at most 4 epsilon for
/// 0 <= v < 1 (docs/method.md). For Ball: enclosures at the working precision.
template <Number T>
Coefficients<T> nlo_coefficients(const Kinematics<T>& k) {
  return detail::spread_distinct<T>(detail::stable_values<detail::Family::nlo>(k));
}

/// The logarithms and integrals of Appendix A, with enough guard digits for an error of at most
/// 4 epsilon at 0 < v < 1.
template <Real T>
BasisIntegrals<T> stable_integrals(const Kinematics<T>& k) {
  const WorkingPrecision scope(2 * precision_bits<T> + detail::guard_bits);
  const std::vector<Ball> values = detail::with_guard_digits(
      precision_bits<T>, detail::cancelled_bits(k.template as<Ball>()), [&] {
        const auto all = as_array(basis_integrals(k.template as<Ball>()));
        return std::vector<Ball>(all.begin(), all.end());
      });
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    return BasisIntegrals<T>{from_ball<T>(values[I])...};
  }
  (std::make_index_sequence<basis_integral_names.size()>());
}

namespace detail {

/// (nlo - 2 pi^2 born) / v, which is finite at v = 0.
template <Number T>
Coefficients<T> coulomb_remainder(const Kinematics<T>& k, const Coefficients<T>& nlo) {
  // Both ways hold for any v > 0, so a ball on the border may take either.
  if (certainly_less(T(2), 3 * k.v())) return coulomb_subtracted(k, nlo);
  return spread_distinct<T>(stable_values<Family::remainder>(k));
}

}  // namespace detail
}  // namespace ttspin
