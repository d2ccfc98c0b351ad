#pragma once

#include "ttspin/numeric/portable.hpp"

namespace ttspin {

/// The five angular functions of Eq. (B2), at an angle or integrated over cos theta.
template <Scalar T>
struct AngularWeights {
  T u, l, f, i, a;

  static AngularWeights at(const T& cosine, const T& sine) {
    return {(1 + cosine * cosine) / 4, sine * sine / 2, cosine / 2, sine * cosine / 2, sine / 2};
  }
};

namespace detail {

template <Scalar T>
T sine_from(const T& cosine) {
  return portable::sqrt(T((1 - cosine) * (1 + cosine)));
}

template <Scalar T>
AngularWeights<T> weights_at(const T& cosine) {
  AngularWeights<T> weights = AngularWeights<T>::at(cosine, sine_from(cosine));
  // Along the beams the sine has no derivatives, but its square has.
  if constexpr (Differentiable<T>) weights.l = (1 - cosine) * (1 + cosine) / 2;
  return weights;
}

/// Compiled with the batch, so that no flag of the user's can give the two different bits.
AngularWeights<double> weights_at(const double& cosine);

/// x - sin x for 0 <= x <= pi, by its series where the difference would cancel.
template <Number T>
T arc_minus_sine(const T& x) {
  if constexpr (Real<T>) {
    if (x < 1) {
      T term = x * x * x / 6;
      T sum = term;
      // At x = 0 every term is zero, and still has a derivative.
      int least_power = 0;
      if constexpr (Differentiable<T>) least_power = ScalarAdapter<T>::derivative_order;
      for (int n = 4; n < least_power || abs(term) > epsilon<T>() * sum; n += 2) {
        term *= -x * x / (n * (n + 1));
        sum += term;
      }
      return sum;
    }
  }
  return x - portable::sin(x);
}

/// The integrals of the five functions, in forms that stay accurate on narrow intervals.
template <Number T>
AngularWeights<T> integrals_between(const T& low, const T& high) {
  if (certainly_equal(low, high)) return {};
  if (certainly_equal(low, -1) && certainly_equal(high, 1))
    return {T(2) / 3, T(2) / 3, T(0), T(0), pi<T>() / 4};
  const T width = high - low;
  const T sine_low = sine_from(low);
  const T sine_high = sine_from(high);
  const T sines = sine_low + sine_high;
  const T sine_squares = square(sine_low) + square(sine_high);
  const T mean_sine_squared = sine_squares / 2 + square(width) / 6;
  const T arc = 2 * portable::atan2(width, sines);
  return {width * (2 - mean_sine_squared) / 4, width * mean_sine_squared / 2,
          width * (high + low) / 4,
          width * (high + low) / sines * (sine_squares + sine_low * sine_high) / 6,
          (width * sines + arc_minus_sine(arc)) / 4};
}

/// The same, also for an end at +-1 that has derivatives, which its sine has not. The sliver by
/// which it moves is then added apart; the functions with a sine grow there as its power 3/2.
template <Number T>
AngularWeights<T> integrated_weights(const T& low, const T& high) {
  if constexpr (Differentiable<T>) {
    for (const int pole : {-1, 1}) {
      const T& end = pole < 0 ? low : high;
      if (end != pole || is_constant(end)) continue;
      const T outwards = pole * end - 1;
      if (!is_constant(square(outwards)))
        reject(pole < 0 ? "cos_min" : "cos_max", end,
               "there are no second derivatives by this end");
      AngularWeights<T> weights =
          pole < 0 ? integrated_weights(T(pole), high) : integrated_weights(low, T(pole));
      weights.u += outwards / 2;
      weights.f += pole * outwards / 2;
      return weights;
    }
  }
  return integrals_between(low, high);
}

}  // namespace detail

/// Where the quark goes: one value of cos theta, or an interval to integrate over.
template <Number T>
class Angles {
 public:
  static Angles at(const T& cos_theta) {
    detail::require_within_one("cos_theta", cos_theta);
    return {cos_theta, cos_theta, true, detail::weights_at(cos_theta)};
  }

  static Angles between(const T& cos_min, const T& cos_max) {
    detail::require_within_one("cos_min", cos_min);
    detail::require_within_one("cos_max", cos_max);
    if (certainly_at_most(cos_max, cos_min)) {
      detail::reject("cos_min", cos_min,
                     "must be below cos_max = " + detail::readable_text(cos_max));
    }
    return {cos_min, cos_max, false, detail::integrated_weights(cos_min, cos_max)};
  }

  static Angles all() { return between(T(-1), T(1)); }

  [[nodiscard]] bool is_point() const { return is_point_; }
  /// Both are cos theta for a point.
  [[nodiscard]] const T& cos_min() const { return low_; }
  [[nodiscard]] const T& cos_max() const { return high_; }
  [[nodiscard]] const AngularWeights<T>& weights() const { return weights_; }

  template <Number Other>
  [[nodiscard]] Angles<Other> as() const {
    return is_point_ ? Angles<Other>::at(convert<Other>(low_))
                     : Angles<Other>::between(convert<Other>(low_), convert<Other>(high_));
  }

 private:
  Angles(T low, T high, bool is_point, AngularWeights<T> weights)
      : low_(std::move(low)),
        high_(std::move(high)),
        is_point_(is_point),
        weights_(std::move(weights)) {}

  T low_;
  T high_;
  bool is_point_;
  AngularWeights<T> weights_;
};

}  // namespace ttspin
