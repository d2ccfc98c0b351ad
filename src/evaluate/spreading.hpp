#pragma once

#include "evaluate/double_kernel.hpp"
#include "formulas/catalogue.hpp"

namespace ttspin::detail {

/// Where each of the 70 coefficients lies among the blocks of distinct members.
struct Spreading {
  static constexpr std::size_t blocks = most_lanes / block_lanes;

  /// Within its block.
  std::array<std::int64_t, coefficient_count> places{};
  /// Zero in the other blocks.
  std::array<std::array<double, coefficient_count>, blocks> signs{};
  /// Whether any of eight coefficients lies in the block.
  std::array<std::array<bool, coefficient_count / block_lanes + 1>, blocks> is_used{};
};

inline constexpr Spreading spreading = [] {
  Spreading result;
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const std::size_t slot = duplicates.slot[i];
    result.places[i] = static_cast<std::int64_t>(slot % block_lanes);
    result.signs[slot / block_lanes][i] = duplicates.sign[i];
    result.is_used[slot / block_lanes][i / block_lanes] = true;
  }
  return result;
}();

}  // namespace ttspin::detail
