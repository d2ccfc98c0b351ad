// The terms of the formulas as people write them: in factors, and with their equations.
#pragma once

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

/// The term is their product, over its denominator and times its function. The first is its
/// integer, and the only constant.
std::vector<Factor> factors_of(const Term& term);

/// As "3 s^2", with `times` between the two.
std::string monomial_text(int integer, std::string_view variable, int degree,
                          std::string_view times = " ");
/// Without its power, and in brackets if it is a sum.
std::string text_of(const Factor& factor, std::string_view times = " ");

/// Where the paper has this O(alpha_s) coefficient, as "Eq. (B5)"; empty if it has not.
std::string equation_of(std::string_view coefficient);

}  // namespace ttspin::detail
