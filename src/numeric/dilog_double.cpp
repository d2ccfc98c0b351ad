#include <cmath>
#include <numbers>

#include "numeric/dilog_table.hpp"
#include "numeric/double_double.hpp"
#include "ttspin/numeric/dilog.hpp"

namespace ttspin {
namespace detail {
namespace {

std::ptrdiff_t piece_for(double x) {
  return piece_number(std::abs(1 - x), -dilog_reach, dilog_piece_bits);
}

/// Li2(x) inside the table, by Estrin's scheme.
double tabulated(double x, std::ptrdiff_t number) {
  static_assert(dilog_terms == 12);
  const auto& piece = dilog_table[number + (x > 1 ? dilog_pieces_per_side : 0)];
  const auto& c = piece.terms;
  const double t = x - piece.centre;
  const double t2 = t * t;
  const double t4 = t2 * t2;
  const double slope =
      (c[1] + c[2] * t) + t2 * (c[3] + c[4] * t) +
      t4 * ((c[5] + c[6] * t) + t2 * (c[7] + c[8] * t) + t4 * (c[9] + c[10] * t + c[11] * t2));
  return ((x - piece.root) - piece.root_tail) * (c[0] + (piece.constant_tail + t * slope));
}

/// Li2(x) = pi^2/6 - ln x ln|1 - x| - Li2(1 - x).
double by_reflection(double x) {
  const double y = 1 - x;
  if (y == 0) return zeta_two.high;
  return zeta_two.high +
         (zeta_two.low - plain_log(x) * plain_log(std::abs(y)) - tabulated(y, piece_for(y)));
}

/// Li2(x) = (pi^2/3 or -pi^2/6) - ln^2|x| / 2 - Li2(1/x). Squaring would double the error of the
/// logarithm, so it is split into a head short enough to square exactly, and a small tail.
double by_inversion(double x) {
  if (!std::isfinite(x)) return -std::abs(x);
  constexpr double head_unit = 1 << 15;
  constexpr double ln2_head = static_cast<int>(std::numbers::ln2 * head_unit) / head_unit;
  const double ln2_tail = (ln_two.high - ln2_head) + ln_two.low;
  const std::ptrdiff_t exponent = piece_number(std::abs(x), 0, 0);
  const auto fraction = std::bit_cast<double>(std::bit_cast<std::ptrdiff_t>(std::abs(x)) -
                                              (exponent << (precision_bits<double> - 1)));
  const double head = static_cast<double>(exponent) * ln2_head;
  const double tail = static_cast<double>(exponent) * ln2_tail + plain_log(fraction);
  const double inverse = 1 / x;
  const double rest = tail * (head + tail / 2) + tabulated(inverse, piece_for(inverse));
  return ((x < 0 ? -1 : 2) * zeta_two.high - rest) - head * head / 2;
}

}  // namespace
}  // namespace detail

double dilog(double x) noexcept {
  const std::ptrdiff_t number = detail::piece_for(x);
  if (number < 0) return detail::with_fast_fma([x] { return detail::by_reflection(x); });
  if (number >= std::ptrdiff_t{detail::dilog_pieces_per_side})
    return detail::with_fast_fma([x] { return detail::by_inversion(x); });
  return detail::tabulated(x, number);
}

}  // namespace ttspin
