// Elementary functions whose bits do not depend on the machine. The system's differ between C
// libraries and their versions, and GCC's square root of a quad does too. Those for double are
// within 2 units of the last place, and those for the other IEEE types are correctly rounded. Any
// other scalar keeps its own.
#pragma once

#include <functional>

#include "ttspin/numeric/unpacked.hpp"

namespace ttspin::detail::portable {

double log(double x) noexcept;
double log1p(double x) noexcept;
double exp(double x) noexcept;
double sin(double x) noexcept;
double cos(double x) noexcept;
double atan2(double y, double x) noexcept;

/// A ball of which every point rounds to `bits` bits as the function does, if it is finite.
Ball roundable(const std::function<Ball()>& function, long bits) noexcept;

template <class T>
concept SystemType = Real<T> && !Adapted<T> && (std::floating_point<T> || Binary128<T>);

template <Real T>
Ball quickly_as_ball(const T& x) {
  const std::optional<Unpacked> parts =
      !MpfrBacked<T> && certainly_less(T(0), x) ? unpacked(x) : std::nullopt;
  return parts ? exact_ball(*parts) : to_ball(x);
}

/// `function` takes balls and T. The type's own decides at zeros, infinities and poles, where
/// IEEE 754 fixes the result. Only atan2(x, second) has a second argument.
template <Real T, std::same_as<T>... Second, std::invocable<T, Second...> Function>
T correctly_rounded(const Function& function, const T& x, const Second&... second) {
  if (!(is_finite_number(x) && ... && is_finite_number(second)) || certainly_equal(x, 0))
    return function(x, second...);
  const Ball first = quickly_as_ball(x);
  const Ball value =
      roundable([&] { return function(first, to_ball(second)...); }, precision_bits<T>);
  return isfinite(value) ? from_ball<T>(value) : function(x, second...);
}

// NOLINTBEGIN(bugprone-macro-parentheses): these are names
#define TTSPIN_PORTABLE_FUNCTION(name, is_replaced)                                          \
  template <Scalar T, std::same_as<T>... Second>                                             \
  T name(const T& x, const Second&... second) {                                              \
    using ttspin::name;                                                                      \
    if constexpr (is_replaced) {                                                             \
      return correctly_rounded([](const auto&... at) { return name(at...); }, x, second...); \
    } else {                                                                                 \
      return name(x, second...);                                                             \
    }                                                                                        \
  }
// NOLINTEND(bugprone-macro-parentheses)

// IEEE 754 fixes the root of a built-in type. MPFR's logarithm has the same bits, but takes longer.
TTSPIN_PORTABLE_FUNCTION(sqrt, SystemType<T> && !std::floating_point<T>)
TTSPIN_PORTABLE_FUNCTION(log, SystemType<T> || MpfrBacked<T>)
TTSPIN_PORTABLE_FUNCTION(log1p, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(exp, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(sin, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(cos, SystemType<T>)
TTSPIN_PORTABLE_FUNCTION(atan2, SystemType<T>)
#undef TTSPIN_PORTABLE_FUNCTION

}  // namespace ttspin::detail::portable
