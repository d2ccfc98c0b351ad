#include <algorithm>
#include <numeric>

#include "evaluate/wide_kernel.hpp"

// Highway compiles this file once for each target. Scalable vectors cannot go into an array.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "evaluate/level_sums.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_multiple / 2>;

/// Adds the products of one limb of the coefficients, in two vectors of lanes.
template <int count>
HWY_INLINE void add_limb(const float* limbs, int rows, const BasisLimbs& basis, bool is_first,
                         double* HWY_RESTRICT sums) {
  const Tag tag;
  const hn::Rebind<float, Tag> floats;
  const std::size_t width = hn::Lanes(tag);
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array cannot construct a NEON vector
  hn::Vec<Tag> left[count], right[count];
#pragma GCC unroll 10
  for (int i = 0; i < count; ++i) {
    left[i] = is_first ? hn::Zero(tag) : hn::LoadU(tag, sums + i * most_lanes);
    right[i] = is_first ? hn::Zero(tag) : hn::LoadU(tag, sums + i * most_lanes + width);
  }
  for (int row = 0; row < rows; ++row, limbs += lane_multiple) {
    const auto first = hn::PromoteTo(tag, hn::LoadU(floats, limbs));
    const auto second = hn::PromoteTo(tag, hn::LoadU(floats, limbs + width));
#pragma GCC unroll 10
    for (int i = 0; i < count; ++i) {
      const auto factor = hn::Set(tag, basis.limbs[row][i]);
      left[i] = hn::MulAdd(first, factor, left[i]);
      right[i] = hn::MulAdd(second, factor, right[i]);
    }
  }
#pragma GCC unroll 10
  for (int i = 0; i < count; ++i) {
    hn::StoreU(left[i], tag, sums + i * most_lanes);
    hn::StoreU(right[i], tag, sums + i * most_lanes + width);
  }
}

/// The limb that meets `count` limbs of the basis, and those after it.
template <int count>
HWY_INLINE void add_limbs(const WidePiece& piece, const float* limbs, int levels,
                          const BasisLimbs& basis, double* sums) {
  if (const int limb = levels - count; limb >= 0) {
    add_limb<count>(limbs, std::min(basis.rows, piece.rows_used(limb, levels)), basis, limb == 0,
                    sums + limb * most_lanes);
    limbs += piece.rows[limb] * lane_multiple;
  }
  if constexpr (count > 1) add_limbs<count - 1>(piece, limbs, levels, basis, sums);
}

void level_kernel(const WidePiece& piece, std::uint64_t open, int levels, const BasisLimbs& basis,
                  double* sums) {
  const std::size_t group_size = lane_multiple * std::reduce(piece.rows.begin(), piece.rows.end());
  for (std::size_t lane = 0; open >> lane != 0; lane += 2 * hn::Lanes(Tag())) {
    if ((open >> lane & ((1U << 2 * hn::Lanes(Tag())) - 1)) == 0) continue;
    add_limbs<most_levels>(piece,
                           piece.limbs + lane / lane_multiple * group_size + lane % lane_multiple,
                           levels, basis, sums + lane);
  }
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin::detail {

HWY_EXPORT(level_kernel);

void sum_levels(const WidePiece& piece, std::uint64_t open, int levels, const BasisLimbs& basis,
                LevelSums& sums) {
  HWY_DYNAMIC_DISPATCH(level_kernel)(piece, open, levels, basis, sums.data());
}

}  // namespace ttspin::detail
#endif
