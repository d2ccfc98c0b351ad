#include "ttspin/numeric/log_series.hpp"

#include <algorithm>
#include <stdexcept>

#include "ttspin/numeric/scalar.hpp"

namespace ttspin::detail {
namespace {

bool is_zero(const Ball& x) { return certainly_equal(x, 0); }

/// The sum of a[i] b[k - i] over first <= i <= last.
Ball convolution(const std::vector<Ball>& a, const std::vector<Ball>& b, int k, int first,
                 int last) {
  Ball sum;
  for (int i = first; i <= last; ++i) {
    if (is_zero(a[i])) continue;
    sum += a[i] * b[k - i];
  }
  return sum;
}

}  // namespace

LogSeries::LogSeries(const Ball& constant) {
  if (is_zero(constant)) return;
  lowest_ = 0;
  rows_ = {{constant}};
}

LogSeries::LogSeries(int lowest, int order, int log_count)
    : lowest_(std::min(lowest, order)), order_(order), rows_(log_count, Row(order - lowest_)) {}

LogSeries LogSeries::variable(int order) {
  LogSeries t(1, order, 1);
  t.rows_[0].at(0) = 1;
  return t;
}

Ball LogSeries::coefficient(int power, int log_power) const {
  if (power >= order_) throw std::logic_error("coefficient beyond the order of a series");
  if (log_power >= log_count() || power < lowest_) return 0;
  const Row& row = rows_[log_power];
  return power - lowest_ < std::ssize(row) ? row[power - lowest_] : 0;
}

const LogSeries::Row& LogSeries::plain_row() const {
  if (log_count() != 1) throw std::logic_error("a series must be non-zero and free of logarithms");
  if (rows_[0].empty() || rows_[0][0].contains_zero())
    throw std::logic_error("the leading term of a series is undecided");
  return rows_[0];
}

LogSeries LogSeries::trimmed() && {
  while (!rows_.empty() && std::ranges::all_of(rows_.back(), is_zero)) rows_.pop_back();
  auto leading_zeros = static_cast<std::ptrdiff_t>(order_) - lowest_;
  for (Row& row : rows_) {
    leading_zeros = std::min(leading_zeros, std::ranges::find_if_not(row, is_zero) - row.begin());
  }
  for (Row& row : rows_) row.erase(row.begin(), row.begin() + leading_zeros);
  lowest_ += static_cast<int>(leading_zeros);
  return std::move(*this);
}

LogSeries LogSeries::without_cancelled_terms() const {
  const Ball resolution = ldexp(Ball(1), -WorkingPrecision::bits() / 2);
  LogSeries result = *this;
  for (Row& row : result.rows_) {
    for (Ball& entry : row) {
      if (!entry.contains_zero()) continue;
      if (!certainly_less(entry.radius(), resolution))
        throw std::logic_error("a series has lost too many digits to show which terms cancel");
      entry = 0;
    }
  }
  return std::move(result).trimmed();
}

LogSeries operator+(const LogSeries& a, const LogSeries& b) {
  if (a.is_constant() && b.is_constant()) {
    return LogSeries(a.coefficient(0, 0) + b.coefficient(0, 0));
  }
  LogSeries sum(std::min(a.lowest_, b.lowest_), std::min(a.order_, b.order_),
                std::max(a.log_count(), b.log_count()));
  for (int j = 0; j < sum.log_count(); ++j) {
    for (int k = sum.lowest_; k < sum.order_; ++k) {
      sum.rows_[j][k - sum.lowest_] = a.coefficient(k, j) + b.coefficient(k, j);
    }
  }
  return std::move(sum).trimmed();
}

LogSeries operator*(const LogSeries& a, const LogSeries& b) {
  if (a.is_constant() || b.is_constant()) {
    const Ball factor = (a.is_constant() ? a : b).coefficient(0, 0);
    if (is_zero(factor)) return {};
    LogSeries product = a.is_constant() ? b : a;
    for (LogSeries::Row& row : product.rows_) {
      for (Ball& entry : row) entry *= factor;
    }
    return product;
  }
  LogSeries product(a.lowest_ + b.lowest_, std::min(a.order_ + b.lowest_, b.order_ + a.lowest_),
                    std::max(a.log_count() + b.log_count() - 1, 0));
  for (int i = 0; i < a.log_count(); ++i) {
    for (int j = 0; j < b.log_count(); ++j) {
      for (int k = 0; k < product.order_ - product.lowest_; ++k) {
        product.rows_[i + j][k] += convolution(a.rows_[i], b.rows_[j], k, 0, k);
      }
    }
  }
  return std::move(product).trimmed();
}

LogSeries LogSeries::inverse() const {
  const Row& x = plain_row();
  if (is_constant()) return LogSeries(1 / x[0]);
  LogSeries result(-lowest_, order_ - 2 * lowest_, 1);
  Row& y = result.rows_[0];
  y[0] = 1 / x[0];
  for (int k = 1; k < std::ssize(y); ++k) y[k] = -convolution(x, y, k, 1, k) / x[0];
  return result;
}

LogSeries sqrt(const LogSeries& x) {
  const LogSeries::Row& row = x.plain_row();
  if (x.is_constant()) return LogSeries(sqrt(row[0]));
  if (x.lowest_ % 2 != 0) throw std::logic_error("square root of an odd power");
  LogSeries result(x.lowest_ / 2, x.order_ - x.lowest_ / 2, 1);
  LogSeries::Row& y = result.rows_[0];
  y[0] = sqrt(row[0]);
  for (int k = 1; k < std::ssize(y); ++k) {
    y[k] = (row[k] - convolution(y, y, k, 1, k - 1)) / (2 * y[0]);
  }
  return result;
}

LogSeries LogSeries::logarithmic_derivative() const {
  LogSeries derivative = *this;
  for (int k = lowest_; k < order_; ++k) derivative.rows_[0][k - lowest_] *= k;
  return std::move(derivative).trimmed() / *this;
}

LogSeries LogSeries::integral() const {
  LogSeries result(lowest_, order_, log_count() + 1);
  for (int k = lowest_; k < order_; ++k) {
    for (int j = log_count() - 1; j >= 0; --j) {
      Ball& higher = result.rows_[j + 1][k - lowest_];
      if (k == 0) {
        higher = coefficient(k, j) / (j + 1);
      } else {
        result.rows_[j][k - lowest_] = (coefficient(k, j) - (j + 1) * higher) / k;
      }
    }
  }
  return std::move(result).trimmed();
}

LogSeries log(const LogSeries& x) {
  LogSeries constant(log(abs(x.plain_row()[0])));
  return x.is_constant() ? constant : constant + x.logarithmic_derivative().integral();
}

// The derivative is elementary, and the constant follows from the limit of x.
LogSeries dilog(const LogSeries& x) {
  const Ball& leading = x.plain_row()[0];
  if (x.is_constant()) return LogSeries(dilog(leading));
  const LogSeries complement = 1 - x;
  Ball constant;
  if (x.lowest_ == 0) constant = dilog(complement.lowest_ > 0 ? Ball(1) : leading);
  if (x.lowest_ < 0) {
    constant =
        square(Ball::pi()) / (certainly_less(leading, 0) ? -6 : 3) - square(log(abs(leading))) / 2;
  }
  return LogSeries(constant) - (log(complement) * x.logarithmic_derivative()).integral();
}

}  // namespace ttspin::detail
