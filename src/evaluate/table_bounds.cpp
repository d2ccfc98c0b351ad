#include "evaluate/table_bounds.hpp"

#include <algorithm>

#include "numeric/flint.hpp"

namespace ttspin::detail {
namespace {

constexpr int double_bits = precision_bits<double>;

Ball roundings(int count, const Ball& x) { return ldexp(count * abs(x), -double_bits); }

bool is_multiple(const Ball& x, long exponent) { return arb_is_int(raw(ldexp(x, -exponent))) != 0; }

/// The roundings of the terms below x^3, if their heads add up exactly and their tails are small.
Ball leading_roundings(std::span<const Ball, 3> heads, std::span<const Ball, 3> tails) {
  const Ball slopes = abs(heads[1]) + abs(heads[2]);
  const long top =
      (abs(heads[0]) + slopes + ldexp(slopes, -24)).magnitude_bound().binary_exponent();
  const Ball remains = abs(tails[0]) + abs(tails[1]) + abs(tails[2]) + ldexp(slopes, 1 - head_bits);
  const bool is_sound = is_multiple(heads[0], top - double_bits) &&
                        is_multiple(heads[1], top - double_bits + head_bits) &&
                        is_multiple(heads[2], top - double_bits + head_bits) &&
                        certainly_less(remains, ldexp(Ball(1), top - 23));
  return is_sound ? ldexp(Ball(1), top - 72) : Ball::unknown();
}

/// The limbs of one member that a tier uses.
class UsedLimbs {
 public:
  UsedLimbs(const WidePiece& piece, std::size_t member, int levels) : levels_(levels) {
    for (int j = 0; j < levels; ++j) {
      first_[j] = piece.limbs + piece.place(member, j);
      rows_[j] = std::min(piece.basis_rows(levels), piece.rows_used(j, levels));
      units_[j] = ldexp(Ball(1), 1 - short_limb_bits * (j + 1L));
    }
  }

  [[nodiscard]] int row_count() const { return std::ranges::max(rows_); }

  [[nodiscard]] bool are_whole() const {
    for (int j = 0; j < levels_; ++j) {
      for (int row = 0; row < rows_[j]; ++row) {
        const float limb = first_[j][row * lane_multiple];
        if (limb != std::trunc(limb) || std::abs(limb) > 1 << short_limb_bits) return false;
      }
    }
    return true;
  }

  /// The coefficient of a row, over 2^exponent.
  [[nodiscard]] Ball value(int row) const {
    std::array<slong, most_levels> limbs{};
    for (int j = 0; j < levels_; ++j) limbs[j] = limb(row, j);
    return written_by(arb_dot_si, nullptr, 0, raw(units_[0]), 1, limbs.data(), 1, levels_,
                      WorkingPrecision::bits());
  }

  /// What the dropped levels and the sums beyond 2^53 add, in the kernel's units.
  [[nodiscard]] Ball summation_error() const {
    constexpr long largest_basis_limb = (1 << (short_limb_bits - 1)) + 1;
    Ball error;
    long sizes = 0;
    long products = 0;
    for (int j = 0; j < levels_; ++j) {
      for (int row = 0; row < rows_[j]; ++row, ++products) sizes += std::abs(limb(row, j));
      if (const long level = sizes * largest_basis_limb; level > 1L << double_bits)
        error += ldexp(Ball(products) * level, short_limb_bits * (levels_ - 2L - j) - double_bits);
    }
    return error + ldexp(Ball(sizes), -short_limb_bits - 1);
  }

 private:
  [[nodiscard]] long limb(int row, int j) const {
    return row < rows_[j] ? static_cast<long>(first_[j][row * lane_multiple]) : 0;
  }

  int levels_;
  std::array<const float*, most_levels> first_{};
  std::array<int, most_levels> rows_{};
  std::array<Ball, most_levels> units_;
};

}  // namespace

Expansion expansion_for_table(bool at_threshold, int origin, int bits) {
  constexpr int spare_orders = highest_leading_power + 6;
  return Expansion::at_end(at_threshold, bits / -origin + spare_orders, origin);
}

Fit series_rows(const LogSeries& series, int origin, int power, int logs) {
  if (power < 0 || power > std::min(highest_leading_power, series.leading_power()) ||
      power >= series.order() || logs > most_logs || logs < series.log_count())
    return {{}, Ball::unknown()};
  const long scale = -long{origin} * power;
  Fit fit;
  for (int k = power; k < series.order(); ++k) {
    for (int j = 0; j < logs; ++j) fit.terms.push_back(ldexp(series.coefficient(k, j), scale));
  }
  for (int j = 0; j < logs; ++j) fit.rest += ldexp(series.size_from(series.order(), j), scale);
  return fit;
}

Ball needed_error(const PieceBlock& block, std::size_t lane, const Fit& function) {
  const Balls c = monomials(function, piece_terms);
  const std::array heads = {exact_ball(block.constant_head[lane]), exact_ball(block.heads[0][lane]),
                            exact_ball(block.heads[1][lane])};
  const std::array tails = {exact_ball(block.constant_tail[lane]), exact_ball(block.tails[0][lane]),
                            exact_ball(block.tails[1][lane])};
  Ball constant = function.beyond(piece_terms) + leading_roundings(heads, tails);
  for (int k = 0; k < 3; ++k) constant += abs(c[k] - heads[k] - tails[k]);
  Ball cubic;
  for (int k = 3; k < piece_terms; ++k) {
    const Ball stored =
        exact_ball(k < first_short_term ? block.long_terms[k - 3][lane]
                                        : block.short_terms[k - first_short_term][lane]);
    cubic += roundings(4 * k - 3, stored) + abs(c[k] - stored);
  }
  // Both sides of constant + cubic |x|^3 <= error (share + |x|^3) are linear in |x|^3.
  const Ball share = exact_ball(least_error_share);
  return larger(constant / share, (constant + cubic) / (1 + share));
}

Balls needed_errors(const DoubleSeries& series, const SeriesShape& shape, Family family,
                    std::size_t lane, const Fit& function) {
  const int rows = shape.terms * shape.logs;
  if (std::ssize(function.terms) < rows) return Balls(shape.logs + 1, Ball::unknown());
  Balls errors(shape.logs + 1);
  errors.back() = function.beyond(rows);
  for (int row = 0; row < rows; ++row) {
    const int k = row / shape.logs;
    const int j = row % shape.logs;
    const std::size_t place = row * lane_count(family) + lane;
    const Ball tail = exact_ball(series.rows[place]);
    if (k >= shape.precise_terms) {
      errors.back() += roundings(3 * k + 2 * j + 16, tail) + abs(function.terms[row] - tail);
      continue;
    }
    const Ball head = exact_ball(series.heads[place]);
    const bool is_split = arb_bits(raw(head)) <= precision_bits<float> &&
                          certainly_at_most(abs(tail), ldexp(abs(head), -precision_bits<float>));
    const Ball error = is_split
                           ? ldexp(abs(head + tail), -70) + abs(function.terms[row] - head - tail)
                           : Ball::unknown();
    // max(1, |ln t|)^j is at most 1 + |ln t|^j, and times t it is at most 1.
    errors[0] += error;
    if (k == 0 && j > 0) errors[j] += error;
  }
  return errors;
}

Ball needed_error(const WidePiece& piece, std::size_t member, const Tier& tier,
                  const Fit& function) {
  const int levels = piece.levels(tier);
  const UsedLimbs limbs(piece, member, levels);
  if (piece.basis_rows(levels) > most_rows || !limbs.are_whole()) return Ball::unknown();
  const long exponent = piece.members[member].exponent;
  // In a series, only the basis functions with k = 0 can be larger than 2^-24.
  Ball of_large_basis;
  Ball of_others = ldexp(function.beyond(std::max(limbs.row_count(), piece.logs)), -exponent);
  Ball sizes;
  for (int row = 0; row < std::max(limbs.row_count(), piece.logs); ++row) {
    const Ball stored = limbs.value(row);
    const Ball exact = row < std::ssize(function.terms) ? ldexp(function.terms[row], -exponent) : 0;
    (row < piece.logs ? of_large_basis : of_others) += abs(exact - stored);
    sizes += abs(stored);
  }
  const Ball distance = of_large_basis + ldexp(of_others, piece.logs > 0 ? -short_limb_bits : 0);
  return ldexp(distance, short_limb_bits * long{levels} - 2) + 2 * sizes + limbs.summation_error() +
         1;
}

}  // namespace ttspin::detail
