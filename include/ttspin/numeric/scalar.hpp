#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <string_view>
#include <type_traits>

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

/// A floating-point type of fixed precision: built in, or from Boost.Multiprecision.
template <class T>
concept Real = Scalar<T> && std::numeric_limits<T>::is_specialized;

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

template <Real T>
T epsilon() {
  return std::numeric_limits<T>::epsilon();
}

/// The length of the significand in bits, rounded up for decimal types.
template <Real T>
inline constexpr long precision_bits =
    std::numeric_limits<T>::radix == 2 ? std::numeric_limits<T>::digits
                                       : std::numeric_limits<T>::max_digits10 * 10L / 3 + 1;

template <Scalar T>
T square(const T& x) {
  return x * x;
}

// The rest mirror functions of Ball, so that one template serves both.

template <Real T>
bool certainly_equal(const T& a, const std::type_identity_t<T>& b) {
  return a == b;
}

template <Real T>
bool certainly_less(const T& a, const std::type_identity_t<T>& b) {
  return a < b;
}

template <Real T>
bool certainly_at_most(const T& a, const std::type_identity_t<T>& b) {
  return a <= b;
}

template <Real T>
T if_less(const T& a, const T& b, const T& less, const T& otherwise) {
  return a < b ? less : otherwise;
}

/// Both pass a NaN on, so that a search for the worst error cannot lose it.
template <Real T>
T smaller(const T& a, const T& b) {
  return isnan(b) || b < a ? b : a;
}

template <Real T>
T larger(const T& a, const T& b) {
  return isnan(b) || a < b ? b : a;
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
