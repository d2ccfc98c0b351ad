// Every bound on a remainder uses that |t| <= 1, so that a higher power is at most a lower one.
#include "ttspin/numeric/log_series.hpp"

#include <algorithm>
#include <stdexcept>

#include "numeric/flint.hpp"
#include "ttspin/numeric/scalar.hpp"

namespace ttspin::detail {
namespace {

using Balls = std::vector<Ball>;

/// Bounds need no more.
constexpr long bound_bits = 32;

bool is_zero(const Ball& x) { return arb_is_zero(raw(x)) != 0; }

/// What one of Arb's functions makes of a power series, to as many terms.
Balls arb_series(void (*function)(arb_ptr, arb_srcptr, slong, slong, slong), const Balls& x) {
  Balls result(x.size());
  function(raw(result[0]), raw(x[0]), std::ssize(x), std::ssize(x), WorkingPrecision::bits());
  return result;
}

}  // namespace

LogSeries::LogSeries(const Ball& constant) {
  if (is_zero(constant)) return;
  lowest_ = 0;
  rows_ = {{{constant}, 0}};
}

LogSeries::LogSeries(int lowest, int order, int log_count)
    : lowest_(std::min(lowest, order)), order_(order), rows_(log_count) {
  for (Row& row : rows_) row.terms.resize(order_ - lowest_);
}

LogSeries LogSeries::variable(int order) {
  LogSeries t(1, order, 1);
  t.rows_[0].terms.at(0) = 1;
  return t;
}

Ball LogSeries::coefficient(int power, int log_power) const {
  if (power >= order_) throw std::logic_error("coefficient beyond the order of a series");
  if (log_power >= log_count() || power < lowest_) return 0;
  const Balls& terms = rows_[log_power].terms;
  return power - lowest_ < std::ssize(terms) ? terms[power - lowest_] : 0;
}

Ball LogSeries::size_from(int power, int log_power) const {
  if (power > order_) throw std::logic_error("size beyond the order of a series");
  if (log_power >= log_count()) return 0;
  const WorkingPrecision scope(bound_bits);
  const auto& [terms, rest] = rows_[log_power];
  Ball sum = rest;
  for (int k = std::max(power - lowest_, 0); k < std::ssize(terms); ++k)
    sum += terms[k].magnitude_bound();
  return sum.magnitude_bound();
}

Ball LogSeries::at(const Ball& t) const {
  if (!certainly_at_most(0, t) || !certainly_at_most(t, 1))
    throw std::logic_error("a series holds only for t between 0 and 1");
  const Ball logarithm = log(t);
  Ball value;
  for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
    Ball sum = widened(0, row->rest);
    for (auto term = row->terms.rbegin(); term != row->terms.rend(); ++term) sum = sum * t + *term;
    value = value * logarithm + sum;
  }
  for (int k = 0; !rows_.empty() && k < std::abs(lowest_); ++k)
    value = lowest_ < 0 ? value / t : value * t;
  return value;
}

const LogSeries::Row& LogSeries::plain_row() const {
  if (log_count() != 1) throw std::logic_error("a series must be non-zero and free of logarithms");
  if (rows_[0].terms.empty() || rows_[0].terms[0].contains_zero())
    throw std::logic_error("the leading term of a series is undecided");
  return rows_[0];
}

Ball LogSeries::least_size() const {
  const Ball least = abs(plain_row().terms[0]) - size_from(lowest_ + 1, 0);
  return certainly_less(0, least) ? least : Ball::unknown();
}

Ball LogSeries::rest_of_product(const Row& a, const Row& b, std::size_t count) {
  const WorkingPrecision scope(bound_bits);
  // Term i of a meets those of b from count - i on, and the rest of a meets all of b.
  Ball of_b = b.rest;
  std::size_t next = b.terms.size();
  const auto size_of_b_from = [&](std::size_t first) -> const Ball& {
    for (; next > first; --next) of_b += b.terms[next - 1].magnitude_bound();
    return of_b;
  };
  Ball sum;
  for (std::size_t i = 0; i < a.terms.size(); ++i)
    sum += a.terms[i].magnitude_bound() * size_of_b_from(count - std::min(i, count));
  return (sum + a.rest * size_of_b_from(0)).magnitude_bound();
}

LogSeries LogSeries::trimmed() && {
  while (!rows_.empty() && is_zero(rows_.back().rest) &&
         std::ranges::all_of(rows_.back().terms, is_zero))
    rows_.pop_back();
  auto leading_zeros = static_cast<std::ptrdiff_t>(order_) - lowest_;
  for (const auto& [terms, rest] : rows_) {
    leading_zeros =
        std::min(leading_zeros, std::ranges::find_if_not(terms, is_zero) - terms.begin());
  }
  for (auto& [terms, rest] : rows_) terms.erase(terms.begin(), terms.begin() + leading_zeros);
  lowest_ += static_cast<int>(leading_zeros);
  return std::move(*this);
}

LogSeries LogSeries::without(const std::function<bool(int, int)>& vanishes) const {
  LogSeries result = *this;
  for (int j = 0; j < log_count(); ++j) {
    Balls& terms = result.rows_[j].terms;
    for (int k = 0; k < std::ssize(terms); ++k) {
      if (!vanishes(lowest_ + k, j)) continue;
      if (!terms[k].contains_zero()) throw std::logic_error("a term of a series does not vanish");
      terms[k] = 0;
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
  for (const LogSeries* part : {&a, &b}) {
    for (int j = 0; j < part->log_count(); ++j) {
      const Balls& terms = part->rows_[j].terms;
      for (int k = 0; k < std::ssize(terms) && part->lowest_ + k < sum.order_; ++k)
        sum.rows_[j].terms[part->lowest_ + k - sum.lowest_] += terms[k];
      sum.rows_[j].rest += part->size_from(sum.order_, j);
    }
  }
  return std::move(sum).trimmed();
}

LogSeries operator*(const LogSeries& a, const LogSeries& b) {
  if (a.is_constant() || b.is_constant()) {
    const Ball factor = (a.is_constant() ? a : b).coefficient(0, 0);
    if (is_zero(factor)) return {};
    LogSeries product = a.is_constant() ? b : a;
    for (auto& [terms, rest] : product.rows_) {
      for (Ball& entry : terms) entry *= factor;
      rest *= factor.magnitude_bound();
    }
    return product;
  }
  LogSeries product(a.lowest_ + b.lowest_, std::min(a.order_ + b.lowest_, b.order_ + a.lowest_),
                    std::max(a.log_count() + b.log_count() - 1, 0));
  const int count = product.order_ - product.lowest_;
  Balls part(count);
  for (int i = 0; i < a.log_count(); ++i) {
    for (int j = 0; j < b.log_count(); ++j) {
      LogSeries::Row& row = product.rows_[i + j];
      row.rest += LogSeries::rest_of_product(a.rows_[i], b.rows_[j], count);
      if (count == 0) continue;
      _arb_poly_mullow(raw(part[0]), raw(a.rows_[i].terms[0]), count, raw(b.rows_[j].terms[0]),
                       count, count, WorkingPrecision::bits());
      for (int k = 0; k < count; ++k) row.terms[k] += part[k];
    }
  }
  return std::move(product).trimmed();
}

// With y the terms that are kept, x y = 1 + e t^count, and so 1 / x = y - e t^count / x.
LogSeries LogSeries::inverse() const {
  const Row& x = plain_row();
  if (is_constant()) return LogSeries(1 / x.terms[0]);
  LogSeries result(-lowest_, order_ - 2 * lowest_, 1);
  Row& y = result.rows_[0];
  y.terms = arb_series(_arb_poly_inv_series, x.terms);
  y.rest = rest_of_product(x, y, y.terms.size()) / least_size();
  return result;
}

// Likewise x = y^2 + e t^count, and so sqrt(x) = y + e t^count / (sqrt(x) + y).
LogSeries sqrt(const LogSeries& x) {
  const LogSeries::Row& row = x.plain_row();
  if (x.lowest_ != 0 || !certainly_less(0, row.terms[0]))
    throw std::logic_error("a root needs a series that starts with a positive number");
  if (x.is_constant()) return LogSeries(sqrt(row.terms[0]));
  LogSeries result(0, x.order_, 1);
  LogSeries::Row& y = result.rows_[0];
  y.terms = arb_series(_arb_poly_sqrt_series, row.terms);
  y.rest = (row.rest + LogSeries::rest_of_product(y, y, y.terms.size())) /
           (sqrt(x.least_size()) + result.least_size());
  return result;
}

LogSeries LogSeries::integral() const {
  if (order_ < 1) throw std::logic_error("the integral of a remainder diverges");
  LogSeries result(lowest_, order_, log_count() + 1);
  for (int j = log_count() - 1; j >= 0; --j) {
    Row& row = result.rows_[j];
    Row& higher = result.rows_[j + 1];
    for (int k = lowest_; k < order_; ++k) {
      const int at = k - lowest_;
      if (k == 0) {
        higher.terms[at] = coefficient(k, j) / (j + 1);
      } else {
        row.terms[at] = (coefficient(k, j) - (j + 1) * higher.terms[at]) / k;
      }
    }
    // The same integration by parts, of t^order |ln t|^j.
    row.rest = (rows_[j].rest + (j + 1) * higher.rest) / order_;
  }
  return std::move(result).trimmed();
}

// A remainder has no derivative, so x is split into its terms p and its remainder. F(p) is the
// integral of F'(p) dp, and F(x) - F(p) is the remainder times F' somewhere between p and x.
// The slope holds at p and at that point too, since each is x with a smaller remainder.
LogSeries LogSeries::through_slope(const LogSeries& slope) const {
  LogSeries change(lowest_, order_, 1);
  for (int k = lowest_; k < order_; ++k) change.rows_[0].terms[k - lowest_] = k * coefficient(k, 0);
  LogSeries remainder(order_, order_, 1);
  remainder.rows_[0].rest = plain_row().rest;
  return (slope * std::move(change).trimmed()).integral() + slope * remainder;
}

LogSeries log(const LogSeries& x) {
  LogSeries constant(log(abs(x.plain_row().terms[0])));
  return x.is_constant() ? constant : constant + x.through_slope(x.inverse());
}

// The derivative is elementary, and the constant follows from the limit of x.
LogSeries dilog(const LogSeries& x) {
  const Ball& leading = x.plain_row().terms[0];
  if (x.is_constant()) return LogSeries(dilog(leading));
  Ball constant;
  if (x.lowest_ == 0) constant = dilog(leading);
  if (x.lowest_ < 0) {
    constant =
        square(Ball::pi()) / (certainly_less(leading, 0) ? -6 : 3) - square(log(abs(leading))) / 2;
  }
  return LogSeries(constant) - x.through_slope(log(1 - x) / x);
}

}  // namespace ttspin::detail
