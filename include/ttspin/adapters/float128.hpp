// The compiler's plain __float128 as a scalar.
#pragma once

#include "ttspin/multiprecision.hpp"

namespace ttspin {

template <>
struct ScalarAdapter<__float128> {
  static constexpr int digits = 113;
  static constexpr int min_exponent = -16381;
  static Ball to_ball(__float128 x) { return ttspin::to_ball(quad(x)); }
  static __float128 from_ball(const Ball& x) {
    return ttspin::from_ball<quad>(x).backend().value();
  }
};

}  // namespace ttspin
