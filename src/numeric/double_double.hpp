// An unevaluated sum of two doubles, for the steps of a calculation in double that cancel.
// QD's dd_real is not used, because it would become a dependency of every program, and its
// results depend on how it was configured. The algorithms are those that Joldes, Muller and
// Popescu bound in "Tight and rigorous error bounds for basic building blocks of double-word
// arithmetic" (2017): with u = 2^-53, 3 u^2 for a sum, 5 u^2 for a product, 15 u^2 for a quotient.
#pragma once

#include <cmath>
#include <concepts>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

struct DoubleDouble {
  double high = 0;
  double low = 0;

  DoubleDouble() = default;
  constexpr DoubleDouble(double head, double tail) : high(head), low(tail) {}
  DoubleDouble(int x) : high(x) {}  // NOLINT(google-explicit-constructor): formulas write 1 - x
  explicit DoubleDouble(double x) : high(x) {}
  /// Exact for up to 106 bits, within the range of double.
  explicit DoubleDouble(long double x)
      : high(static_cast<double>(x)), low(static_cast<double>(x - high)) {}
  explicit DoubleDouble(const Ball& x)
      : high(from_ball<double>(x)), low(from_ball<double>(x - to_ball(high))) {}

  explicit operator double() const { return high; }
  explicit operator long double() const { return static_cast<long double>(high) + low; }
  [[nodiscard]] Ball as_ball() const { return to_ball(high) + to_ball(low); }

  static DoubleDouble exact_sum(double a, double b) {
    const double sum = a + b;
    const double share = sum - a;
    return {sum, (a - (sum - share)) + (b - share)};
  }

  /// The same if |a| >= |b|.
  static DoubleDouble ordered_sum(double a, double b) {
    const double sum = a + b;
    return {sum, b - (sum - a)};
  }

  static DoubleDouble exact_product(double a, double b) {
    const double product = a * b;
    return {product, std::fma(a, b, -product)};
  }

  friend DoubleDouble operator-(DoubleDouble x) { return {-x.high, -x.low}; }
  friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
  DoubleDouble& operator+=(DoubleDouble other) { return *this = *this + other; }

  friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const DoubleDouble highs = exact_sum(a.high, b.high);
    const DoubleDouble lows = exact_sum(a.low, b.low);
    const DoubleDouble rough = ordered_sum(highs.high, highs.low + lows.high);
    return ordered_sum(rough.high, rough.low + lows.low);
  }

  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const DoubleDouble head = exact_product(a.high, b.high);
    return ordered_sum(head.high,
                       head.low + std::fma(a.low, b.high, std::fma(a.high, b.low, a.low * b.low)));
  }

  friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
    const double quotient = a.high / b.high;
    const DoubleDouble head = exact_product(b.high, quotient);
    const DoubleDouble product = ordered_sum(head.high, std::fma(b.low, quotient, head.low));
    return ordered_sum(quotient, ((a.high - product.high) + (a.low - product.low)) / b.high);
  }

  /// One Newton step, within 4 u^2.
  friend DoubleDouble sqrt(DoubleDouble x) {
    if (x.high == 0) return {};
    const double root = std::sqrt(x.high);
    return ordered_sum(root, (std::fma(-root, root, x.high) + x.low) / (2 * root));
  }

  friend DoubleDouble abs(DoubleDouble x) { return x.high < 0 ? -x : x; }
  friend DoubleDouble midpoint(DoubleDouble x) { return x; }
  friend bool certainly_equal(DoubleDouble a, DoubleDouble b) {
    return a.high == b.high && a.low == b.low;
  }
  friend bool certainly_less(DoubleDouble a, DoubleDouble b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
  }
};

/// Runs `work`, compiled a second time for processors with a fused multiply-add. The bits are the
/// same, since std::fma is exact either way.
template <std::invocable Work>
auto with_fast_fma(const Work& work) {
#if defined(__x86_64__) && !defined(__FMA__)
  struct Fused {
    [[gnu::target("fma"), gnu::flatten]] static auto run(const Work& work) { return work(); }
  };
  static const bool has_fma = __builtin_cpu_supports("fma");
  if (has_fma) return Fused::run(work);
#endif
  return work();
}

}  // namespace ttspin::detail
