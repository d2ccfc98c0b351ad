// How points get into SIMD lanes and out again: in blocks, with a column for each of their numbers.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

/// A block has two vectors of the widest target, so that the steps of an enclosure overlap.
inline constexpr std::size_t widest_vector = 8, block_points = 2 * widest_vector;

struct alignas(widest_vector * sizeof(double)) LaneColumn : std::array<double, block_points> {};

template <std::size_t columns>
using LaneBlock = std::array<LaneColumn, columns>;

/// From `points` rows of doubles. The spare lanes repeat the last, so they raise nothing new.
template <std::size_t columns>
void fill_block(LaneColumn* block, const void* rows, std::size_t points) {
  const auto* row = static_cast<const double*>(rows);
  if (points == 1) {
    for (std::size_t i = 0; i < columns; ++i) block[i].fill(row[i]);
    return;
  }
  for (std::size_t lane = 0; lane < block_points; lane += 2) {
    const double* first = row + columns * std::min(lane, points - 1);
    const double* second = row + columns * std::min(lane + 1, points - 1);
#pragma GCC unroll 20
    for (std::size_t i = 0; i < columns; ++i) {
      block[i][lane] = first[i];
      block[i][lane + 1] = second[i];
    }
  }
}

/// kernel(first, points, block) fills a block, and returns a bit for each lane that it vouches for.
/// Those become rows of `results`, in order; open(index) is called in the place of each other one.
template <std::size_t columns, std::invocable<std::size_t, std::size_t, LaneColumn*> Kernel>
void in_blocks(std::size_t count, void* results, const Kernel& kernel,
               const std::function<void(std::size_t)>& open) {
  constexpr std::size_t points_between_polls = 64 * block_points;
  auto* row = static_cast<double*>(results);
  LaneBlock<columns> block;
  for (std::size_t first = 0; first < count; first += block_points) {
    if (first % points_between_polls == block_points) poll_interrupt();
    const std::size_t points = std::min(block_points, count - first);
    const unsigned accepted = kernel(first, points, block.data());
    for (std::size_t lane = 0; lane < points; ++lane, row += columns) {
      if ((accepted >> lane & 1U) == 0) [[unlikely]] {
        open(first + lane);
        continue;
      }
#pragma GCC unroll 20
      for (std::size_t i = 0; i < columns; ++i) row[i] = block[i][lane];
    }
  }
}

}  // namespace ttspin::detail
