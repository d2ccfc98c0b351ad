#include "ttspin/numeric/ball.hpp"

#include <stdexcept>
#include <string>

#include "numeric/flint.hpp"
#include "ttspin/numeric/environment.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {

using detail::arb_result;
using detail::raw;
using detail::written_by;

namespace {

thread_local long working_bits = 128;

/// Arb caches constants for each thread and leaves their release to the caller.
struct ThreadCaches {
  ~ThreadCaches() { flint_cleanup(); }
};

/// In place, which spares an allocation.
Ball& update(Ball& x, void (*function)(arb_ptr, arb_srcptr, arb_srcptr, slong),
             const Ball& other) noexcept {
  if (!isfinite(x) || !isfinite(other)) return x = arb_result(function, x, other);
  function(raw(x), raw(x), raw(other), working_bits);
  return x;
}

/// At high precision Arb hands some of these to MPFR.
template <class Function, std::same_as<Ball>... Balls>
Ball transcendental(Function function, const Balls&... arguments) noexcept {
  const detail::WideExponentRange range;
  return arb_result(function, arguments...);
}

}  // namespace

WorkingPrecision::WorkingPrecision(long bits) : outer_bits_(working_bits) {
  static thread_local const ThreadCaches release_at_thread_exit;
  if (bits < 2) {
    throw std::domain_error("precision = " + std::to_string(bits) + ": needs at least 2 bits");
  }
  working_bits = bits;
}

WorkingPrecision::~WorkingPrecision() { working_bits = outer_bits_; }

long WorkingPrecision::bits() noexcept { return working_bits; }

Ball::Ball(const Decimal& value) {
  if (value.is_zero()) return;
  const Decimal trimmed = value.without_trailing_zeros();
  fmpz significand = 0;
  fmpz_set_str(&significand, trimmed.digits().c_str(), 10);
  if (trimmed.is_negative()) fmpz_neg(&significand, &significand);
  arb_set_fmpz(raw(*this), &significand);
  fmpz_clear(&significand);

  // Dividing by an exact power keeps numbers such as 0.5 exact.
  const long power = trimmed.exponent() + 1 - std::ssize(trimmed.digits());
  const Ball scale = written_by(arb_ui_pow_ui, 10, std::abs(power), working_bits);
  *this = power < 0 ? *this / scale : *this * scale;
}

Ball::Ball(const Ball& other) noexcept { arb_set(raw(*this), raw(other)); }

Ball& Ball::operator=(const Ball& other) noexcept {
  if (this != &other) arb_set(raw(*this), raw(other));
  return *this;
}

Ball::~Ball() { arb_clear(raw(*this)); }

void Ball::assign(long value) noexcept { arb_set_si(raw(*this), value); }

Ball Ball::pi() noexcept { return arb_result(arb_const_pi); }

// Both have NaN as their midpoint, which Arb passes on. The radius tells them apart.
Ball Ball::unknown() noexcept { return written_by(arb_indeterminate); }

Ball Ball::undefined() noexcept {
  Ball result;
  arf_nan(arb_midref(raw(result)));
  return result;
}

bool Ball::is_undefined() const noexcept {
  return arf_is_nan(arb_midref(raw(*this))) != 0 && mag_is_finite(arb_radref(raw(*this))) != 0;
}

Ball& Ball::operator+=(const Ball& other) noexcept { return update(*this, arb_add, other); }
Ball& Ball::operator-=(const Ball& other) noexcept { return update(*this, arb_sub, other); }
Ball& Ball::operator*=(const Ball& other) noexcept { return update(*this, arb_mul, other); }
Ball& Ball::operator/=(const Ball& other) noexcept { return *this = *this / other; }

bool Ball::is_exact() const noexcept { return arb_is_exact(raw(*this)) != 0; }
bool Ball::contains_zero() const noexcept { return arb_contains_zero(raw(*this)) != 0; }
long Ball::accurate_bits() const noexcept { return arb_rel_accuracy_bits(raw(*this)); }

bool Ball::overlaps(const Ball& other) const noexcept {
  return arb_overlaps(raw(*this), raw(other)) != 0;
}

long Ball::binary_exponent() const noexcept {
  return arf_abs_bound_lt_2exp_si(arb_midref(raw(*this)));
}

Ball Ball::radius() const noexcept { return written_by(arb_get_rad_arb, raw(*this)); }

Ball Ball::magnitude_bound() const noexcept {
  if (arf_is_nan(arb_midref(raw(*this))) != 0) return *this;
  Ball result;
  arb_get_abs_ubound_arf(arb_midref(raw(result)), raw(*this), working_bits);
  return result;
}

Ball operator-(const Ball& x) noexcept { return written_by(arb_neg, raw(x)); }

Ball operator+(const Ball& a, const Ball& b) noexcept { return arb_result(arb_add, a, b); }
Ball operator-(const Ball& a, const Ball& b) noexcept { return arb_result(arb_sub, a, b); }
Ball operator*(const Ball& a, const Ball& b) noexcept { return arb_result(arb_mul, a, b); }

Ball operator/(const Ball& a, const Ball& b) noexcept {
  return arb_is_zero(raw(b)) != 0 ? Ball::undefined() : arb_result(arb_div, a, b);
}

bool certainly_equal(const Ball& a, const Ball& b) noexcept { return arb_eq(raw(a), raw(b)) != 0; }
bool certainly_less(const Ball& a, const Ball& b) noexcept { return arb_lt(raw(a), raw(b)) != 0; }
bool certainly_at_most(const Ball& a, const Ball& b) noexcept {
  return arb_le(raw(a), raw(b)) != 0;
}

Ball if_less(const Ball& a, const Ball& b, const Ball& less, const Ball& otherwise) noexcept {
  if (certainly_less(a, b)) return less;
  if (certainly_at_most(b, a)) return otherwise;
  // One of the two may exist where the other does not.
  return isfinite(less) && isfinite(otherwise) ? arb_result(arb_union, less, otherwise)
                                               : Ball::unknown();
}

bool isfinite(const Ball& x) noexcept { return arb_is_finite(raw(x)) != 0; }

Ball sqrt(const Ball& x) noexcept {
  if (certainly_less(x, 0)) return Ball::undefined();
  return arb_result(isfinite(x) ? arb_sqrtpos : arb_sqrt, x);
}

Ball log(const Ball& x) noexcept {
  return certainly_at_most(x, 0) ? Ball::undefined() : transcendental(arb_log, x);
}

Ball log1p(const Ball& x) noexcept {
  return certainly_at_most(x, -1) ? Ball::undefined() : transcendental(arb_log1p, x);
}

Ball exp(const Ball& x) noexcept { return transcendental(arb_exp, x); }
Ball sin(const Ball& x) noexcept { return transcendental(arb_sin, x); }
Ball cos(const Ball& x) noexcept { return transcendental(arb_cos, x); }
Ball asin(const Ball& x) noexcept { return transcendental(arb_asin, x); }
Ball atan2(const Ball& y, const Ball& x) noexcept { return transcendental(arb_atan2, y, x); }

// Arb's own min and max go through the end points, which would blur an exact zero.
Ball smaller(const Ball& a, const Ball& b) noexcept {
  if (certainly_at_most(a, b)) return a;
  return certainly_at_most(b, a) ? b : arb_result(arb_min, a, b);
}

Ball larger(const Ball& a, const Ball& b) noexcept { return -smaller(-a, -b); }

Ball abs(const Ball& x) noexcept { return written_by(arb_abs, raw(x)); }

Ball ldexp(const Ball& x, long exponent) noexcept {
  return written_by(arb_mul_2exp_si, raw(x), exponent);
}

Ball midpoint(const Ball& x) noexcept {
  return arf_is_nan(arb_midref(raw(x))) != 0 ? x : written_by(arb_get_mid_arb, raw(x));
}

Ball widened(const Ball& x, const Ball& error) noexcept {
  Ball result = x;
  arb_add_error(raw(result), raw(error));
  detail::classify(result, x, error);
  return result;
}

Ball dilog(const Ball& x) noexcept {
  const detail::WideExponentRange range;
  if (certainly_at_most(x, 1) || !isfinite(x)) return arb_result(arb_hypgeom_dilog, x);
  // Arb's real function is NaN above 1; the real part is continuous across the cut.
  acb_struct z;
  acb_init(&z);
  acb_set_arb(&z, raw(x));
  acb_hypgeom_dilog(&z, &z, working_bits);
  Ball result = written_by(acb_get_real, &z);
  acb_clear(&z);
  detail::classify(result, x);
  return result;
}

Ball detail::dot(std::span<const Ball> a, std::span<const Ball> b) noexcept {
  if (a.empty()) return 0;
  return written_by(arb_dot, nullptr, 0, raw(a[0]), 1, raw(b[0]), 1, std::ssize(a), working_bits);
}

std::vector<std::pair<Ball, Ball>> detail::gauss_legendre_rule(long count) {
  std::vector<std::pair<Ball, Ball>> rule(count);
  for (long i = 0; 2 * i < count; ++i) {
    poll_interrupt();
    auto& [position, weight] = rule[i];
    arb_hypgeom_legendre_p_ui_root(raw(position), raw(weight), count, i, working_bits);
    rule[count - 1 - i] = {-position, weight};
  }
  return rule;
}

}  // namespace ttspin
