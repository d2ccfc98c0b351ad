// The default evaluation. This file only chooses a method for the type.
#pragma once

#include <algorithm>
#include <array>

#include "ttspin/evaluate/double_tables.hpp"
#include "ttspin/evaluate/guard_digits.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

namespace ttspin {
namespace detail {

/// Sets `members` if the fixed-point kernel serves this type and this input.
template <Number T>
bool from_wide_tables(Family family, const Kinematics<T>& k, std::span<Unpacked> members) {
  if constexpr (Real<T> && !Differentiable<T>) {
    if constexpr (Limits<T>::radix == 2 && precision_bits<T> <= widest_table_bits) {
      const std::optional<ExactInput> input = exact_input(k);
      if (input) wide_table_values(family, *input, format_of<T>, members);
      return input.has_value();
    }
  }
  return false;
}

/// Expands in whichever of v and xi is the smaller, so that the other does not lose its digits.
template <Differentiable T>
std::vector<T> differentiated_values(Family family, const Kinematics<T>& k) {
  if (k.is_at_threshold()) reject("v", k.v(), "there are no derivatives at threshold");
  const bool is_slow = k.v_squared() < k.xi();
  const T& variable = is_slow ? k.v() : k.xi();
  const auto values = [=](const Ball& x) {
    const auto at = [&] {
      return is_slow ? Kinematics<Ball>::from_velocity(x) : Kinematics<Ball>::from_xi(x);
    };
    const WorkingPrecision scope(WorkingPrecision::bits() + cancelled_bits(at()));
    return enclosed_values(family, at());
  };
  return composed(values, value_of(variable), value_of(variable), derivatives_alone(variable));
}

template <Real T>
std::vector<Ball> values_by_balls(Family family, const Kinematics<T>& k) {
  const auto as_ball = [&] { return k.template as<Ball>(); };
  // A decimal input is not exact in a ball, so 1 - v needs as many bits again.
  const WorkingPrecision scope(2 * precision_bits<T> + guard_bits);
  if constexpr (Limits<T>::radix == 2) {
    return rounded_by_balls(family, as_ball(), format_of<T>);
  } else {
    return with_guard_digits(precision_bits<T>, cancelled_bits(as_ball()),
                             [&] { return enclosed_values(family, as_ball()); });
  }
}

template <Family family, Number T>
std::array<T, family_size(family)> stable_values(const Kinematics<T>& k) {
  std::array<T, family_size(family)> members;
  if constexpr (std::same_as<T, double>) {
    double_table_values(family, k, members);
  } else if constexpr (std::same_as<T, Ball>) {
    std::ranges::move(enclosed_values(family, k), members.begin());
  } else if constexpr (Differentiable<T>) {
    std::ranges::move(differentiated_values(family, k), members.begin());
  } else if (std::array<Unpacked, family_size(family)> rounded;
             from_wide_tables(family, k, rounded)) {
    for (std::size_t i = 0; i < members.size(); ++i) pack(rounded[i], false, members[i]);
  } else {
    std::ranges::transform(values_by_balls(family, k), members.begin(), from_ball<T>);
  }
  return members;
}

/// (nlo - 2 pi^2 born) / v, which is finite at v = 0.
template <Number T>
Coefficients<T> coulomb_remainder(const Kinematics<T>& k, const Coefficients<T>& nlo) {
  // Both ways hold for any v > 0, so a ball on the border may take either.
  if (certainly_less(T(2), 3 * k.v())) return coulomb_subtracted(k, nlo);
  return spread_distinct<T>(stable_values<Family::remainder>(k));
}

}  // namespace detail

/// The 70 O(alpha_s) coefficients in units of N, Eq. (B1), for 0 <= v < 1: correctly rounded in a
/// binary type (docs/method.md). For Ball: enclosures at the working precision.
template <Number T>
Coefficients<T> nlo_coefficients(const Kinematics<T>& k) {
  using detail::Family;
  Coefficients<T> all;
  std::array<detail::Unpacked, detail::distinct_count> members;
  if (!detail::from_wide_tables(Family::nlo, k, members)) {
    all = detail::spread_distinct<T>(detail::stable_values<Family::nlo>(k));
  } else if constexpr (Real<T> && !Differentiable<T>) {
    const detail::Duplicates& duplicates = detail::duplicate_formulas();
    for (std::size_t i = 0; i < coefficient_count; ++i)
      detail::pack(members[duplicates.slot[i]], duplicates.sign[i] < 0, all[i]);
  }
  return all;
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

}  // namespace ttspin
