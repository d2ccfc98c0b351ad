#pragma once

#include <cstddef>

namespace ttspin::detail {

/// Polynomials in x and y, side by side: rows[j][k][lane] multiplies x^k y^j.
struct LanePolynomials {
  const double* rows;
  /// A multiple of lane_multiple.
  std::size_t lanes;
  int x_terms;
  int y_terms;
};

/// Their values from the first `x_terms_used` powers of x, on this processor's best SIMD target.
void horner_lanes(const LanePolynomials& polynomials, int x_terms_used, double x, double y,
                  double* out);

}  // namespace ttspin::detail
