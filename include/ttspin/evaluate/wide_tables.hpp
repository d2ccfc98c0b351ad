#pragma once

#include <vector>

#include "ttspin/formulas/families.hpp"

namespace ttspin::detail {

/// The precision of mp50.
inline constexpr long widest_table_bits = 168;

/// Whole limbs, with at least 15 guard bits.
constexpr long wide_working_bits(long bits) {
  constexpr long quad_bits = 113;
  return (bits <= quad_bits ? 2L : 3L) * limb_bits;
}

/// A family to `bits` <= widest_table_bits, from Chebyshev series and the two expansions, as
/// midpoints. Call it, and build k, at wide_working_bits(bits). The remainder needs u < 1.
std::vector<Ball> wide_table_values(Family family, const Kinematics<Ball>& k, long bits);

}  // namespace ttspin::detail
