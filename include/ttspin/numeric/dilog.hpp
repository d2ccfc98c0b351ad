#pragma once

#include "ttspin/numeric/convert.hpp"

namespace ttspin {
namespace detail {

/// Re Li2 of an exact argument to about `bits` bits, with no enclosure.
Ball guarded_dilog(const Ball& x, long bits);

}  // namespace detail

/// Re Li2(x) on the whole real line, within 2 epsilon (next to the zero at 12.595, relative to
/// the condition number). Keeps the sign of zero, passes NaN on, and is -infinity at +-infinity.
double dilog(double x) noexcept;

template <Real T>
T dilog(const T& x) {
  if constexpr (Differentiable<T>) {
    if (x == 1 && !detail::is_constant(x)) detail::reject("x", x, "Li2 has no derivatives there");
    return detail::through_balls(dilog, x);
  } else {
    if (isnan(x) || x == 0) return x;
    if (!isfinite(x)) return -detail::Limits<T>::infinity();
    const WorkingPrecision scope(precision_bits<T> + detail::guard_bits);
    return from_ball<T>(detail::guarded_dilog(to_ball(x), precision_bits<T>));
  }
}

}  // namespace ttspin
