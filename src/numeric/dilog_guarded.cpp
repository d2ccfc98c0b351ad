// The dilogarithm for types wider than double: reduction to |u| <= ln 2 and the series
// Li2(1 - e^-u) = u - u^2/4 + sum B_2n u^(2n+1) / (2n+1)!, with guard bits.
#include <cmath>
#include <vector>

#include "numeric/flint.hpp"
#include "ttspin/numeric/dilog.hpp"
#include "ttspin/numeric/portable.hpp"

namespace ttspin::detail {
namespace {

/// Beyond this precision Arb's asymptotically faster algorithms take over.
constexpr long series_bits = 512;
/// The reflections cancel at most four bits, and the sum rounds a few times.
constexpr long dilog_guard_bits = 12;

/// Each term is (u / 2 pi)^2 times the last.
long terms_needed(double u, long bits) {
  const double bits_per_term =
      2 * std::numbers::log2e * portable::log(2 * std::numbers::pi / std::abs(u));
  return static_cast<long>(static_cast<double>(bits) / bits_per_term) + 1;
}

template <long bits>
const std::vector<Ball>& coefficients_to() {
  static const auto all = bernoulli_factors(terms_needed(1, bits), bits);
  return all;
}

/// Li2(1 - e^-u).
Ball bernoulli_series(const Ball& u) {
  const long bits = WorkingPrecision::bits();
  // Shorter coefficients multiply faster, so quad and mp50 have their own.
  const std::vector<Ball>& coefficients = bits <= 2L * limb_bits ? coefficients_to<2L * limb_bits>()
                                          : bits <= 3L * limb_bits
                                              ? coefficients_to<3L * limb_bits>()
                                              : coefficients_to<series_bits>();
  const long terms = terms_needed(midpoint_as_double(u), bits);
  const Ball u_squared = u * u;
  Ball tail;
  arf_struct* sum = arb_midref(raw(tail));
  for (long n = terms - 1; n >= 0; --n) {
    arf_add(sum, sum, arb_midref(raw(coefficients[n])), bits, ARF_RND_DOWN);
    arf_mul(sum, sum, arb_midref(raw(u_squared)), bits, ARF_RND_DOWN);
  }
  return u + u * tail - ldexp(u_squared, -2);
}

}  // namespace

Ball guarded_dilog(const Ball& x, long bits) {
  const WorkingPrecision scope(bits + dilog_guard_bits);
  if (WorkingPrecision::bits() > series_bits) return dilog(x);
  const auto zeta2 = [] { return square(Ball::pi()) / 6; };
  const double where = midpoint_as_double(x);
  if (where < -1) {
    return -bernoulli_series(-log1p(-1 / x)) - ldexp(square(log(-x)), -1) - zeta2();
  }
  if (where <= 1.0 / 2) return bernoulli_series(-log1p(-x));
  if (where <= 2) {
    const Ball distance = abs(midpoint(1 - x));
    if (certainly_equal(distance, 0)) return zeta2();
    const Ball log_x = log(x);
    return zeta2() - log_x * log(distance) - bernoulli_series(-log_x);
  }
  return 2 * zeta2() - ldexp(square(log(x)), -1) - bernoulli_series(-log1p(-1 / x));
}

}  // namespace ttspin::detail
