// The layout of the table behind dilog(double), which tools/generate_tables.cpp writes during the
// build: Li2(x) / (x - root) as polynomials on pieces that shrink towards the branch point x = 1.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace ttspin::detail {

/// The pieces cover 2^-dilog_reach <= |1 - x| < 2^dilog_reach.
inline constexpr int dilog_reach = 6;
inline constexpr int dilog_piece_bits = 3;
inline constexpr std::size_t dilog_pieces_per_side = (2 * dilog_reach) << dilog_piece_bits;
/// The generator fails if this many terms leave more than epsilon / 16.
inline constexpr std::size_t dilog_terms = 12;

struct DilogPiece {
  double centre;
  /// The nearer zero of Re Li2, 0 or 12.595..., as a sum of two doubles. Dividing it out keeps the
  /// relative error small next to it.
  double root;
  double root_tail;
  /// What rounding took from terms[0].
  double constant_tail;
  std::array<double, dilog_terms> terms;
};

/// First the side x < 1, then x > 1, each by growing |1 - x|.
extern const std::array<DilogPiece, 2 * dilog_pieces_per_side> dilog_table;

/// Counts pieces, 2^bits to the binade, from 2^lowest_binade up to the one that holds y >= 0.
inline std::ptrdiff_t piece_number(double y, int lowest_binade, int bits) {
  constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
  constexpr std::ptrdiff_t bias = std::numeric_limits<double>::max_exponent - 1;
  const auto leading = std::bit_cast<std::uint64_t>(y) >> (fraction_bits - bits);
  return static_cast<std::ptrdiff_t>(leading) - ((bias + lowest_binade) << bits);
}

/// The middle of that piece.
inline double piece_centre(double y, int bits) {
  const int below = std::numeric_limits<double>::digits - 2 - bits;
  return std::bit_cast<double>((std::bit_cast<std::uint64_t>(y) >> below | 1U) << below);
}

}  // namespace ttspin::detail
