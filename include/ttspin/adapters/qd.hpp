// QD's dd_real and qd_real as scalars. Link with -lqd.
#pragma once

#include <qd/qd_real.h>

#include "ttspin/ttspin.hpp"

namespace ttspin {
namespace detail {

/// A type whose member x is an unevaluated sum of doubles.
template <std::default_initializable T, int parts>
struct SumOfDoubles {
  static constexpr int digits = parts * (std::numeric_limits<double>::digits - 1);
  /// Below this the last part is subnormal.
  static constexpr int min_exponent =
      std::numeric_limits<double>::min_exponent + digits - std::numeric_limits<double>::digits;
  /// The parts may lie anywhere in the range of double.
  static constexpr long exact_bits = 2200;

  static Ball to_ball(const T& number) {
    const WorkingPrecision scope(exact_bits);
    Ball sum;
    for (const double part : number.x) sum += exact_ball(part);
    return sum;
  }

  static T from_ball(const Ball& ball) {
    const WorkingPrecision scope(exact_bits);
    T number;
    Ball rest = midpoint(ball);
    for (double& part : number.x) {
      part = midpoint_as_double(rest);
      rest -= exact_ball(part);
    }
    return number;
  }
};

}  // namespace detail

template <>
struct ScalarAdapter<dd_real> : detail::SumOfDoubles<dd_real, 2> {};

template <>
struct ScalarAdapter<qd_real> : detail::SumOfDoubles<qd_real, 4> {};

}  // namespace ttspin
