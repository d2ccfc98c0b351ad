#pragma once

#include <vector>

#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

using Balls = std::vector<Ball>;

/// The coefficients of one function, for a basis that is at most 1 in size.
struct Fit {
  Balls terms;
  /// A bound on what they leave of the function.
  Ball rest;

  /// The error of keeping `count` terms.
  [[nodiscard]] Ball beyond(std::size_t count) const {
    Ball sum = rest;
    for (std::size_t k = count; k < terms.size(); ++k) sum += terms[k].magnitude_bound();
    return sum;
  }
};

/// The first terms of a Chebyshev series, as a polynomial in x times `unit`.
inline Balls monomials(const Fit& fit, int terms, const Ball& unit = 1) {
  Balls sum(terms);
  Balls previous(terms + 1);
  Balls current(terms + 1);
  current[0] = 1;
  for (int k = 0; k < terms; ++k) {
    for (int i = 0; i <= k; ++i) sum[i] += fit.terms[k] * current[i];
    for (int i = 0; i <= k + 1; ++i)
      previous[i] = (i == 0 ? 0 : current[i - 1] * (k == 0 ? 1 : 2) / unit) - previous[i];
    std::swap(previous, current);
  }
  return sum;
}

}  // namespace ttspin::detail
