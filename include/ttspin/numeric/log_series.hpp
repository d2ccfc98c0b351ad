#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

/// A series with a proven remainder: for 0 < t <= 1, the function
///     sum over j of ln^j t (sum over k < order of c[k][j] t^k + r[j](t) t^order).
/// Each c is a number within a ball. Of each r only a bound on its size is known. Running the
/// formulas on this scalar expands them. A result without logarithms holds for -1 <= t < 0 too.
class LogSeries {
 public:
  LogSeries() = default;
  explicit LogSeries(const Ball& constant);
  template <std::integral Integer>
  LogSeries(Integer constant)  // NOLINT(google-explicit-constructor): formulas write 1 - x
      : LogSeries(Ball(constant)) {}

  /// t. What is computed from it keeps the powers below `order`.
  static LogSeries variable(int order);

  /// The lowest power of t present; order() if there is none.
  [[nodiscard]] int leading_power() const { return lowest_; }
  /// The lowest power of t that is not known.
  [[nodiscard]] int order() const { return order_; }
  /// One more than the highest power of ln t.
  [[nodiscard]] int log_count() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] Ball coefficient(int power, int log_power) const;

  /// The terms with this logarithm from t^power on, the remainder included, are at most this times
  /// |t^power ln^j t|. It is not finite if a divisor on the way may vanish for some |t| <= 1.
  [[nodiscard]] Ball size_from(int power, int log_power) const;

  /// An enclosure of the function, for 0 < t <= 1.
  [[nodiscard]] Ball at(const Ball& t) const;

  /// Without the terms for which vanishes(power, log_power), as the caller has proven.
  [[nodiscard]] LogSeries without(const std::function<bool(int, int)>& vanishes) const;

  LogSeries& operator+=(const LogSeries& other) { return *this = *this + other; }
  LogSeries& operator*=(const LogSeries& other) { return *this = *this * other; }
  LogSeries& operator/=(const LogSeries& other) { return *this = *this / other; }

  friend LogSeries operator+(const LogSeries& a, const LogSeries& b);
  friend LogSeries operator*(const LogSeries& a, const LogSeries& b);
  friend LogSeries operator/(const LogSeries& a, const LogSeries& b) { return a * b.inverse(); }
  friend LogSeries operator-(const LogSeries& x) { return -1 * x; }
  friend LogSeries operator-(const LogSeries& a, const LogSeries& b) { return a + -b; }

  // These, and a divisor, need a series without logarithms whose leading coefficient is
  // certainly not zero. sqrt() needs it to stand at t^0, and log() takes the absolute value.
  friend LogSeries sqrt(const LogSeries& x);
  friend LogSeries log(const LogSeries& x);
  friend LogSeries dilog(const LogSeries& x);

 private:
  /// What multiplies one power of the logarithm.
  struct Row {
    /// From t^lowest_ on.
    std::vector<Ball> terms;
    /// At least |r|.
    Ball rest;
  };

  /// The order of a constant, which is exact.
  static constexpr int unbounded = 1 << 24;

  LogSeries(int lowest, int order, int log_count);
  [[nodiscard]] bool is_constant() const { return order_ == unbounded; }
  [[nodiscard]] const Row& plain_row() const;
  /// At most |x / t^lowest_|; not finite unless that is certainly positive.
  [[nodiscard]] Ball least_size() const;
  /// The rest of the product of two rows, if `count` of its terms are kept.
  static Ball rest_of_product(const Row& a, const Row& b, std::size_t count);
  [[nodiscard]] LogSeries trimmed() &&;
  [[nodiscard]] LogSeries inverse() const;
  /// The integral over dt / t, with no constant term.
  [[nodiscard]] LogSeries integral() const;
  /// F(x) less its constant term, from slope = F'(x).
  [[nodiscard]] LogSeries through_slope(const LogSeries& slope) const;

  int lowest_ = unbounded;
  int order_ = unbounded;
  std::vector<Row> rows_;
};

}  // namespace ttspin::detail
