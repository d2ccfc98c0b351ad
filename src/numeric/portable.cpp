// In double, each function reduces its argument exactly or in double-double, and sums a Taylor
// series. Balls would take twenty times as long.
#include "ttspin/numeric/portable.hpp"

#include "numeric/double_double.hpp"
#include "numeric/flint.hpp"

namespace ttspin::detail::portable {
namespace {

/// Below this cubic_rest_of_log() holds.
constexpr double small_step = 1.0 / (1 << log_table_bits);
constexpr int arctangent_steps = 16;

struct Constants {
  DoubleDouble half_pi;
  /// What that leaves.
  double half_pi_rest;
  /// Of i / arctangent_steps.
  std::array<DoubleDouble, arctangent_steps + 1> arctangents;

  [[gnu::noinline]] Constants() {
    const WorkingPrecision scope(4L * limb_bits);
    half_pi = DoubleDouble(Ball::pi() / 2);
    half_pi_rest = from_ball<double>(Ball::pi() / 2 - half_pi.as_ball());
    for (int i = 0; i <= arctangent_steps; ++i)
      arctangents[i] = DoubleDouble(ttspin::atan2(Ball(i), Ball(arctangent_steps)));
  }
};

const Constants& constants() {
  static const Constants made;
  return made;
}

constexpr auto inverse_factorials = [] {
  std::array<double, 19> values{1};
  double factorial = 1;
  for (std::size_t n = 1; n < values.size(); ++n) values[n] = 1 / (factorial *= n);
  return values;
}();

/// 1 / first! + x / (first + step)! + ..., up to last!.
template <int first, int step, int last>
double factorial_series(double x) {
  double sum = inverse_factorials[last];
#pragma GCC unroll 16
  for (int n = last - step; n >= first; n -= step) sum = fma(sum, x, inverse_factorials[n]);
  return sum;
}

double nearest_integer(double x) {
  constexpr double shift = 0x1.8p52;
  return (x + shift) - shift;
}

double log_near_one(double z) { return z + (cubic_rest_of_log(z) - z * z / 2); }

/// Below this a multiple of pi / 2 is taken off exactly enough.
constexpr double largest_quick_angle = 1 << 20;

/// sin(x + quarter_turns pi / 2).
double turned_sine(double x, int quarter_turns) {
  const Constants& c = constants();
  return with_fast_fma([&] {
    const double turns = nearest_integer(x * (2 * std::numbers::inv_pi));
    const auto [r, tail] = DoubleDouble(fma(-turns, c.half_pi.high, x)) -
                           DoubleDouble(turns) * DoubleDouble(c.half_pi.low, c.half_pi_rest);
    const int quadrant = static_cast<int>(turns) + quarter_turns;
    const double r2 = r * r;
    const double rough_cosine = 1 - r2 / 2;
    const double value =
        (quadrant & 1) == 0
            ? r + (tail * rough_cosine - r * r2 * factorial_series<3, 2, 17>(-r2))
            : rough_cosine + (((1 - rough_cosine) - r2 / 2) +
                              (r2 * r2 * factorial_series<4, 2, 18>(-r2) - r * tail));
    return (quadrant & 2) == 0 ? value : -value;
  });
}

/// For 0 < y <= x.
DoubleDouble octant_angle(double y, double x, const Constants& c) {
  const double step = nearest_integer(y / x * arctangent_steps);
  const double tangent = step / arctangent_steps;
  const DoubleDouble z = (DoubleDouble(y) - DoubleDouble::exact_product(tangent, x)) /
                         (DoubleDouble(x) + DoubleDouble::exact_product(tangent, y));
  const double z2 = z.high * z.high;
  const double rest =
      z.high * z2 *
      (-1.0 / 3 + z2 * (1.0 / 5 + z2 * (-1.0 / 7 + z2 * (1.0 / 9 - z2 * (1.0 / 11)))));
  return c.arctangents[static_cast<std::size_t>(step)] + DoubleDouble(z.high, z.low + rest);
}

}  // namespace

Ball roundable(const std::function<Ball()>& function, long bits) noexcept {
  constexpr long first_guard_bits = 12;
  // Only an exponential that overflows or underflows gets this far.
  constexpr long most_bits = 1 << 16;
  for (long working = bits + first_guard_bits; working < bits + most_bits; working *= 2) {
    const WorkingPrecision scope(working);
    Ball value = function();
    if (!isfinite(value) || value.is_exact() ||
        arb_can_round_arf(raw(value), bits, ARF_RND_NEAR) != 0)
      return value;
  }
  return Ball::unknown();
}

// Each leaves what is rare to its template.

double log(double x) noexcept {
  if (!std::isnormal(x) || x < 0) return log<double>(x);
  return with_fast_fma(
      [&] { return std::abs(x - 1) < small_step ? log_near_one(x - 1) : plain_log(x); });
}

double log1p(double x) noexcept {
  if (!std::isfinite(x) || x <= -1 || x == 0) return log1p<double>(x);
  if (std::abs(x) < small_step) return log_near_one(x);
  const DoubleDouble sum = DoubleDouble::exact_sum(1, x);
  return log(sum.high) + sum.low / sum.high;
}

double exp(double x) noexcept {
  // The result is then a normal number.
  if (!(std::abs(x) < 700)) return exp<double>(x);
  const double doublings = nearest_integer(x * std::numbers::log2e);
  const double near_one = with_fast_fma([&] {
    const double r = fma(-doublings, ln_two.low, fma(-doublings, ln_two.high, x));
    return 1 + fma(r * r, factorial_series<2, 1, 13>(r), r);
  });
  return near_one * std::bit_cast<double>(static_cast<std::uint64_t>(doublings + 1023) << 52);
}

double sin(double x) noexcept {
  if (x == 0) return x;
  return std::abs(x) < largest_quick_angle ? turned_sine(x, 0) : sin<double>(x);
}

double cos(double x) noexcept {
  return std::abs(x) < largest_quick_angle ? turned_sine(x, 1) : cos<double>(x);
}

double atan2(double y, double x) noexcept {
  const double across = std::abs(y);
  const double along = std::abs(x);
  if (!is_ordinary(across) || !is_ordinary(along)) return atan2<double>(y, x);
  const Constants& c = constants();
  return with_fast_fma([&] {
    const DoubleDouble acute = across <= along ? octant_angle(across, along, c)
                                               : c.half_pi - octant_angle(along, across, c);
    return std::copysign((x > 0 ? acute : 2 * c.half_pi - acute).high, y);
  });
}

}  // namespace ttspin::detail::portable
