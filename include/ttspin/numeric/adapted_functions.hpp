// Functions of an adapted scalar, from those of balls. The type's own take precedence.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "ttspin/numeric/ball.hpp"
#include "ttspin/numeric/scalar.hpp"

namespace ttspin {
namespace detail {

using BallFunctions = std::function<std::vector<Ball>(const Ball&)>;

/// [power][function], to `bits` bits. The functions must keep the working precision, and be
/// analytic within `reach` of x.
/// Divided differences over a step so small that they are the Taylor coefficients to every digit.
inline std::vector<std::vector<Ball>> taylor_coefficients(const BallFunctions& functions,
                                                          const Ball& x, const Ball& reach,
                                                          int order, long bits) {
  const long step_bits = bits + limb_bits;
  const long below_x = std::max(0L, x.binary_exponent() - reach.binary_exponent());
  const long below_one = std::max(0L, -reach.binary_exponent());
  const WorkingPrecision scope((order + 1) * (step_bits + below_one) + below_x + guard_bits);
  const Ball step = ldexp(Ball(1), reach.binary_exponent() - step_bits);
  std::vector<std::vector<Ball>> table;
  for (int node = 0; node <= order; ++node) table.push_back(functions(x + node * step));
  for (int power = 1; power <= order; ++power) {
    for (int node = order; node >= power; --node) {
      for (std::size_t i = 0; i < table[node].size(); ++i)
        table[node][i] = (table[node][i] - table[node - 1][i]) / (power * step);
    }
  }
  return table;
}

/// The functions at centre + offset, where the offset has derivatives and the value zero.
template <Differentiable T>
std::vector<T> composed(const BallFunctions& functions, const Ball& centre, const Ball& reach,
                        const T& offset) {
  using Adapter = ScalarAdapter<T>;
  const auto taylor =
      taylor_coefficients(functions, centre, reach, Adapter::derivative_order, Adapter::digits);
  std::vector<T> values(taylor[0].size(), T(0));
  for (auto power = taylor.rbegin(); power != taylor.rend(); ++power) {
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = values[i] * offset + Adapter::from_ball((*power)[i]);
  }
  return values;
}

template <Differentiable T>
T derivatives_alone(const T& x) {
  return x - ScalarAdapter<T>::from_ball(ScalarAdapter<T>::to_ball(x));
}

/// A function that is singular at most at 0 and +-1.
template <Adapted T>
T through_balls(Ball (*function)(const Ball&), const T& x) {
  const WorkingPrecision scope(2L * Limits<T>::digits + 64);
  const Ball centre = ScalarAdapter<T>::to_ball(x);
  const Ball value = function(centre);
  if (!isfinite(value)) return Limits<T>::quiet_NaN();
  if constexpr (Differentiable<T>) {
    const Ball reach =
        certainly_equal(centre, 0) ? Ball(1) : smaller(abs(centre), abs(1 - abs(centre)));
    return composed([=](const Ball& at) { return std::vector{function(at)}; }, centre,
                    certainly_less(0, reach) ? reach : Ball(1), derivatives_alone(x))[0];
  } else {
    return ScalarAdapter<T>::from_ball(value);
  }
}

}  // namespace detail

// clang-format off
template <Adapted T> T abs(const T& x) { return x < T(0) ? T(-x) : x; }
template <Adapted T> T asin(const T& x) { return detail::through_balls(asin, x); }
template <Adapted T> T cos(const T& x) { return detail::through_balls(cos, x); }
template <Adapted T> T exp(const T& x) { return detail::through_balls(exp, x); }
template <Adapted T> T log(const T& x) { return detail::through_balls(log, x); }
template <Adapted T> T log1p(const T& x) { return detail::through_balls(log1p, x); }
template <Adapted T> T sin(const T& x) { return detail::through_balls(sin, x); }
template <Adapted T> bool isfinite(const T& x) { return isfinite(ScalarAdapter<T>::to_ball(x)); }
template <Adapted T> bool isnan(const T& x) { return !(x < T(0)) && !(x >= T(0)); }
// clang-format on

template <Adapted T>
T sqrt(const T& x) {
  return x < T(0) ? detail::Limits<T>::quiet_NaN() : detail::through_balls(sqrt, x);
}

template <Adapted T>
T ldexp(const T& x, int exponent) {
  return x * ScalarAdapter<T>::from_ball(ldexp(Ball(1), exponent));
}

template <Adapted T>
requires(!Differentiable<T>) T atan2(const T& y, const T& x) {
  const WorkingPrecision scope(2L * detail::Limits<T>::digits + 64);
  const Ball angle = atan2(ScalarAdapter<T>::to_ball(y), ScalarAdapter<T>::to_ball(x));
  return isfinite(angle) ? ScalarAdapter<T>::from_ball(angle) : detail::Limits<T>::quiet_NaN();
}

}  // namespace ttspin
