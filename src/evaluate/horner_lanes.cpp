#include "evaluate/horner_lanes.hpp"

#include <array>

// Highway compiles this file once for each target. Scalable vectors cannot go into an array.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "evaluate/horner_lanes.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;

/// Independent chains hide the latency of the multiply-add.
template <std::size_t Chains>
HWY_INLINE void horner_chains(const LanePolynomials& p, int x_terms_used, double x, double y,
                              double* HWY_RESTRICT out) {
  const Tag tag;
  const std::size_t width = hn::Lanes(tag);
  const auto xs = hn::Set(tag, x);
  const auto ys = hn::Set(tag, y);
  for (std::size_t lane = 0; lane < p.lanes; lane += Chains * width) {
    for (int j = p.y_terms - 1; j >= 0; --j) {
      const double* row = p.rows + (j * p.x_terms + x_terms_used - 1) * p.lanes + lane;
      std::array<hn::Vec<Tag>, Chains> sums;
#pragma GCC unroll 6
      for (std::size_t c = 0; c < Chains; ++c) sums[c] = hn::LoadU(tag, row + c * width);
      for (int k = 1; k < x_terms_used; ++k) {
        row -= p.lanes;
#pragma GCC unroll 6
        for (std::size_t c = 0; c < Chains; ++c)
          sums[c] = hn::MulAdd(sums[c], xs, hn::LoadU(tag, row + c * width));
      }
#pragma GCC unroll 6
      for (std::size_t c = 0; c < Chains; ++c) {
        double* total = out + lane + c * width;
        hn::StoreU(j + 1 == p.y_terms ? sums[c] : hn::MulAdd(hn::LoadU(tag, total), ys, sums[c]),
                   tag, total);
      }
    }
  }
}

void horner_kernel(const LanePolynomials& p, int x_terms_used, double x, double y, double* out) {
  if (p.lanes % (6 * hn::Lanes(Tag())) == 0) {
    horner_chains<6>(p, x_terms_used, x, y, out);
  } else {
    horner_chains<2>(p, x_terms_used, x, y, out);
  }
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin::detail {

HWY_EXPORT(horner_kernel);

void horner_lanes(const LanePolynomials& polynomials, int x_terms_used, double x, double y,
                  double* out) {
  HWY_DYNAMIC_DISPATCH(horner_kernel)(polynomials, x_terms_used, x, y, out);
}

}  // namespace ttspin::detail
#endif
