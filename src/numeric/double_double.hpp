// An unevaluated sum of two doubles, for the steps of a calculation in double that cancel.
// QD's dd_real is not used, because it has no SIMD lanes, would become a dependency of every
// program, and gives results that depend on how it was configured. The algorithms follow
// Joldes, Muller and Popescu, "Tight and rigorous error bounds for basic building blocks of
// double-word arithmetic" (2017). With u = 2^-53 a product is within 6 u^2 and a quotient within
// 15 u^2. A sum is within a few u^2 of its larger term, which is all that rounded terms can give.
#pragma once

#include <cmath>
#include <concepts>

#include "numeric/masks.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

using std::fma;

/// T is double, or SIMD lanes of doubles.
template <Scalar T>
struct DoubleWord {
  static constexpr bool is_single = std::same_as<T, double>;

  T high{};
  T low{};

  DoubleWord() = default;
  constexpr DoubleWord(const T& head, const T& tail) : high(head), low(tail) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas write 1 - x
  DoubleWord(std::same_as<int> auto x) : high(x) {}
  explicit DoubleWord(const T& x) : high(x) {}
  /// The same in every lane.
  template <std::same_as<double> Single>
  explicit DoubleWord(const DoubleWord<Single>& x) : high(x.high), low(x.low) {}
  explicit DoubleWord(const std::same_as<Ball> auto& x)
      : high(from_ball<double>(x)), low(from_ball<double>(x - to_ball(from_ball<double>(x)))) {}

  explicit operator T() const { return is_single ? high : T(high + low); }
  [[nodiscard]] Ball as_ball() const { return to_ball(high) + to_ball(low); }

  static DoubleWord exact_sum(const T& a, const T& b) {
    const T sum = a + b;
    const T share = sum - a;
    return {sum, (a - (sum - share)) + (b - share)};
  }

  /// The same if |a| >= |b|.
  static DoubleWord ordered_sum(const T& a, const T& b) {
    const T sum = a + b;
    return {sum, b - (sum - a)};
  }

  static DoubleWord exact_product(const T& a, const T& b) {
    const T product = a * b;
    return {product, fma(a, b, -product)};
  }

  /// For a correction of a few ulp. Lanes leave it to the next sum, which saves them a third of
  /// their time; so their `high` is only within a few ulp, and a cast rounds.
  static DoubleWord corrected(const T& rough, const T& correction) {
    return is_single ? ordered_sum(rough, correction) : DoubleWord(rough, correction);
  }

  friend DoubleWord operator-(const DoubleWord& x) { return {-x.high, -x.low}; }
  DoubleWord& operator+=(const DoubleWord& other) { return *this = *this + other; }

  friend DoubleWord operator+(const DoubleWord& a, const DoubleWord& b) {
    const DoubleWord highs = exact_sum(a.high, b.high);
    return ordered_sum(highs.high, highs.low + (a.low + b.low));
  }

  friend DoubleWord operator-(const DoubleWord& a, const DoubleWord& b) {
    const T difference = a.high - b.high;
    const T share = difference - a.high;
    return ordered_sum(difference,
                       ((a.high - (difference - share)) - (b.high + share)) + (a.low - b.low));
  }

  friend DoubleWord operator*(const DoubleWord& a, const DoubleWord& b) {
    const DoubleWord head = exact_product(a.high, b.high);
    return corrected(head.high, fma(a.low, b.high, fma(a.high, b.low, head.low)));
  }

  friend DoubleWord operator/(const DoubleWord& a, const DoubleWord& b) {
    const T quotient = a.high / b.high;
    const T rest = fma(-quotient, b.high, a.high) + fma(-quotient, b.low, a.low);
    return corrected(quotient, rest / b.high);
  }

  /// One Newton step, within 4 u^2.
  friend DoubleWord sqrt(const DoubleWord& x) {
    const T root = sqrt(x.high);
    const T twice = where(certainly_equal(root, T(0)), T(1), T(root + root));
    return corrected(root, (fma(-root, root, x.high) + x.low) / twice);
  }

  friend DoubleWord where(const decltype(T() < T())& mask, const DoubleWord& chosen,
                          const DoubleWord& otherwise) {
    return {where(mask, chosen.high, otherwise.high), where(mask, chosen.low, otherwise.low)};
  }

  friend DoubleWord abs(const DoubleWord& x) { return where(x.high < 0, -x, x); }
  friend DoubleWord midpoint(const DoubleWord& x) { return x; }
  friend auto certainly_equal(const DoubleWord& a, const DoubleWord& b) {
    return certainly_equal(a.high, b.high) && certainly_equal(a.low, b.low);
  }
  friend auto certainly_less(const DoubleWord& a, const DoubleWord& b) {
    return a.high < b.high || (certainly_equal(a.high, b.high) && a.low < b.low);
  }
};

using DoubleDouble = DoubleWord<double>;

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
