#pragma once

#include <mpfr.h>

#include <array>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin {

/// Sets the precision, in bits, of this thread's Ball arithmetic until the end of the scope.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(long bits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

  /// The current precision; 128 outside any scope.
  static long bits() noexcept;

 private:
  long outer_bits_;
};

/// An interval, midpoint +- radius, that is proven to hold the exact result (Arb's arb_t).
/// Two balls may be too close to be compared, so !certainly_less(a, b) says nothing about them.
class Ball {
 public:
  Ball() noexcept = default;
  template <std::integral Integer>
  Ball(Integer value) noexcept {  // NOLINT(google-explicit-constructor): formulas write 1 - x
    assign(static_cast<long>(value));
  }
  explicit Ball(const Decimal& value);
  Ball(const Ball& other) noexcept;
  Ball(Ball&& other) noexcept { storage_.swap(other.storage_); }
  Ball& operator=(const Ball& other) noexcept;
  Ball& operator=(Ball&& other) noexcept {
    storage_.swap(other.storage_);
    return *this;
  }
  ~Ball();

  static Ball pi() noexcept;
  /// Any number or none: what is left when the precision or the work has run out.
  static Ball unknown() noexcept;
  /// No number at any precision, such as 1 / 0. All that is computed from it is undefined too.
  static Ball undefined() noexcept;

  Ball& operator+=(const Ball& other) noexcept;
  Ball& operator-=(const Ball& other) noexcept;
  Ball& operator*=(const Ball& other) noexcept;
  Ball& operator/=(const Ball& other) noexcept;

  [[nodiscard]] bool is_undefined() const noexcept;
  [[nodiscard]] bool is_exact() const noexcept;
  [[nodiscard]] bool contains_zero() const noexcept;
  [[nodiscard]] bool overlaps(const Ball& other) const noexcept;
  [[nodiscard]] Ball radius() const noexcept;
  /// An exact number that is at least the absolute value of every point.
  [[nodiscard]] Ball magnitude_bound() const noexcept;
  /// log2(|midpoint| / radius), rounded down; huge for an exact number, zero included.
  [[nodiscard]] long accurate_bits() const noexcept;
  /// The e with 2^(e-1) <= |midpoint| < 2^e; hugely negative for zero.
  [[nodiscard]] long binary_exponent() const noexcept;

 private:
  void assign(long value) noexcept;

  // Arb's headers define macros such as `ulong`, so only its layout is visible here.
  std::array<std::uint64_t, 6> storage_{};
};

Ball operator-(const Ball& x) noexcept;
Ball operator+(const Ball& a, const Ball& b) noexcept;
Ball operator-(const Ball& a, const Ball& b) noexcept;
Ball operator*(const Ball& a, const Ball& b) noexcept;
Ball operator/(const Ball& a, const Ball& b) noexcept;

// True only if the relation holds for every pair of points.
bool certainly_equal(const Ball& a, const Ball& b) noexcept;
bool certainly_less(const Ball& a, const Ball& b) noexcept;
bool certainly_at_most(const Ball& a, const Ball& b) noexcept;

/// `less` if a < b and `otherwise` if not; a ball that holds both if that is undecided.
Ball if_less(const Ball& a, const Ball& b, const Ball& less, const Ball& otherwise) noexcept;

// These mean "certainly" too, which `else` and `!` make easy to forget. The library is built with
// the macro, so that none of its proofs can use them; define it in yours for the same.
#ifndef TTSPIN_NO_BALL_OPERATORS
inline bool operator==(const Ball& a, const Ball& b) noexcept { return certainly_equal(a, b); }
inline bool operator<(const Ball& a, const Ball& b) noexcept { return certainly_less(a, b); }
inline bool operator<=(const Ball& a, const Ball& b) noexcept { return certainly_at_most(a, b); }
inline bool operator!=(const Ball& a, const Ball& b) noexcept { return a < b || b < a; }
inline bool operator>(const Ball& a, const Ball& b) noexcept { return b < a; }
inline bool operator>=(const Ball& a, const Ball& b) noexcept { return b <= a; }
#endif

bool isfinite(const Ball& x) noexcept;
Ball abs(const Ball& x) noexcept;
/// The root of the non-negative part, so that a ball around an exact zero stays finite.
Ball sqrt(const Ball& x) noexcept;
Ball log(const Ball& x) noexcept;
Ball log1p(const Ball& x) noexcept;
Ball exp(const Ball& x) noexcept;
Ball sin(const Ball& x) noexcept;
Ball cos(const Ball& x) noexcept;
Ball asin(const Ball& x) noexcept;
Ball atan2(const Ball& y, const Ball& x) noexcept;
Ball ldexp(const Ball& x, long exponent) noexcept;
Ball smaller(const Ball& a, const Ball& b) noexcept;
Ball larger(const Ball& a, const Ball& b) noexcept;
Ball midpoint(const Ball& x) noexcept;
/// x with its radius grown by |error|.
Ball widened(const Ball& x, const Ball& error) noexcept;
/// Re Li2, by Arb.
Ball dilog(const Ball& x) noexcept;

/// The rounding to `digits` significant digits that all points share, if they share one.
std::optional<Decimal> common_rounding(const Ball& x, int digits);
/// The midpoint of a finite ball, rounded to `digits` significant digits.
Decimal rounded_midpoint(const Ball& x, int digits);

namespace detail {

/// Extra bits that make a second rounding harmless.
inline constexpr long guard_bits = 24;
inline constexpr int limb_bits = 64;

/// Sum of a[i] * b[i].
Ball dot(std::span<const Ball> a, std::span<const Ball> b) noexcept;

/// The nodes of Arb's Gauss-Legendre rule on [-1, 1] and their weights, at the working precision.
std::vector<std::pair<Ball, Ball>> gauss_legendre_rule(long count);

/// +-0.limbs x 2^exponent, least significant limb first; no limbs for zero.
struct BinaryNumber {
  bool negative = false;
  long exponent = 0;
  std::vector<std::uint64_t> limbs;
};

BinaryNumber rounded_binary(const Ball& x, long bits);
Ball exact_ball(const BinaryNumber& x) noexcept;
Ball exact_ball(double x) noexcept;
Ball exact_ball(mpfr_srcptr x) noexcept;
double midpoint_as_double(const Ball& x) noexcept;
void store_midpoint(mpfr_ptr target, const Ball& x) noexcept;

}  // namespace detail
}  // namespace ttspin
