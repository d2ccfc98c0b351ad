#pragma once

#include <map>
#include <set>
#include <string>

#include "numeric/flint.hpp"

namespace ttspin::detail {

/// FLINT's polynomial with rational coefficients.
class RationalPolynomial {
 public:
  RationalPolynomial() { fmpq_poly_init(&value_); }
  RationalPolynomial(const RationalPolynomial& other) : RationalPolynomial() { *this = other; }
  RationalPolynomial& operator=(const RationalPolynomial& other) {
    if (this != &other) fmpq_poly_set(&value_, &other.value_);
    return *this;
  }
  ~RationalPolynomial() { fmpq_poly_clear(&value_); }

  fmpq_poly_struct* operator*() { return &value_; }
  const fmpq_poly_struct* operator*() const { return &value_; }

 private:
  fmpq_poly_struct value_{};
};

/// A truncated series in t and ln t in exact arithmetic, which can prove what balls cannot: that a
/// coefficient is zero. pi, the logarithms of primes and the dilogarithms of fractions stay
/// symbols.
class ExactSeries {
 public:
  ExactSeries() = default;
  ExactSeries(long constant);  // NOLINT(google-explicit-constructor): formulas write 1 - x

  /// t + O(t^order).
  static ExactSeries variable(int order);
  static ExactSeries symbol(const std::string& name);

  /// Whether the coefficients of t^power ln^j t are proven to be zero for all j >= log_power.
  [[nodiscard]] bool vanishes(int power, int log_power) const;

  ExactSeries& operator+=(const ExactSeries& other) { return *this = *this + other; }
  ExactSeries& operator*=(const ExactSeries& other) { return *this = *this * other; }
  ExactSeries& operator/=(const ExactSeries& other) { return *this = *this / other; }

  friend ExactSeries operator+(const ExactSeries& a, const ExactSeries& b);
  friend ExactSeries operator*(const ExactSeries& a, const ExactSeries& b);
  friend ExactSeries operator/(const ExactSeries& a, const ExactSeries& b) {
    return a * b.inverse();
  }
  friend ExactSeries operator-(const ExactSeries& x) { return -1 * x; }
  friend ExactSeries operator-(const ExactSeries& a, const ExactSeries& b) { return a + -b; }

  // These, and a divisor, need a series without symbols that is not zero. sqrt() needs it to start
  // with 1, and log() takes the absolute value.
  friend ExactSeries sqrt(const ExactSeries& x);
  friend ExactSeries log(const ExactSeries& x);
  friend ExactSeries dilog(const ExactSeries& x);

 private:
  /// A product of symbols, of which ln t is one.
  using Symbols = std::multiset<std::string>;
  /// The order of a constant, which is exact.
  static constexpr int unbounded = 1 << 24;

  ExactSeries(int lowest, int order) : lowest_(lowest), order_(order) {}
  [[nodiscard]] bool is_constant() const { return order_ == unbounded; }
  [[nodiscard]] int term_count() const { return is_constant() ? 1 : order_ - lowest_; }
  [[nodiscard]] const RationalPolynomial& plain_part() const;
  /// The leading coefficient, as a constant.
  [[nodiscard]] ExactSeries leading() const;
  void add(const Symbols& symbols, const RationalPolynomial& part);
  [[nodiscard]] ExactSeries trimmed() &&;
  [[nodiscard]] ExactSeries inverse() const;
  /// t x' / x.
  [[nodiscard]] ExactSeries logarithmic_derivative() const;
  /// The integral over dt / t, with no constant term, of a series without a pole.
  [[nodiscard]] ExactSeries integral() const;

  int lowest_ = 0;
  int order_ = unbounded;
  /// Each is times t^lowest_.
  std::map<Symbols, RationalPolynomial> parts_;
};

}  // namespace ttspin::detail

template <>
inline ttspin::detail::ExactSeries ttspin::pi<ttspin::detail::ExactSeries>() {
  return detail::ExactSeries::symbol("pi");
}
