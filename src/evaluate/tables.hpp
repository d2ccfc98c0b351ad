// The layout of the tables that tools/generate_tables.cpp writes during the build.
//
// With u = v^2 / xi, the range 2^first_binade <= u < 2^end_binade is cut into pieces with one
// polynomial each. Below and above it stand the series in w = v and w = sqrt(xi):
//     f = w^power x sum of c[k][j] w^k ln^j(w / w0),   w0 = 2^log_origin at the switch point.
// Measured from w0, the logarithms add up with one sign instead of cancelling.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "ttspin/formulas/families.hpp"

namespace ttspin::detail {

inline constexpr int first_binade = -8;
inline constexpr int end_binade = 18;
inline constexpr int threshold_log_origin = first_binade / 2;
inline constexpr int high_energy_log_origin = -end_binade / 2;
/// The radiative coefficient 0l_14L starts at v^8.
inline constexpr int highest_leading_power = 8;
inline constexpr std::size_t family_count = 3;

/// Above u = 1 the remainder is a harmless subtraction and has no table.
constexpr int end_binade_of(Family family) { return family == Family::remainder ? 0 : end_binade; }

struct SeriesShape {
  int logs = 0;
  /// The leading power of each member.
  const int* powers = nullptr;
  int highest_power = 0;
};

/// How many terms suffice for w < 2^exponent, if `at_origin` do at the switch point.
constexpr int series_terms(int at_origin, int log_origin, long exponent) {
  // The two more allow for the growing logarithms.
  return static_cast<int>(std::min<long>(
      at_origin, long{at_origin} * log_origin / std::min<long>(exponent, log_origin) + 2));
}

// Double: monomials in u - centre, stored [term][member] so that members fill SIMD lanes.

inline constexpr int piece_bits = 3;
inline constexpr int pieces_per_binade = 1 << piece_bits;
/// Two vectors of the widest target.
inline constexpr std::size_t lane_multiple = 16;

constexpr std::size_t lane_count(Family family) {
  return (family_size(family) + lane_multiple - 1) / lane_multiple * lane_multiple;
}

struct DoubleSeries {
  SeriesShape shape;
  int terms = 0;
  /// [log][term][lane]
  const double* rows = nullptr;
};

struct DoubleTable {
  int terms = 0;
  /// [piece][term][lane]
  const double* pieces = nullptr;
  DoubleSeries threshold;
  DoubleSeries high_energy;
};

extern const std::array<DoubleTable, family_count> double_tables;

// Wider types: one Chebyshev series for each binade, cut off where the type needs no more.

/// long double, quad and mp50.
inline constexpr std::array<long, 3> wide_precisions = {64, 113, 168};
inline constexpr std::size_t wide_limbs = 3;

/// A BinaryNumber of fixed length.
struct PackedNumber {
  std::array<std::uint64_t, wide_limbs> limbs;
  int exponent;
  bool negative;
};

struct WidePiece {
  /// How many terms each of wide_precisions needs. The last is how many are stored.
  std::array<int, wide_precisions.size()> terms{};
  /// [member][term][log]
  const PackedNumber* numbers = nullptr;
  SeriesShape shape{1, nullptr};
};

/// The threshold series, the binades, and the high-energy series.
inline constexpr std::size_t wide_piece_count = end_binade - first_binade + 2;

extern const std::array<std::array<WidePiece, wide_piece_count>, family_count> wide_tables;

}  // namespace ttspin::detail
