// Elementary functions whose bits do not depend on the machine. The system's differ between C
// libraries and their versions, and GCC's square root of a quad does too. Those for double are
// within 2 units of the last place, and those for the other IEEE types are correctly rounded. Any
// other scalar keeps its own.
#pragma once

#include "ttspin/numeric/unpacked.hpp"

namespace ttspin::detail::portable {

double log(double x) noexcept;
double log1p(double x) noexcept;
double exp(double x) noexcept;
double sin(double x) noexcept;
double cos(double x) noexcept;
double atan2(double y, double x) noexcept;

enum class Elementary { sqrt, log, log1p, exp, sin, cos, atan2 };

/// A ball of which every point rounds to `bits` bits as the function does, if it is finite.
/// Only atan2(x, second) has a second argument.
Ball roundable(Elementary function, const Ball& x, const Ball& second, long bits) noexcept;

template <class T>
concept SystemType = Real<T> && !Adapted<T> && (std::floating_point<T> || is_binary128<T>);

template <Real T>
Ball quickly_as_ball(const T& x) {
  const std::optional<Unpacked> parts =
      !MpfrBacked<T> && certainly_less(T(0), x) ? unpacked(x) : std::nullopt;
  return parts ? exact_ball(*parts) : to_ball(x);
}

/// The type's `own` function decides at zeros, infinities and poles, where IEEE 754 fixes the
/// result.
template <Real T, std::invocable Own>
T correctly_rounded(Elementary function, const T& x, const T& second, const Own& own) {
  if (!is_finite_number(x) || !is_finite_number(second) || certainly_equal(x, 0)) return own();
  const Ball value =
      roundable(function, quickly_as_ball(x),
                function == Elementary::atan2 ? to_ball(second) : Ball(), precision_bits<T>);
  return isfinite(value) ? from_ball<T>(value) : own();
}

// NOLINTBEGIN(bugprone-macro-parentheses): these are names
#define TTSPIN_PORTABLE_FUNCTION(name, is_replaced)                              \
  template <Scalar T>                                                            \
  T name(const T& x) {                                                           \
    using ttspin::name;                                                          \
    if constexpr (is_replaced) {                                                 \
      return correctly_rounded(Elementary::name, x, x, [&] { return name(x); }); \
    } else {                                                                     \
      return name(x);                                                            \
    }                                                                            \
  }
// NOLINTEND(bugprone-macro-parentheses)

// IEEE 754 fixes the root of a built-in type. MPFR's logarithm has the same bits, but takes longer.
TTSPIN_PORTABLE_FUNCTION(sqrt, SystemType<T> && !std::floating_point<T>)
TTSPIN_PORTABLE_FUNCTION(log, SystemType<T> || MpfrBacked<T>)
TTSPIN_PORTABLE_FUNCTION(log1p, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(exp, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(sin, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(cos, SystemType<T>)
#undef TTSPIN_PORTABLE_FUNCTION

template <Scalar T>
T atan2(const T& y, const T& x) {
  using ttspin::atan2;
  if constexpr (SystemType<T>) {
    return correctly_rounded(Elementary::atan2, y, x, [&] { return atan2(y, x); });
  } else {
    return atan2(y, x);
  }
}

}  // namespace ttspin::detail::portable
