// Enclosures from other numbers, and their dilogarithm.
#include "numeric/enclosure.hpp"

#include "numeric/flint.hpp"

namespace ttspin::detail {
namespace {

constexpr long conversion_bits = 3L * limb_bits;
constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Of at most 19 digits.
Enclosure whole_number(std::string_view digits) {
  std::uint64_t whole = 0;
  for (const char digit : digits) whole = 10 * whole + (digit - '0');
  constexpr std::uint64_t low_bits = 0xffffffff;
  const auto [high, low] = DoubleDouble::exact_sum(static_cast<double>(whole & ~low_bits),
                                                   static_cast<double>(whole & low_bits));
  return {high, low, 0};
}

/// Li2(1 - e^-y). Its factors are below (2 pi)^-2n, so for y^2 < 1/2 those that are left out add
/// less than 2^-94 y.
template <std::size_t points>
Enclosed<points> bernoulli_series(const Enclosed<points>& y) {
  using E = Enclosed<points>;
  const E y2 = y * y;
  static const auto factors = [] {
    const std::vector<Ball> exact = bernoulli_factors(14, conversion_bits);
    return std::vector<Enclosure>(exact.begin(), exact.end());
  }();
  E sum = factors.back();
  for (std::size_t n = factors.size() - 1; n-- > 0;) sum = sum * y2 + E(factors[n]);
  return where(certainly_less(y2, E(1.0 / 2)),
               y * (dot2(sum, y2, y, E(-1.0 / 4)) + E(1, 0, 0x1p-94)), E(0, 0, unbounded));
}

}  // namespace

Enclosure enclosure_of(const Ball& x) {
  const WorkingPrecision scope(conversion_bits);
  const double high = midpoint_as_double(x);
  if (!isfinite(x) || !std::isfinite(high)) return {0, 0, unbounded};
  const Ball rest = x - exact_ball(high);
  const double low = midpoint_as_double(rest);
  const Ball error = (rest - exact_ball(low)).magnitude_bound();
  return {high, low, certainly_equal(error, 0) ? 0 : midpoint_as_double(error) + least_radius};
}

Enclosure enclosure_of(long double x) {
  const auto high = static_cast<double>(x);
  const auto low = static_cast<double>(x - high);
  return x - high == low ? Enclosure(high, low, 0) : enclosure_of(to_ball(x));
}

Enclosure enclosure_of(const Decimal& x) {
  // Tables mostly have short numbers, for which a Ball would take ten times as long.
  constexpr long most_digits = 19;
  const std::string_view digits =
      std::string_view(x.digits()).substr(0, x.digits().find_last_not_of('0') + 1);
  const long place = x.exponent() + 1 - std::ssize(digits);
  if (std::ssize(digits) > most_digits || std::abs(place) >= most_digits) {
    const WorkingPrecision scope(conversion_bits);
    return enclosure_of(Ball(x));
  }
  const Enclosure whole = x.is_negative() ? -whole_number(digits) : whole_number(digits);
  if (place == 0 || digits.empty()) return whole;
  const Enclosure power =
      whole_number(std::string_view("1000000000000000000", std::abs(place) + 1));
  return place < 0 ? whole / power : whole * power;
}

Ball ball_of(const Enclosure& x) {
  if (!isfinite(x)) return Ball::unknown();
  return widened(exact_ball(x.high) + exact_ball(x.low),
                 exact_ball(x.radius) * exact_ball(radius_margin));
}

/// Each of the three forms holds beyond its border, so the midpoint may choose.
template <std::size_t points>
Enclosed<points> dilog(const Enclosed<points>& x) {
  using E = Enclosed<points>;
  const auto is_inverted = certainly_less(midpoint(x), -1);
  const auto is_reflected = certainly_less(E(1.0 / 2), midpoint(x));
  const E of_rest = log(1 - where(is_inverted, 1 / x, x));
  const E of_size = log(where(is_inverted, -x, x));
  const E series = bernoulli_series(-where(is_reflected, of_size, of_rest));
  const E zeta = constant<Enclosure>([] { return square(Ball::pi()) / 6; });
  return where(is_inverted, -(series + square(of_size) / 2 + zeta),
               where(is_reflected, zeta - of_size * of_rest - series, series));
}

template Enclosure dilog(const Enclosure&);
template Enclosures dilog(const Enclosures&);

}  // namespace ttspin::detail
