#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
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

  /// The result of a FLINT function of the form f(result, x, arguments...).
  template <class Function, class... Arguments>
  [[nodiscard]] RationalPolynomial then(Function function, Arguments... arguments) const {
    RationalPolynomial result;
    function(*result, &value_, arguments...);
    return result;
  }

  [[nodiscard]] bool has_term(long power) const {
    return power >= 0 && power < value_.length && fmpz_is_zero(value_.coeffs + power) == 0;
  }

 private:
  fmpq_poly_struct value_{};
};

/// A truncated series in t and ln t in exact arithmetic, which can prove what balls cannot: that a
/// coefficient is zero. pi, the logarithms of primes and the dilogarithms of fractions stay
/// symbols.
class ExactSeries {
 public:
  ExactSeries() = default;
  ExactSeries(long constant) {  // NOLINT(google-explicit-constructor): formulas write 1 - x
    if (constant != 0) fmpq_poly_set_si(*parts_[{}], constant);
  }

  /// t + O(t^order).
  static ExactSeries variable(int order) { return {1, order, ExactSeries(1).plain_part()}; }

  static ExactSeries symbol(const std::string& name) {
    ExactSeries result;
    fmpq_poly_one(*result.parts_[{name}]);
    return result;
  }

  /// Whether the coefficients of t^power ln^j t are proven to be zero for all j >= log_power.
  [[nodiscard]] bool vanishes(int power, int log_power) const {
    return power < order_ && std::ranges::none_of(parts_, [&](const auto& part) {
             return static_cast<int>(part.first.count(log_of_t)) >= log_power &&
                    part.second.has_term(power - lowest_);
           });
  }

  ExactSeries& operator+=(const ExactSeries& other) { return *this = *this + other; }
  ExactSeries& operator*=(const ExactSeries& other) { return *this = *this * other; }
  ExactSeries& operator/=(const ExactSeries& other) { return *this = *this / other; }
  friend ExactSeries operator-(const ExactSeries& x) { return -1 * x; }
  friend ExactSeries operator-(const ExactSeries& a, const ExactSeries& b) { return a + -b; }

  friend ExactSeries operator+(const ExactSeries& a, const ExactSeries& b) {
    ExactSeries sum(std::min(a.lowest_, b.lowest_), std::min(a.order_, b.order_));
    for (const ExactSeries* x : {&a, &b}) {
      for (const auto& [symbols, part] : x->parts_)
        sum.add(symbols, part.then(fmpq_poly_shift_left, x->lowest_ - sum.lowest_));
    }
    return std::move(sum).trimmed();
  }

  friend ExactSeries operator*(const ExactSeries& a, const ExactSeries& b) {
    const int order = a.is_constant()   ? b.order_
                      : b.is_constant() ? a.order_
                                        : std::min(a.order_ + b.lowest_, b.order_ + a.lowest_);
    ExactSeries product(a.lowest_ + b.lowest_, order);
    for (const auto& [of_a, first] : a.parts_) {
      for (const auto& [of_b, second] : b.parts_) {
        Symbols symbols = of_a;
        symbols.insert(of_b.begin(), of_b.end());
        product.add(symbols, first.then(fmpq_poly_mullow, *second, product.term_count()));
      }
    }
    return std::move(product).trimmed();
  }

  // These, and a divisor, need a series without symbols that is not zero. sqrt() needs it to start
  // with 1, and log() takes the absolute value.

  friend ExactSeries operator/(const ExactSeries& a, const ExactSeries& b) {
    return a * ExactSeries(-b.lowest_, b.order_ - 2 * b.lowest_,
                           b.plain_part().then(fmpq_poly_inv_series, b.term_count()));
  }

  friend ExactSeries sqrt(const ExactSeries& x) {
    if (x.lowest_ != 0 || x.leading() != Fraction(1, 1))
      throw std::logic_error("an exact root needs a series that starts with 1");
    return {0, x.order_, x.plain_part().then(fmpq_poly_sqrt_series, x.term_count())};
  }

  friend ExactSeries log(const ExactSeries& x) {
    ExactSeries constant = log_of(x.leading());
    return x.is_constant() ? constant : constant + x.logarithmic_derivative().integral();
  }

  // The derivative is elementary, and the constant follows from the limit of x.
  friend ExactSeries dilog(const ExactSeries& x) {
    const Fraction leading = x.leading();
    ExactSeries constant = x.lowest_ == 0 ? dilog_of(leading) : 0;
    if (x.lowest_ < 0)
      constant = square(symbol("pi")) / (leading.first < 0 ? -6 : 3) - square(log_of(leading)) / 2;
    return x.is_constant() ? constant
                           : constant - (log(1 - x) * x.logarithmic_derivative()).integral();
  }

 private:
  /// A product of symbols, of which ln t is one.
  using Symbols = std::multiset<std::string>;
  /// A constant that is not zero, in lowest terms.
  using Fraction = std::pair<long, long>;
  static constexpr const char* log_of_t = "ln t";
  /// The order of a constant, which is exact.
  static constexpr int unbounded = 1 << 24;

  ExactSeries(int lowest, int order) : lowest_(lowest), order_(order) {}
  ExactSeries(int lowest, int order, const RationalPolynomial& plain) : ExactSeries(lowest, order) {
    add({}, plain);
  }

  [[nodiscard]] bool is_constant() const { return order_ == unbounded; }
  [[nodiscard]] int term_count() const { return is_constant() ? 1 : order_ - lowest_; }

  [[nodiscard]] const RationalPolynomial& plain_part() const {
    if (parts_.size() != 1 || !parts_.contains({}))
      throw std::logic_error("an exact series must be non-zero and free of symbols");
    return parts_.begin()->second;
  }

  /// The leading coefficient, as a constant.
  [[nodiscard]] Fraction leading() const {
    const RationalPolynomial x = plain_part().then(fmpq_poly_set_trunc, 1);
    if (std::max(fmpz_bits(fmpq_poly_numref(*x)), fmpz_bits(fmpq_poly_denref(*x))) >= limb_bits - 1)
      throw std::logic_error("a fraction is too long");
    return {fmpz_get_si(fmpq_poly_numref(*x)), fmpz_get_si(fmpq_poly_denref(*x))};
  }

  static ExactSeries log_by_primes(long number) {
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, std::abs(number), 1);
    ExactSeries sum;
    for (int i = 0; i < factors.num; ++i)
      sum += factors.exp[i] * symbol("ln " + std::to_string(factors.p[i]));
    return sum;
  }

  static ExactSeries log_of(Fraction x) { return log_by_primes(x.first) - log_by_primes(x.second); }

  /// Euler's values where there is one, and otherwise a symbol.
  static ExactSeries dilog_of(Fraction x) {
    const ExactSeries pi_squared = square(symbol("pi"));
    if (x == Fraction(1, 1)) return pi_squared / 6;
    if (x == Fraction(-1, 1)) return -pi_squared / 12;
    if (x == Fraction(1, 2)) return pi_squared / 12 - square(log_of(x)) / 2;
    return symbol("Li2 " + std::to_string(x.first) + "/" + std::to_string(x.second));
  }

  void add(const Symbols& symbols, const RationalPolynomial& part) {
    RationalPolynomial& sum = parts_[symbols];
    fmpq_poly_add_series(*sum, *sum, *part, term_count());
    if (fmpq_poly_is_zero(*sum) != 0) parts_.erase(symbols);
  }

  [[nodiscard]] ExactSeries trimmed() && {
    int zeros = 0;
    while (!is_constant() && vanishes(lowest_ + zeros, 0)) ++zeros;
    for (auto& [symbols, part] : parts_) fmpq_poly_shift_right(*part, *part, zeros);
    lowest_ += zeros;
    return std::move(*this);
  }

  /// t x' / x.
  [[nodiscard]] ExactSeries logarithmic_derivative() const {
    const auto change = plain_part().then(fmpq_poly_derivative).then(fmpq_poly_shift_left, 1);
    return lowest_ + ExactSeries(lowest_, order_, change).trimmed() / *this;
  }

  /// The integral over dt / t, with no constant term, of a series without a pole.
  [[nodiscard]] ExactSeries integral() const {
    if (lowest_ < 0) throw std::logic_error("the integral of an exact series has a pole");
    ExactSeries result(0, order_);
    for (const auto& [given, shifted] : parts_) {
      Symbols symbols = given;
      auto logs = static_cast<long>(symbols.count(log_of_t));
      RationalPolynomial part = shifted.then(fmpq_poly_shift_left, lowest_);
      symbols.insert(log_of_t);
      result.add(symbols,
                 part.then(fmpq_poly_set_trunc, 1).then(fmpq_poly_scalar_div_si, logs + 1));
      // By parts, each time with one logarithm less.
      for (; logs >= 0; --logs) {
        symbols.erase(symbols.find(log_of_t));
        part = part.then(fmpq_poly_shift_right, 1).then(fmpq_poly_integral);
        result.add(symbols, part);
        part = part.then(fmpq_poly_scalar_mul_si, -logs);
      }
    }
    return std::move(result).trimmed();
  }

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
