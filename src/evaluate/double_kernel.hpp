// The kernel for double and the layout of its tables. It forms head + tail to about 2^-66, and
// rounds if head + (tail - error) and head + (tail + error) agree. Below, u is 2^-53, and no
// multiply-add is assumed to be fused. table_bounds.cpp adds up the bounds for each member.
#pragma once

#include "evaluate/tables.hpp"

namespace ttspin::detail {

inline constexpr int piece_bits = 4;
inline constexpr int pieces_per_binade = 1 << piece_bits;
inline constexpr int piece_terms = 11;
inline constexpr int first_short_term = 7;
/// The heads of x and x^2 are multiples of 2^-head_bits.
inline constexpr int head_bits = 26;
inline constexpr std::size_t block_lanes = 8;

/// Let |c0| + |c1| + |c2| < 2^E. With c0's head a multiple of 2^(E - 53), and those of c1 and c2
/// multiples of 2^(E - 27), the sum of the three products of heads is exact. What remains of those
/// terms is below 2^(E - 23), and is rounded ten times at most; x is known to 2^-74. Together that
/// is below 2^(E - 72). Term k >= 3 meets 2k - 1 roundings in x^k, 2k - 5 in Horner's rule, and
/// three more, so it adds (4k - 3) u |c_k x^k|.
struct alignas(64) PieceBlock {
  using Doubles = std::array<double, block_lanes>;
  using Floats = std::array<float, block_lanes>;

  Doubles constant_head;
  std::array<Doubles, 2> tails;
  std::array<Doubles, first_short_term - 3> long_terms;
  Floats constant_tail;
  std::array<Floats, 2> heads;
  std::array<Floats, piece_terms - first_short_term> short_terms;
  /// Times least_error_share + |x|^3.
  Floats error;
};

inline constexpr double least_error_share = 1.0 / 8;

/// Below w = 2^this the series switch to fewer terms.
inline constexpr int far_origin = -18;
/// Below this w a tail could underflow.
inline constexpr double least_series_variable = 0x1p-100;

/// The generator fails if the expansions do not fit.
struct SeriesShape {
  int origin;
  int logs;
  /// The first terms are summed precisely, and the others plainly.
  int precise_terms;
  int terms;
  int highest_power;
};

/// At each end: next to the pieces, and then far out.
inline constexpr std::array<SeriesShape, 4> series_shapes = {
    {{threshold_origin, 2, 3, 13, highest_leading_power},
     {far_origin, 2, 1, 5, highest_leading_power},
     {high_energy_origin, 3, 2, 10, 2},
     {far_origin, 3, 1, 5, 2}}};

/// In the precise rows a head of 24 bits meets one of 26, which is exact, and the sum of those
/// products is compensated. Their other parts are 2^-24 of them, and ln t is known to 2^-73, so
/// each adds 2^-70 |c| t^k max(1, |ln t|)^j, which also covers w^power. A plain row is summed from
/// the smallest up: it adds (3k + 2j + 16) u |c| t^k |ln t|^j.
struct DoubleSeries {
  /// [lane], as doubles.
  const double* powers;
  /// [k][j][lane]; for a precise row, what its head leaves.
  const double* rows;
  const double* heads;
  /// [j][lane], times |ln t|^j; then one for the plain rows, times t^precise_terms max(1, ln^2 t).
  const double* errors;
};

struct DoubleTable {
  /// [piece][block]
  const PieceBlock* blocks;
  std::array<DoubleSeries, series_shapes.size()> series;
};

extern const std::array<DoubleTable, family_count> double_tables;

using DoubleLanes = std::array<double, most_lanes>;

/// Each member is within `radius` of high + low. That is NaN where the kernel does not reach.
struct UnroundedLanes {
  DoubleLanes high, low, radius;
};

/// Returns whether it could round every member. Those that it could not are NaN.
bool double_kernel(Family family, const Kinematics<double>& k, DoubleLanes& members,
                   UnroundedLanes* unrounded = nullptr);
/// Replaces those, and clears the padding.
void decide_wider(Family family, const Kinematics<double>& k, DoubleLanes& members);

}  // namespace ttspin::detail
