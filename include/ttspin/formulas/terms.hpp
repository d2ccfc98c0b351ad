// The O(alpha_s) formulas are exact data, written with ordinary operators. One small template
// (closed.hpp) evaluates them in any scalar, and audits and errata can address single terms.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string_view>

#include "ttspin/numeric/standard.hpp"

namespace ttspin::detail {

/// The transcendental factor of a term. The last five are the paper's recurring brackets.
enum class Function {
  one,
  pi,
  l1,
  l2,
  l3,
  L0_0,
  L0_1m,
  L0_1p,
  Lp_0,
  Lp_1m,
  Lp_1p,
  L0_0_plus_2_L0_1m,
  Lp_t_sum,         ///< Lp_tm + Lp_tp
  Lp_t_difference,  ///< Lp_tm - Lp_tp
  soft_sum,         ///< (2 - xi)(L0_tm + L0_tp) - 4v(l0m + l0p)
  soft_difference,  ///< (2 - xi)(L0_tm - L0_tp) - 4v l0m
};

inline constexpr auto function_names = std::to_array<std::string_view>(
    {"1", "pi", "l1", "l2", "l3", "L0_0", "L0_1m", "L0_1p", "Lp_0", "Lp_1m", "Lp_1p",
     "L0_0 + 2 L0_1m", "Lp_tm + Lp_tp", "Lp_tm - Lp_tp", "soft sum", "soft difference"});

/// polynomial(s) / denominator x v^a s^b (1 + s)^c (1 - s)^d x function, with s = sqrt(xi).
struct Term {
  static constexpr std::size_t max_length = 9;
  static constexpr std::size_t base_count = 4;
  static constexpr int max_power = 4;

  std::array<int, max_length> polynomial{1};
  int denominator = 1;
  std::array<int, base_count> powers{};
  Function function = Function::one;

  constexpr Term() = default;
  constexpr Term(int constant) : polynomial{constant} {}  // NOLINT(google-explicit-constructor)

  [[nodiscard]] constexpr std::size_t length() const {
    std::size_t n = max_length;
    while (n > 1 && polynomial[n - 1] == 0) --n;
    return n;
  }

  constexpr bool operator==(const Term&) const = default;
};

/// A sum of terms.
struct Formula {
  static constexpr std::size_t max_terms = 12;

  std::array<Term, max_terms> storage{};
  std::size_t size = 0;

  constexpr Formula() = default;
  constexpr Formula(const Term& term)  // NOLINT(google-explicit-constructor)
      : size(1) {
    storage[0] = term;
  }

  [[nodiscard]] constexpr std::span<const Term> terms() const { return {storage.data(), size}; }
  [[nodiscard]] constexpr std::span<Term> terms() { return {storage.data(), size}; }

  constexpr bool operator==(const Formula&) const = default;
};

/// In a constant expression a failure stops the compiler.
constexpr void require_notation(bool holds) {
  if (!holds) throw std::logic_error("this expression is not a term of a formula");
}

constexpr Term operator*(const Term& a, const Term& b) {
  require_notation(a.function == Function::one || b.function == Function::one);
  Term product(0);
  for (std::size_t i = 0; i < a.length(); ++i) {
    for (std::size_t j = 0; j < b.length(); ++j) {
      product.polynomial.at(i + j) += a.polynomial[i] * b.polynomial[j];
    }
  }
  product.denominator = a.denominator * b.denominator;
  for (std::size_t i = 0; i < Term::base_count; ++i) product.powers[i] = a.powers[i] + b.powers[i];
  product.function = a.function == Function::one ? b.function : a.function;
  return product;
}

constexpr Term operator/(const Term& a, const Term& b) {
  require_notation(b.length() == 1 && b.function == Function::one);
  Term inverse(b.denominator);
  inverse.denominator = b.polynomial[0];
  for (std::size_t i = 0; i < Term::base_count; ++i) inverse.powers[i] = -b.powers[i];
  return a * inverse;
}

constexpr Term operator-(const Term& term) { return -1 * term; }

/// A binomial such as 2 - xi. The bases 1 + s and 1 - s stay factors, so that they can divide.
constexpr Term operator+(int constant, const Term& monomial) {
  const int degree = monomial.powers[1];
  const int factor = monomial.polynomial[0];
  Term expected(factor);
  expected.powers[1] = degree;
  require_notation(monomial == expected && degree > 0);
  Term binomial(constant);
  if (constant == 1 && degree == 1 && factor * factor == 1) {
    binomial.powers[factor == 1 ? 2 : 3] = 1;
  } else {
    binomial.polynomial.at(degree) = factor;
  }
  return binomial;
}

constexpr Term operator-(int constant, const Term& monomial) { return constant + -monomial; }

constexpr Formula operator+(Formula sum, const Term& term) {
  sum.storage.at(sum.size++) = term;
  return sum;
}

constexpr Formula operator-(const Formula& sum, const Term& term) { return sum + -term; }

constexpr Formula operator*(const Term& factor, Formula sum) {
  for (Term& term : sum.terms()) term = factor * term;
  return sum;
}

constexpr Formula operator-(const Formula& sum) { return Term(-1) * sum; }

namespace notation {

/// c0 + c1 s + c2 s^2 + ...
template <std::same_as<int>... Integers>
constexpr Term poly(Integers... coefficients) {
  Term term;
  term.polynomial = {coefficients...};
  return term;
}

constexpr Term pow(const Term& base, int exponent) {
  Term product;
  for (int i = 0; i < exponent; ++i) product = product * base;
  return product;
}

constexpr Term symbol(const std::array<int, Term::base_count>& powers, Function function) {
  Term term;
  term.powers = powers;
  term.function = function;
  return term;
}

inline constexpr Term v = symbol({1, 0, 0, 0}, Function::one);
inline constexpr Term s = symbol({0, 1, 0, 0}, Function::one);
inline constexpr Term xi = s * s;
inline constexpr Term pi = symbol({}, Function::pi);
inline constexpr Term l1 = symbol({}, Function::l1);
inline constexpr Term l2 = symbol({}, Function::l2);
inline constexpr Term l3 = symbol({}, Function::l3);
inline constexpr Term L0_0 = symbol({}, Function::L0_0);
inline constexpr Term L0_1m = symbol({}, Function::L0_1m);
inline constexpr Term L0_1p = symbol({}, Function::L0_1p);
inline constexpr Term Lp_0 = symbol({}, Function::Lp_0);
inline constexpr Term Lp_1m = symbol({}, Function::Lp_1m);
inline constexpr Term Lp_1p = symbol({}, Function::Lp_1p);
inline constexpr Term L0_0_plus_2_L0_1m = symbol({}, Function::L0_0_plus_2_L0_1m);
inline constexpr Term Lp_t_sum = symbol({}, Function::Lp_t_sum);
inline constexpr Term Lp_t_difference = symbol({}, Function::Lp_t_difference);
inline constexpr Term soft_sum = symbol({}, Function::soft_sum);
inline constexpr Term soft_difference = symbol({}, Function::soft_difference);

}  // namespace notation
}  // namespace ttspin::detail
