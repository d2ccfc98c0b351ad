#include "numeric/double_double_functions.hpp"

#include <boost/math/special_functions/bernoulli.hpp>

namespace ttspin::detail {
namespace {

/// Li2(1 - e^-u) for |u| <= ln 2. Beyond u^3 the terms are below 2^-14, and doubles will do.
DoubleDouble bernoulli_series(DoubleDouble u) {
  constexpr int last = 11;
  double rest = 0;
  for (int n = last; n >= 2; --n)
    rest = (rest + boost::math::unchecked_bernoulli_b2n<double>(n)) * u.high * u.high /
           (2 * n * (2 * n + 1));
  return u + u * u * (u - 9) / 36 + DoubleDouble(rest * u.high * u.high * u.high / 6);
}

}  // namespace

DoubleDouble dilog(DoubleDouble x) {
  return with_fast_fma([&] {
    if (x.high < -1) return -bernoulli_series(-log1p(-1 / x)) - square(log(-x)) / 2 - zeta_two;
    if (x.high <= 0.5) return bernoulli_series(-log1p(-x));
    const DoubleDouble logarithm = log(x);
    return zeta_two - logarithm * log1p(-x) - bernoulli_series(-logarithm);
  });
}

}  // namespace ttspin::detail
