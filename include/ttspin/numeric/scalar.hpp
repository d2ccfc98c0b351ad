#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <type_traits>

#include "ttspin/numeric/standard.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__ > 0
#error ttspin cannot keep its promises under -Ofast, -ffast-math, -ffinite-math-only or \
-fassociative-math: they remove its tests for NaN and reorder its sums. Add -fno-fast-math for \
this file, or use the C interface <ttspin/ttspin.h>, which works under any flags.
#endif

namespace ttspin {

/// What the formulas need: a field with integer constants. Balls and power series qualify.
template <class T>
concept Scalar = !std::integral<T> && std::is_copy_constructible_v<T> && requires(const T& a) {
  T(1);
  T(-a + a * a - a / a);
};

/// Specialise this to add a binary floating-point type of your own (docs/scalars.md).
template <class T>
struct ScalarAdapter {};

template <class T>
concept Adapted = requires {
  ScalarAdapter<T>::digits;
};

/// A number together with its derivatives.
template <class T>
concept Differentiable = Adapted<T> && requires {
  ScalarAdapter<T>::derivative_order;
};

/// A floating-point type of fixed precision: built in, from Boost.Multiprecision, or adapted.
template <class T>
concept Real = Scalar<T> &&(Adapted<T> || std::numeric_limits<T>::is_specialized);

namespace detail {

template <class T>
struct Limits : std::numeric_limits<T> {};

template <Adapted T>
struct Limits<T> {
  static constexpr bool is_iec559 = false;
  static constexpr int radix = 2;
  static constexpr int digits = ScalarAdapter<T>::digits;
  static constexpr int min_exponent = ScalarAdapter<T>::min_exponent;
  static constexpr int digits10 = (digits - 1) * 301 / 1000;
  static constexpr int max_digits10 = digits10 + 3;
  static T epsilon() { return T(std::ldexp(1.0, 1 - digits)); }
  static T quiet_NaN() { return T(std::numeric_limits<double>::quiet_NaN()); }
  static T infinity() { return T(std::numeric_limits<double>::infinity()); }
};

// Sums of products, which a scalar may overload to do in one step.

template <Scalar P, Scalar T>
[[gnu::always_inline]] inline T dot2(const P& a, const T& x, const P& b, const T& y) {
  return a * x + b * y;
}

template <Scalar T>
[[gnu::always_inline]] inline T cross2(const T& a, const T& x, const T& b, const T& y) {
  return a * x - b * y;
}

template <Scalar P, Scalar T>
[[gnu::always_inline]] inline T dot3(const P& a, const T& x, const P& b, const T& y, const P& c,
                                     const T& z) {
  return a * x + b * y + c * z;
}

/// Boost's quad classifies both numbers before it compares them. What it wraps needs no such help.
template <Real T>
const auto& comparable(const T& x) {
  if constexpr (Limits<T>::is_iec559 && requires { x.backend().value() < 0; }) {
    return x.backend().value();
  } else {
    return x;
  }
}

/// Whether x has no derivative but zero.
template <Real T>
bool is_constant(const T& x) {
  if constexpr (requires { ScalarAdapter<T>::is_constant(x); }) {
    return ScalarAdapter<T>::is_constant(x);
  } else {
    return true;
  }
}

}  // namespace detail

/// Built-in arguments find these by ordinary lookup, all others by argument-dependent lookup.
using std::abs;
using std::asin;
using std::atan2;
using std::cos;
using std::exp;
using std::frexp;
using std::isfinite;
using std::isnan;
using std::ldexp;
using std::log;
using std::log1p;
using std::sin;
using std::sqrt;

// For those that an adapted type lacks; adapted_functions.hpp takes them from balls.
// clang-format off
template <Adapted T> T abs(const T& x);
template <Adapted T> T asin(const T& x);
template <Adapted T> requires(!Differentiable<T>) T atan2(const T& y, const T& x);
template <Adapted T> T cos(const T& x);
template <Adapted T> T exp(const T& x);
template <Adapted T> bool isfinite(const T& x);
template <Adapted T> bool isnan(const T& x);
template <Adapted T> T ldexp(const T& x, int exponent);
template <Adapted T> T log(const T& x);
template <Adapted T> T log1p(const T& x);
template <Adapted T> T sin(const T& x);
template <Adapted T> T sqrt(const T& x);
// clang-format on

template <Real T>
T epsilon() {
  return detail::Limits<T>::epsilon();
}

/// The length of the significand in bits, rounded up for decimal types.
template <Real T>
inline constexpr long precision_bits =
    detail::Limits<T>::radix == 2 ? detail::Limits<T>::digits
                                  : detail::Limits<T>::max_digits10 * 10L / 3 + 1;

template <Scalar T>
T square(const T& x) {
  return x * x;
}

// The rest mirror functions of Ball, so that one template serves both.

/// The derivatives must be equal too, or a shortcut for equal numbers would drop their difference.
template <Real T>
bool certainly_equal(const T& a, const std::type_identity_t<T>& b) {
  if constexpr (Differentiable<T>) {
    return a == b && detail::is_constant(T(a - b));
  } else {
    return detail::comparable(a) == detail::comparable(b);
  }
}

template <Real T>
bool certainly_less(const T& a, const std::type_identity_t<T>& b) {
  return detail::comparable(a) < detail::comparable(b);
}

template <Real T>
bool certainly_at_most(const T& a, const std::type_identity_t<T>& b) {
  return detail::comparable(a) <= detail::comparable(b);
}

template <Real T>
T if_less(const T& a, const T& b, const T& less, const T& otherwise) {
  return a < b ? less : otherwise;
}

/// Both pass a NaN on, so that a search for the worst error cannot lose it. At a tie both give a,
/// with its derivatives.
template <Real T>
T smaller(const T& a, const T& b) {
  return !certainly_at_most(a, b) && (certainly_less(b, a) || isnan(b)) ? b : a;
}

template <Real T>
T larger(const T& a, const T& b) {
  return !certainly_at_most(b, a) && (certainly_less(a, b) || isnan(b)) ? b : a;
}

template <Real T>
T midpoint(const T& x) {
  return x;
}

template <Real T>
T widened(const T& x, const T& /*error*/) {
  return x;
}

}  // namespace ttspin
