// Conversions between scalars, balls and text. None passes through a narrower type.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <ios>
#include <numbers>
#include <stdexcept>
#include <string>
#include <string_view>

#include "ttspin/numeric/ball.hpp"
#include "ttspin/numeric/decimal.hpp"
#include "ttspin/numeric/scalar.hpp"

namespace ttspin {

/// A scalar that can be compared and printed: a Real or a Ball.
template <class T>
concept Number = Real<T> || std::same_as<T, Ball>;

namespace detail {

template <class T>
concept MpfrBacked = requires(const T& x) {
  { x.backend().data() } -> std::convertible_to<mpfr_srcptr>;
};

template <class T>
concept Binary128 = Real<T> && Limits<T>::is_iec559 && Limits<T>::digits == 113 &&
                    sizeof(T) == 16 && std::endian::native == std::endian::little;

/// The midpoint in IEEE binary128, low word first, unless it is zero, subnormal or out of range.
std::optional<std::array<std::uint64_t, 2>> normal_binary128(const Ball& x) noexcept;

double nearest_double(const Decimal& x);
/// Every digit of a finite x.
Decimal exact_decimal(double x);
std::string shortest_text(double x);
std::string shortest_text(long double x);
/// For a message, as %.*g writes it. `digits` is at most 17.
std::string significant_text(double x, int digits);

template <Real T>
BinaryNumber binary_digits(const T& x) {
  constexpr int half_limb = limb_bits / 2;
  int exponent = 0;
  T rest = frexp(T(abs(x)), &exponent);
  BinaryNumber result{x < 0, exponent, {}};
  while (rest != 0) {
    std::uint64_t limb = 0;
    for (int half = 0; half < 2; ++half) {
      rest *= std::uint64_t{1} << half_limb;
      const auto whole = static_cast<std::uint64_t>(rest);
      rest -= whole;
      limb = limb << half_limb | whole;
    }
    result.limbs.insert(result.limbs.begin(), limb);
  }
  return result;
}

template <Real T>
T from_binary(const BinaryNumber& x) {
  static const T limb_unit = ldexp(T(1), -limb_bits);
  T sum(0);
  for (const std::uint64_t limb : x.limbs) sum = sum * limb_unit + T(limb);
  constexpr long reach = std::numeric_limits<int>::max() / 2;
  sum = ldexp(sum, static_cast<int>(std::clamp(x.exponent - limb_bits, -reach, reach)));
  return x.negative ? T(-sum) : sum;
}

}  // namespace detail

/// x exactly (a decimal type: at the working precision). NaN and infinity give no finite ball.
template <Number T>
Ball to_ball(const T& x) {
  static_assert(!Differentiable<T>, "this calculation uses balls, which would drop derivatives");
  if constexpr (std::same_as<T, Ball>) {
    return x;
  } else if constexpr (Adapted<T>) {
    return ScalarAdapter<T>::to_ball(x);
  } else if constexpr (std::same_as<T, double>) {
    return detail::exact_ball(x);
  } else if constexpr (detail::MpfrBacked<T>) {
    return detail::exact_ball(x.backend().data());
  } else {
    if (!isfinite(x)) return detail::exact_ball(static_cast<double>(x));
    if constexpr (detail::Limits<T>::radix == 2) {
      return detail::exact_ball(detail::binary_digits(x));
    } else {
      return Ball(Decimal(x.str(0, std::ios_base::scientific), std::numeric_limits<int>::max()));
    }
  }
}

/// The midpoint, rounded to nearest.
template <Number T>
T from_ball(const Ball& x) {
  if constexpr (std::same_as<T, Ball>) {
    return x;
  } else if constexpr (Adapted<T>) {
    return isfinite(x) ? ScalarAdapter<T>::from_ball(x) : detail::Limits<T>::quiet_NaN();
  } else if constexpr (std::same_as<T, double>) {
    return detail::midpoint_as_double(x);
  } else if constexpr (detail::MpfrBacked<T>) {
    T result;
    detail::store_midpoint(result.backend().data(), x);
    return result;
  } else {
    if (!isfinite(x)) return detail::Limits<T>::quiet_NaN();
    if constexpr (detail::Binary128<T>) {
      // Assembling the bits is several times faster than software arithmetic.
      if (const auto bits = detail::normal_binary128(x)) {
        T result;
        std::memcpy(static_cast<void*>(&result), bits->data(), sizeof result);
        return result;
      }
    }
    if constexpr (detail::Limits<T>::radix == 2) {
      return detail::from_binary<T>(detail::rounded_binary(x, precision_bits<T>));
    } else {
      return T(rounded_midpoint(x, detail::Limits<T>::max_digits10).text());
    }
  }
}

namespace detail {

/// The same as to_ball(), but it leaves any derivatives behind.
template <Number T>
Ball value_of(const T& x) {
  if constexpr (Differentiable<T>) {
    return ScalarAdapter<T>::to_ball(x);
  } else {
    return to_ball(x);
  }
}

/// certainly_equal(), but whatever the derivatives are.
template <Scalar T>
auto have_equal_values(const T& a, const std::type_identity_t<T>& b) {
  if constexpr (Differentiable<T>) {
    return a == b;
  } else {
    return certainly_equal(a, b);
  }
}

/// What `enclose` returns, rounded once and kept. Pass a lambda: each has its own type, and
/// with it its own store.
template <Scalar T, std::invocable Enclose>
T constant(Enclose enclose) {
  if constexpr (Real<T>) {
    static const T value = [&] {
      const WorkingPrecision scope(2 * precision_bits<T>);
      return from_ball<T>(enclose());
    }();
    return value;
  } else if constexpr (std::is_trivially_copyable_v<T>) {
    // Its size bounds its precision.
    static const T value = [&] {
      const WorkingPrecision scope(16 * sizeof(T));
      return T(enclose());
    }();
    return value;
  } else {
    return T(enclose());
  }
}

}  // namespace detail

/// x in another type, rounded once.
template <Number To, Number From>
To convert(const From& x) {
  if constexpr (std::same_as<To, From>) {
    return x;
  } else if constexpr (Real<From> && Real<To>) {
    const WorkingPrecision scope(precision_bits<From> + detail::guard_bits);
    return from_ball<To>(to_ball(x));
  } else {
    return from_ball<To>(to_ball(x));
  }
}

/// Reads a decimal, or a hexadecimal float such as 0x1.8p-3, exactly. Throws like Decimal.
Decimal exact_number(std::string_view text, long exponent_limit = Decimal::max_exponent);

/// The value of T nearest to a decimal; for Ball, an enclosure at the working precision.
template <Number T>
T from_decimal(const Decimal& x) {
  if constexpr (std::same_as<T, Ball>) {
    return Ball(x);
  } else if constexpr (std::same_as<T, double>) {
    return detail::nearest_double(x);
  } else {
    const WorkingPrecision scope(2 * precision_bits<T> + 4 * std::ssize(x.digits()));
    return from_ball<T>(Ball(x));
  }
}

template <Number T>
T from_decimal(std::string_view text) {
  return from_decimal<T>(Decimal(text));
}

/// Text that reads back as x exactly. A ball shows the first digits of its midpoint.
template <Number T>
std::string to_text(const T& x) {
  if constexpr (std::same_as<T, Ball>) {
    constexpr int digits_shown = 30;
    return isfinite(x) ? rounded_midpoint(x, digits_shown).short_text() : "nan";
  } else if constexpr (std::same_as<T, double> || std::same_as<T, long double>) {
    return detail::shortest_text(x);
  } else {
    if (!isfinite(x)) return isnan(x) ? "nan" : x < 0 ? "-inf" : "inf";
    const WorkingPrecision scope(precision_bits<T> + detail::guard_bits);
    return rounded_midpoint(detail::value_of(x), detail::Limits<T>::max_digits10).text();
  }
}

template <Scalar T>
T pi() {
  if constexpr (std::floating_point<T>) {
    return std::numbers::pi_v<T>;
  } else {
    return detail::constant<T>([] { return Ball::pi(); });
  }
}

namespace detail {

/// For messages: 0.1 rather than the 36 digits of its neighbour in quad.
template <Number T>
[[gnu::noinline]] std::string readable_text(const T& value) {
  if constexpr (Real<T> && (Adapted<T> || !std::floating_point<T>)) {
    if (isfinite(value)) return rounded_midpoint(value_of(value), Limits<T>::digits10).short_text();
  }
  return to_text(value);
}

/// NaN; for a ball, the one that no precision makes finite.
template <Number T>
T no_value() {
  if constexpr (Real<T>) {
    return detail::Limits<T>::quiet_NaN();
  } else {
    return Ball::undefined();
  }
}

/// Throws "name = value: cause" as a std::domain_error.
template <Number T>
[[noreturn, gnu::noinline]] void reject(std::string_view name, const T& value,
                                        std::string_view cause) {
  throw std::domain_error(std::string(name) + " = " + readable_text(value) + ": " +
                          std::string(cause));
}

/// isfinite(), without the calls that it takes for a quad in software.
template <Scalar T>
auto is_finite_number(const T& x) {
  if constexpr (Binary128<T>) {
    std::array<std::uint64_t, 2> words{};
    std::memcpy(words.data(), static_cast<const void*>(&x), sizeof x);
    return (~words[1] >> 48 & 0x7fff) != 0;
  } else {
    return isfinite(x);
  }
}

// A ball is refused only if all of it is out of range. Queries test their exact inputs first.

template <Number T>
void require_finite(std::string_view name, const T& value) {
  if (!is_finite_number(value)) reject(name, value, "not a finite number");
}

template <Number T>
void require_positive(std::string_view name, const T& value) {
  require_finite(name, value);
  if (certainly_at_most(value, 0)) reject(name, value, "must be positive");
}

template <Number T>
void require_non_negative(std::string_view name, const T& value) {
  require_finite(name, value);
  if (certainly_less(value, 0)) reject(name, value, "must not be negative");
}

template <Number T>
void require_within_one(std::string_view name, const T& value) {
  require_finite(name, value);
  if (certainly_less(T(1), abs(value))) reject(name, value, "must lie between -1 and 1");
}

}  // namespace detail
}  // namespace ttspin

#include "ttspin/numeric/adapted_functions.hpp"
