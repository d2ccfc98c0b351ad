// What the tables have in common. tools/generate_tables.cpp writes them during the build.
//
// With u = v^2 / xi, the range 2^first_binade <= u < 2^end_binade is cut into pieces with one
// polynomial each, in an x that runs from -1 to 1. Below and above it stand the series in w = v and
// w = sqrt(xi):
//     f = w^power x sum of c[k][j] t^k ln^j t,   t = w / 2^origin <= 1.
// Measured from the switch point, the logarithms add up with one sign instead of cancelling.
#pragma once

#include <array>
#include <cstddef>

#include "ttspin/formulas/families.hpp"

namespace ttspin::detail {

inline constexpr int first_binade = -12;
inline constexpr int end_binade = 18;
inline constexpr int threshold_origin = first_binade / 2;
inline constexpr int high_energy_origin = -end_binade / 2;
/// The radiative coefficient 0l_14L starts at v^8.
inline constexpr int highest_leading_power = 8;
/// j < most_logs. The error bounds use that t |ln t|^j <= 1 for these.
inline constexpr int most_logs = 3;
inline constexpr std::array families = {Family::nlo, Family::remainder, Family::differences};
inline constexpr std::size_t family_count = families.size();

/// Above u = 1 the remainder is a harmless subtraction and has no table.
constexpr int end_binade_of(Family family) { return family == Family::remainder ? 0 : end_binade; }
constexpr bool has_high_energy_series(Family family) { return end_binade_of(family) == end_binade; }

/// The range centre +- half_width of u.
struct PieceRange {
  int binade;
  Ball centre, half_width;

  /// Counted from the first binade, with 2^bits pieces in each.
  PieceRange(int number, int bits)
      : binade(first_binade + (number >> bits)), half_width(ldexp(Ball(1), binade - bits - 1)) {
    centre = half_width * (2 * ((1 << bits) + number % (1 << bits)) + 1);
  }
};

constexpr int piece_count(int bits) { return (end_binade - first_binade) << bits; }

/// Members lie side by side in SIMD lanes, padded with zeros to two vectors of the widest target.
inline constexpr std::size_t lane_multiple = 16;

constexpr std::size_t lane_count(Family family) {
  return (family_size(family) + lane_multiple - 1) / lane_multiple * lane_multiple;
}

inline constexpr std::size_t most_lanes = lane_count(Family::nlo);

}  // namespace ttspin::detail
