#pragma once

#include <concepts>
#include <vector>

#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

/// A truncated series, the sum of c[k][j] t^k ln^j t, with balls as coefficients. Running the
/// formulas on this scalar expands them. Each coefficient is an enclosure.
class LogSeries {
 public:
  LogSeries() = default;
  explicit LogSeries(const Ball& constant);
  template <std::integral Integer>
  LogSeries(Integer constant)  // NOLINT(google-explicit-constructor): formulas write 1 - x
      : LogSeries(Ball(constant)) {}

  /// t + O(t^order).
  static LogSeries variable(int order);

  /// The lowest power of t present; order() if there is none.
  [[nodiscard]] int leading_power() const { return lowest_; }
  /// The lowest power of t that is not known.
  [[nodiscard]] int order() const { return order_; }
  /// One more than the highest power of ln t.
  [[nodiscard]] int log_count() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] Ball coefficient(int power, int log_power) const;

  /// Without the coefficients that have cancelled to half of the working precision. That is no
  /// proof that they vanish, so it serves tables and never proven digits.
  [[nodiscard]] LogSeries without_cancelled_terms() const;

  LogSeries& operator+=(const LogSeries& other) { return *this = *this + other; }
  LogSeries& operator*=(const LogSeries& other) { return *this = *this * other; }
  LogSeries& operator/=(const LogSeries& other) { return *this = *this / other; }

  friend LogSeries operator+(const LogSeries& a, const LogSeries& b);
  friend LogSeries operator*(const LogSeries& a, const LogSeries& b);
  friend LogSeries operator/(const LogSeries& a, const LogSeries& b) { return a * b.inverse(); }
  friend LogSeries operator-(const LogSeries& x) { return -1 * x; }
  friend LogSeries operator-(const LogSeries& a, const LogSeries& b) { return a + -b; }

  // These, and a divisor, need a series without logarithms whose leading coefficient is
  // certainly not zero. log() takes the absolute value.
  friend LogSeries sqrt(const LogSeries& x);
  friend LogSeries log(const LogSeries& x);
  friend LogSeries dilog(const LogSeries& x);

 private:
  using Row = std::vector<Ball>;
  /// The order of a constant, which is exact.
  static constexpr int unbounded = 1 << 24;

  LogSeries(int lowest, int order, int log_count);
  [[nodiscard]] bool is_constant() const { return order_ == unbounded; }
  [[nodiscard]] const Row& plain_row() const;
  [[nodiscard]] LogSeries trimmed() &&;
  [[nodiscard]] LogSeries inverse() const;
  /// t x' / x.
  [[nodiscard]] LogSeries logarithmic_derivative() const;
  /// The integral over dt / t, with no constant term.
  [[nodiscard]] LogSeries integral() const;

  int lowest_ = unbounded;
  int order_ = unbounded;
  /// rows_[j][k] multiplies t^(lowest_ + k) ln^j t.
  std::vector<Row> rows_;
};

}  // namespace ttspin::detail
