// What the kernel for double needs of the kinematics, to twenty bits more than a double holds.
#pragma once

#include "evaluate/double_kernel.hpp"
#include "numeric/dilog_table.hpp"
#include "numeric/double_double_functions.hpp"

namespace ttspin::detail {

/// The head is short enough to be multiplied exactly; whole is head + tail, rounded.
struct Split {
  double head, tail, whole;
};

inline constexpr std::uint64_t split_mask = ~std::uint64_t{0}
                                            << (precision_bits<double> - head_bits);

inline Split split(DoubleDouble x) {
  const auto head = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x.high) & split_mask);
  return {head, (x.high - head) + x.low, x.high};
}

/// Whether no product of the energy or the mass can overflow or lose its tail.
inline bool has_ordinary_size(const Kinematics<double>& k) {
  return k.origin() != Kinematics<double>::Origin::energy ||
         (k.mass() > 0x1p-800 && k.sqrt_s() < 0x1p800);
}

/// Each within 2^-88 of itself, from the input as it was given.
struct Squares {
  DoubleDouble v2, xi;

  explicit Squares(const Kinematics<double>& k) {
    using enum Kinematics<double>::Origin;
    if (k.origin() == velocity) {
      v2 = DoubleDouble::exact_product(k.v(), k.v());
      const DoubleDouble rest = DoubleDouble::ordered_sum(1, -v2.high);
      this->xi = {rest.high, rest.low - v2.low};
    } else if (k.origin() == energy) {
      const DoubleDouble energy_given(k.sqrt_s());
      const DoubleDouble root = DoubleDouble(2 * k.mass()) / energy_given;
      v2 = DoubleDouble::ordered_sum(k.sqrt_s(), -2 * k.mass()) / energy_given * (1 + root);
      this->xi = root * root;
    } else {
      v2 = DoubleDouble::ordered_sum(1, -k.xi());
      this->xi = DoubleDouble(k.xi());
    }
  }
};

struct PieceArgument {
  Split first, second;
  double cube;

  PieceArgument() = default;
  PieceArgument(const Kinematics<double>& k, double rough_u) {
    const auto on_grid = [](double x) {
      constexpr double shift = 1.5 * (1 << (precision_bits<double> - 1 - head_bits));
      return (x + shift) - shift;
    };
    constexpr std::uint64_t exponent_mask = std::uint64_t{0x7ff} << 52;
    const std::uint64_t binade = std::bit_cast<std::uint64_t>(rough_u) & exponent_mask;
    const double half_width = std::bit_cast<double>(binade) / (2 * pieces_per_binade);
    const double per_width =
        std::bit_cast<double>((std::uint64_t{0x7fe} << 52) - binade) * (2 * pieces_per_binade);
    const double centre = piece_centre(rough_u, piece_bits);
    const double head = on_grid((rough_u - centre) * per_width);
    // The head's own u is exact, and what it leaves of v^2 is so small that a double holds it.
    const double u = centre + head * half_width;
    const Squares exact(k);
    const double left =
        std::fma(-u, exact.xi.high, exact.v2.high) + std::fma(-u, exact.xi.low, exact.v2.low);
    const double tail = left * (per_width / k.xi());
    const double x = head + tail;
    const double square_head = on_grid(head * head);
    first = {head, tail, x};
    second = {square_head, (head * head - square_head) + tail * (head + x), x * x};
    cube = x * x * x;
  }
};

/// v at threshold, and otherwise sqrt(xi).
inline DoubleDouble series_variable(const Kinematics<double>& k, bool at_threshold) {
  if (at_threshold && k.origin() == Kinematics<double>::Origin::velocity)
    return DoubleDouble(k.v());
  const Squares exact(k);
  const DoubleDouble& small = at_threshold ? exact.v2 : exact.xi;
  return sqrt(DoubleDouble::exact_sum(small.high, small.low));
}

template <SeriesShape shape>
struct SeriesArgument {
  static constexpr int rows = shape.terms * shape.logs;
  static constexpr int precise_rows = shape.precise_terms * shape.logs;

  /// t^k ln^j t, by rows.
  std::array<double, rows> plain;
  std::array<Split, precise_rows> precise;
  /// What multiplies each row of errors.
  std::array<double, shape.logs + 1> error_factors;
  /// w^p, from p = 1.
  std::array<double, highest_leading_power> power_heads, power_tails;

  explicit SeriesArgument(DoubleDouble w) {
    std::array<DoubleDouble, highest_leading_power + 1> powers{1, w};
#pragma GCC unroll 8
    for (int p = 1; p <= highest_leading_power; ++p) {
      if (p > 1 && p <= shape.highest_power) powers[p] = powers[p / 2] * powers[p - p / 2];
      power_heads[p - 1] = split(powers[p]).head;
      power_tails[p - 1] = split(powers[p]).tail;
    }
    constexpr double scale = 1 << -shape.origin;
    const DoubleDouble t{w.high * scale, w.low * scale};
    std::array<DoubleDouble, precise_rows> wide{1, log(t)};
#pragma GCC unroll 9
    for (int row = 0; row < precise_rows; ++row) {
      if (row > 1)
        wide[row] = row % shape.logs != 0 ? wide[row - 1] * wide[1]
                    : row == shape.logs   ? t
                                          : wide[row - shape.logs] * t;
      precise[row] = split(wide[row]);
      plain[row] = wide[row].high;
    }
#pragma GCC unroll 32
    for (int row = precise_rows; row < rows; ++row)
      plain[row] = row % shape.logs != 0 ? plain[row - row % shape.logs] * plain[row % shape.logs]
                                         : plain[row - shape.logs] * t.high;
    for (int j = 0; j < shape.logs; ++j) error_factors[j] = std::abs(plain[j]);
    error_factors.back() = plain[precise_rows] * std::max(1.0, square(plain[1]));
  }
};

}  // namespace ttspin::detail
