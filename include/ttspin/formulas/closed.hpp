// The O(alpha_s) coefficients from the closed forms, in the caller's type and no other.
#pragma once

#include <array>

#include "ttspin/formulas/born.hpp"
#include "ttspin/formulas/integrals.hpp"
#include "ttspin/formulas/terms.hpp"

namespace ttspin {
namespace detail {

/// A formula for each coefficient.
using Edition = Coefficients<Formula>;

/// Up to sign.
inline constexpr std::size_t distinct_count = 46;

/// Coefficient i is sign[i] times distinct formula number slot[i], which first appears as
/// coefficient first[slot[i]].
struct Duplicates {
  std::array<std::size_t, distinct_count> first{};
  std::array<std::size_t, coefficient_count> slot{};
  std::array<int, coefficient_count> sign{};
};

const Edition& corrected_edition();
const Duplicates& duplicate_formulas();

/// Gives terms and formulas their values at one kinematic point.
template <Scalar T>
class TermEvaluator {
 public:
  TermEvaluator(const Kinematics<T>& k, const BasisIntegrals<T>& i)
      : functions_{T(1),
                   pi<T>(),
                   i.l1,
                   i.l2,
                   i.l3,
                   i.L0_0,
                   i.L0_1m,
                   i.L0_1p,
                   i.Lp_0,
                   i.Lp_1m,
                   i.Lp_1p,
                   i.L0_0 + 2 * i.L0_1m,
                   i.Lp_tm + i.Lp_tp,
                   i.Lp_tm - i.Lp_tp,
                   (2 - k.xi()) * (i.L0_tm + i.L0_tp) - 4 * k.v() * (i.l0m + i.l0p),
                   (2 - k.xi()) * (i.L0_tm - i.L0_tp) - 4 * k.v() * i.l0m} {
    const std::array<T, Term::base_count> bases = {k.v(), k.sqrt_xi(), 1 + k.sqrt_xi(),
                                                   k.one_minus_sqrt_xi()};
    for (std::size_t base = 0; base < Term::base_count; ++base) {
      fill_powers(powers_[base], bases[base]);
      fill_powers(inverse_powers_[base], T(1 / bases[base]));
    }
    fill_powers(monomials_, k.sqrt_xi());
  }

  [[gnu::always_inline]] T operator()(const Term& term) const {
    T value(term.polynomial[0]);
#pragma GCC unroll 9
    for (std::size_t i = 1; i < Term::max_length; ++i) {
      if (term.polynomial[i] != 0) value += term.polynomial[i] * monomials_[i];
    }
#pragma GCC unroll 4
    for (std::size_t base = 0; base < Term::base_count; ++base) {
      const int power = term.powers[base];
      if (power > 0) value = value * powers_[base].at(power);
      if (power < 0) value = value * inverse_powers_[base].at(-power);
    }
    if (term.denominator != 1) value = value / T(term.denominator);
    return value * function(term.function);
  }

  [[nodiscard]] const T& function(Function which) const {
    return functions_[static_cast<std::size_t>(which)];
  }

  T operator()(const Formula& formula) const {
    T sum(0);
    for (const Term& term : formula.terms()) sum += (*this)(term);
    return sum;
  }

 private:
  template <std::size_t N>
  static void fill_powers(std::array<T, N>& powers, const T& base) {
    powers[0] = T(1);
    for (std::size_t i = 1; i < N; ++i) powers[i] = powers[i - 1] * base;
  }

  std::array<T, function_names.size()> functions_;
  std::array<std::array<T, Term::max_power + 1>, Term::base_count> powers_, inverse_powers_;
  std::array<T, Term::max_length> monomials_;
};

template <Scalar T>
Coefficients<T> spread_distinct(std::span<const T> distinct) {
  const Duplicates& duplicates = duplicate_formulas();
  Coefficients<T> all;
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const T& value = distinct[duplicates.slot[i]];
    all[i] = duplicates.sign[i] < 0 ? T(-value) : value;
  }
  return all;
}

template <Scalar T>
Coefficients<T> sum_formulas(const TermEvaluator<T>& evaluate) {
  std::array<T, distinct_count> distinct;
  for (std::size_t slot = 0; slot < distinct_count; ++slot) {
    distinct[slot] = evaluate(corrected_edition()[duplicate_formulas().first[slot]]);
  }
  return spread_distinct<T>(distinct);
}

/// The same sums unrolled by the compiler, as fast as if they had been typed out.
Coefficients<double> sum_formulas(const TermEvaluator<double>& evaluate);

/// At v = 0 only the Coulomb term is left.
template <Scalar T>
Coefficients<T> threshold_limit() {
  Coefficients<T> limit = born_coefficients(Kinematics<T>::from_velocity(T(0)));
  for (T& value : limit) value = value * 2 * square(pi<T>());
  return limit;
}

}  // namespace detail

/// The closed forms from given integrals, for example from another dilogarithm.
template <Scalar T>
Coefficients<T> closed_coefficients(const Kinematics<T>& k, const BasisIntegrals<T>& integrals) {
  return detail::sum_formulas(detail::TermEvaluator<T>(k, integrals));
}

/// The 70 O(alpha_s) coefficients in units of N, Eq. (B1), by plain arithmetic in T. This loses
/// digits towards both ends (docs/stability.md), and far out it overflows to NaN.
/// nlo_coefficients() does neither.
template <Scalar T>
Coefficients<T> closed_coefficients(const Kinematics<T>& k) {
  if constexpr (Number<T>) {
    if (certainly_equal(k.v(), 0)) return detail::threshold_limit<T>();
    if (k.is_at_threshold()) detail::reject("v", k.v(), "there are no derivatives at threshold");
  }
  return closed_coefficients(k, basis_integrals(k));
}

}  // namespace ttspin
