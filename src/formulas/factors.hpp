// The terms of the formulas as people write them: in factors, and with their equations.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "ttspin/formulas/terms.hpp"

namespace ttspin::detail {

/// From the constant upwards.
using Polynomial = decltype(Term::polynomial);

/// A power of a polynomial in one variable.
struct Factor {
  /// `own` is what the factor stands before, and `coupling` is alpha_s / pi.
  enum class Variable { s, v, own, energy, coupling };

  Variable variable = Variable::s;
  Polynomial polynomial{1};
  int power = 1;

  bool operator==(const Factor&) const = default;
};

/// Divides by constant + sign x s, if that leaves no remainder.
inline bool divide_out(Polynomial& polynomial, int constant, int sign) {
  Polynomial quotient{};
  int carry = 0;
  for (std::size_t i = polynomial.size() - 1; i > 0; --i)
    carry = quotient[i - 1] = sign * (polynomial[i] - constant * carry);
  if (polynomial[0] != constant * carry) return false;
  polynomial = quotient;
  return true;
}

/// The term is their product, over its denominator and times its function. The first is its
/// integer, and the only constant.
inline std::vector<Factor> factors_of(const Term& term) {
  using enum Factor::Variable;
  Polynomial rest = term.polynomial;
  const int integer =
      (rest[0] < 0 ? -1 : 1) * std::accumulate(rest.begin(), rest.end(), 0, std::gcd<int, int>);
  for (int& coefficient : rest) coefficient /= integer;
  std::vector<Factor> factors = {{s, {integer}},
                                 {v, {0, 1}, term.powers[0]},
                                 {s, {0, 1}, term.powers[1]},
                                 {s, {1, 1}, term.powers[2]},
                                 {s, {1, -1}, term.powers[3]}};
  for (const auto& [constant, sign] : {std::pair{2, 1}, {2, -1}, {4, 1}, {4, -1}}) {
    Factor& binomial = factors.emplace_back(Factor{s, {constant, sign}, 0});
    while (divide_out(rest, constant, sign)) ++binomial.power;
  }
  factors.push_back({s, rest, rest == Polynomial{1} ? 0 : 1});
  std::erase_if(factors, [](const Factor& factor) { return factor.power == 0; });
  return factors;
}

/// As "3 s^2", with `times` between the two.
inline std::string monomial_text(int integer, std::string_view variable, int degree,
                                 std::string_view times = " ") {
  if (degree == 0 || integer == 0) return std::to_string(integer);
  std::string text = integer == 1    ? ""
                     : integer == -1 ? "-"
                                     : std::to_string(integer).append(times);
  return text.append(variable).append(degree == 1 ? "" : "^" + std::to_string(degree));
}

/// Without its power, and in brackets if it is a sum.
inline std::string text_of(const Factor& factor, std::string_view times = " ") {
  constexpr std::array names = {"s", "v", "itself", "sqrt_s", "alpha_s / pi"};
  std::string text;
  for (int degree = 0; degree < std::ssize(factor.polynomial); ++degree) {
    const int integer = factor.polynomial[degree];
    if (integer == 0) continue;
    const int shown = text.empty() ? integer : std::abs(integer);
    if (!text.empty()) text += integer < 0 ? " - " : " + ";
    text +=
        monomial_text(shown, names.at(static_cast<std::size_t>(factor.variable)), degree, times);
  }
  return std::ranges::count(factor.polynomial, 0) + 1 < std::ssize(factor.polynomial)
             ? "(" + text + ")"
             : text;
}

/// Where the paper has this O(alpha_s) coefficient, as "Eq. (B5)"; empty if it has not.
inline std::string equation_of(std::string_view coefficient) {
  constexpr auto from_b3 = std::to_array<std::string_view>(
      {"tt_11U", "tt_11L", "tt_12U", "tt_12L", "tt_44F", "tn_13U", "tn_13L", "tn_14L",
       "tl_11I", "tl_12I", "tl_43A", "tl_44A", "nt_13U", "nt_13L", "nt_14L", "nn_11U",
       "nn_11L", "nn_12U", "nn_12L", "nn_44F", "nl_13I", "nl_14I", "nl_41A", "nl_42A",
       "lt_11I", "lt_12I", "lt_43A", "lt_44A", "ln_13I", "ln_14I", "ln_41A", "ln_42A",
       "ll_11U", "ll_11L", "ll_12U", "ll_12L", "ll_43F", "ll_44F"});
  const auto* found = std::ranges::find(from_b3, coefficient);
  if (found == from_b3.end()) return coefficient.starts_with("00") ? "Sec. 3.3" : "";
  return "Eq. (B" + std::to_string(3 + (found - from_b3.begin())) + ")";
}

}  // namespace ttspin::detail
