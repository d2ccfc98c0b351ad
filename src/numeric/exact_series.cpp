#include "numeric/exact_series.hpp"

#include <algorithm>
#include <stdexcept>

namespace ttspin::detail {
namespace {

constexpr const char* log_of_t = "ln t";

/// The result of a FLINT function of the form f(result, x, arguments...).
template <class Function, class... Arguments>
RationalPolynomial flint_result(Function function, const RationalPolynomial& x,
                                Arguments... arguments) {
  RationalPolynomial result;
  function(*result, *x, arguments...);
  return result;
}

RationalPolynomial first_terms(RationalPolynomial x, long count) {
  fmpq_poly_truncate(*x, count);
  return x;
}

bool has_term(const RationalPolynomial& x, long power) {
  return power >= 0 && power < fmpq_poly_length(*x) &&
         fmpz_is_zero(fmpq_poly_numref(*x) + power) == 0;
}

/// A constant that is not zero, in lowest terms.
struct Fraction {
  long numerator, denominator;

  explicit Fraction(const RationalPolynomial& x)
      : numerator(small(fmpq_poly_numref(*x))), denominator(small(fmpq_poly_denref(*x))) {}

  static long small(const fmpz* x) {
    if (fmpz_bits(x) >= limb_bits - 1) throw std::logic_error("a fraction is too long");
    return fmpz_get_si(x);
  }
};

ExactSeries log_by_primes(long number) {
  n_factor_t factors;
  n_factor_init(&factors);
  n_factor(&factors, std::abs(number), 1);
  ExactSeries sum;
  for (int i = 0; i < factors.num; ++i)
    sum += factors.exp[i] * ExactSeries::symbol("ln " + std::to_string(factors.p[i]));
  return sum;
}

/// Euler's values where there is one, and otherwise a symbol.
ExactSeries dilog_of_fraction(long numerator, long denominator) {
  const ExactSeries pi_squared = square(pi<ExactSeries>());
  if (numerator == denominator) return pi_squared / 6;
  if (numerator == -denominator) return -pi_squared / 12;
  if (2 * numerator == denominator) return pi_squared / 12 - square(log_by_primes(2)) / 2;
  return ExactSeries::symbol("Li2 " + std::to_string(numerator) + "/" +
                             std::to_string(denominator));
}

}  // namespace

ExactSeries::ExactSeries(long constant) {
  if (constant != 0) fmpq_poly_set_si(*parts_[{}], constant);
}

ExactSeries ExactSeries::variable(int order) {
  ExactSeries t(1, order);
  fmpq_poly_one(*t.parts_[{}]);
  return t;
}

ExactSeries ExactSeries::symbol(const std::string& name) {
  ExactSeries result;
  fmpq_poly_one(*result.parts_[{name}]);
  return result;
}

bool ExactSeries::vanishes(int power, int log_power) const {
  return power < order_ && std::ranges::none_of(parts_, [&](const auto& part) {
           return static_cast<int>(part.first.count(log_of_t)) >= log_power &&
                  has_term(part.second, power - lowest_);
         });
}

const RationalPolynomial& ExactSeries::plain_part() const {
  if (parts_.size() != 1 || !parts_.contains({}))
    throw std::logic_error("an exact series must be non-zero and free of symbols");
  return parts_.begin()->second;
}

ExactSeries ExactSeries::leading() const {
  ExactSeries result;
  result.add({}, plain_part());
  return result;
}

void ExactSeries::add(const Symbols& symbols, const RationalPolynomial& part) {
  RationalPolynomial& sum = parts_[symbols];
  fmpq_poly_add_series(*sum, *sum, *part, term_count());
  if (fmpq_poly_is_zero(*sum) != 0) parts_.erase(symbols);
}

ExactSeries ExactSeries::trimmed() && {
  int zeros = 0;
  while (!is_constant() && vanishes(lowest_ + zeros, 0)) ++zeros;
  for (auto& [symbols, part] : parts_) fmpq_poly_shift_right(*part, *part, zeros);
  lowest_ += zeros;
  return std::move(*this);
}

ExactSeries operator+(const ExactSeries& a, const ExactSeries& b) {
  ExactSeries sum(std::min(a.lowest_, b.lowest_), std::min(a.order_, b.order_));
  for (const ExactSeries* x : {&a, &b}) {
    for (const auto& [symbols, part] : x->parts_)
      sum.add(symbols, flint_result(fmpq_poly_shift_left, part, x->lowest_ - sum.lowest_));
  }
  return std::move(sum).trimmed();
}

ExactSeries operator*(const ExactSeries& a, const ExactSeries& b) {
  const int order = a.is_constant()   ? b.order_
                    : b.is_constant() ? a.order_
                                      : std::min(a.order_ + b.lowest_, b.order_ + a.lowest_);
  ExactSeries product(a.lowest_ + b.lowest_, order);
  for (const auto& [of_a, first] : a.parts_) {
    for (const auto& [of_b, second] : b.parts_) {
      ExactSeries::Symbols symbols = of_a;
      symbols.insert(of_b.begin(), of_b.end());
      product.add(symbols, flint_result(fmpq_poly_mullow, first, *second, product.term_count()));
    }
  }
  return std::move(product).trimmed();
}

ExactSeries ExactSeries::inverse() const {
  ExactSeries result(-lowest_, order_ - 2 * lowest_);
  result.add({}, flint_result(fmpq_poly_inv_series, plain_part(), term_count()));
  return result;
}

ExactSeries sqrt(const ExactSeries& x) {
  if (x.lowest_ != 0 || fmpq_poly_is_one(*x.leading().plain_part()) == 0)
    throw std::logic_error("an exact root needs a series that starts with 1");
  ExactSeries result(0, x.order_);
  result.add({}, flint_result(fmpq_poly_sqrt_series, x.plain_part(), x.term_count()));
  return result;
}

ExactSeries ExactSeries::logarithmic_derivative() const {
  ExactSeries change(lowest_, order_);
  change.add(
      {}, flint_result(fmpq_poly_shift_left, flint_result(fmpq_poly_derivative, plain_part()), 1));
  return lowest_ + std::move(change).trimmed() / *this;
}

ExactSeries ExactSeries::integral() const {
  if (lowest_ < 0) throw std::logic_error("the integral of an exact series has a pole");
  ExactSeries result(0, order_);
  for (const auto& [given, shifted] : parts_) {
    Symbols symbols = given;
    auto logs = static_cast<long>(symbols.count(log_of_t));
    RationalPolynomial part = flint_result(fmpq_poly_shift_left, shifted, lowest_);
    symbols.insert(log_of_t);
    result.add(symbols, flint_result(fmpq_poly_scalar_div_si, first_terms(part, 1), logs + 1));
    // By parts, each time with one logarithm less.
    for (; logs >= 0; --logs) {
      symbols.erase(symbols.find(log_of_t));
      part = flint_result(fmpq_poly_integral, flint_result(fmpq_poly_shift_right, part, 1));
      result.add(symbols, part);
      part = flint_result(fmpq_poly_scalar_mul_si, part, -logs);
    }
  }
  return std::move(result).trimmed();
}

ExactSeries log(const ExactSeries& x) {
  const auto [numerator, denominator] = Fraction(x.leading().plain_part());
  ExactSeries constant = log_by_primes(numerator) - log_by_primes(denominator);
  return x.is_constant() ? constant : constant + x.logarithmic_derivative().integral();
}

// The derivative is elementary, and the constant follows from the limit of x.
ExactSeries dilog(const ExactSeries& x) {
  const auto [numerator, denominator] = Fraction(x.leading().plain_part());
  ExactSeries constant;
  if (x.lowest_ < 0) {
    constant = square(pi<ExactSeries>()) / (numerator < 0 ? -6 : 3) - square(log(x.leading())) / 2;
  } else if (x.lowest_ == 0) {
    constant = dilog_of_fraction(numerator, denominator);
  }
  return x.is_constant() ? constant
                         : constant - (log(1 - x) * x.logarithmic_derivative()).integral();
}

}  // namespace ttspin::detail
