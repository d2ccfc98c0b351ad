// The kernel for every type but double, and the layout of its tables.
//
// A member is a sum over rows of a coefficient times a basis function: Chebyshev polynomials on a
// piece, or t^k ln^j t / 2^24 at an end. Both are cut into signed limbs of 24 bits,
//     c = 2^exponent sum of c_j 2^(-23 - 24j),     b = sum of b_i 2^(-23 - 24i),
// whose products are summed exactly, as doubles in SIMD lanes, for each level i + j < L. So one
// table serves every precision. In units of 2^(exponent - 46 - 24 (L - 2)), the error is at most
//   - |c_j| 2^-25 for each limb that is used, from the levels that are dropped;
//   - 2 |c| 2^-exponent for each row, since b is known to four units of its last limb;
//   - what the limbs leave of c, times the largest b;
//   - an ulp for each product of a level whose sum could pass 2^53;
//   - 1 for the last shift, and the terms that have no row.
// table_bounds.cpp adds these up for each member.
#pragma once

#include <numeric>
#include <span>

#include "evaluate/tables.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

namespace ttspin::detail {

inline constexpr int short_limb_bits = 24;
inline constexpr int wide_piece_bits = 1;
inline constexpr int most_rows = 96;
/// In two words a series may have only so many powers of t; see WideArgument.
inline constexpr int most_narrow_terms = 20;

struct Tier {
  /// Of 64 bits, for the basis and the result.
  std::size_t words;
  /// L on a piece. A series has one more, which makes room for the logarithms.
  int levels;
  /// The widest format for which it nearly always decides.
  long bits;
};

inline constexpr std::array<Tier, 3> tiers = {{{2, 4, 76}, {3, 6, 124}, {4, 9, widest_table_bits}}};
inline constexpr int most_levels = tiers.back().levels + 1;

struct WideMember {
  int exponent;
  int power;
  std::array<float, tiers.size()> errors;
};

struct WidePiece {
  /// 0 for a Chebyshev series.
  int logs;
  /// Limb j is zero beyond the first rows[j] rows.
  std::array<int, most_levels> rows;
  /// [group of lanes][limb][row][lane]
  const float* limbs;
  const WideMember* members;

  [[nodiscard]] constexpr int levels(const Tier& tier) const {
    return tier.levels + (logs > 0 ? 1 : 0);
  }

  /// In a series the last limb only matters where k = 0.
  [[nodiscard]] constexpr int rows_used(int limb, int levels) const {
    return logs > 0 && limb + 1 == levels ? std::min(logs, rows[limb]) : rows[limb];
  }

  /// How many basis functions the kernel prepares.
  [[nodiscard]] constexpr int basis_rows(int levels) const {
    return logs > 0 ? std::max(logs, rows[levels - 2]) : rows[levels - 1];
  }

  /// The place in `limbs` of a member's limb in row 0. Each further row is lane_multiple on.
  [[nodiscard]] constexpr std::size_t place(std::size_t member, int limb) const {
    const std::size_t group_rows = std::accumulate(rows.begin(), rows.end(), 0);
    const std::size_t rows_before = std::accumulate(rows.begin(), rows.begin() + limb, 0);
    return (member / lane_multiple * group_rows + rows_before) * lane_multiple +
           member % lane_multiple;
  }
};

/// The threshold series, the pieces, and the high-energy series.
inline constexpr std::size_t wide_piece_count = piece_count(wide_piece_bits) + 2;

extern const std::array<std::array<WidePiece, wide_piece_count>, family_count> wide_tables;

struct BasisLimbs {
  int rows;
  std::array<std::array<double, most_levels>, most_rows> limbs;
};

/// [level][lane]
using LevelSums = std::array<double, most_levels * most_lanes>;

/// For the lanes in the mask `open`.
void sum_levels(const WidePiece& piece, std::uint64_t open, int levels, const BasisLimbs& basis,
                LevelSums& sums);

/// Rounds those of the members in the mask `open` that this tier can decide, and returns the rest.
std::uint64_t wide_kernel(std::size_t tier, Family family, const ExactInput& input,
                          BinaryFormat format, std::uint64_t open, std::span<Unpacked> members);

}  // namespace ttspin::detail
