// Boost.Math's automatic differentiation as a scalar, in any number of variables.
#pragma once

#include <boost/math/differentiation/autodiff.hpp>

#include "ttspin/ttspin.hpp"

namespace ttspin {

template <Scalar Inner, std::size_t order>
struct ScalarAdapter<boost::math::differentiation::detail::fvar<Inner, order>> {
  using Jet = boost::math::differentiation::detail::fvar<Inner, order>;
  using Value = typename Jet::root_type;

  static constexpr int digits = precision_bits<Value>;
  static constexpr int min_exponent = std::numeric_limits<Value>::min_exponent;
  static constexpr int derivative_order = Jet::order_sum;
  static Ball to_ball(const Jet& x) { return ttspin::to_ball(static_cast<Value>(x)); }
  static Jet from_ball(const Ball& x) { return Jet(ttspin::from_ball<Value>(x)); }

  static bool is_constant(const Jet& x) {
    for (std::size_t i = 1; i <= order; ++i) {
      if (!certainly_equal(x[i], 0)) return false;
    }
    return detail::is_constant(x[0]);
  }
};

}  // namespace ttspin
