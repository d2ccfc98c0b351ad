#include "evaluate/horner_lanes.hpp"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "evaluate/horner_lanes.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void horner_kernel(const double* HWY_RESTRICT rows, std::size_t lanes, int x_terms, int y_terms,
                   double x, double y, double* HWY_RESTRICT out) {
  const hn::CappedTag<double, 8> tag;
  const std::size_t width = hn::Lanes(tag);
  const auto xs = hn::Set(tag, x);
  const auto ys = hn::Set(tag, y);
  // Two independent chains hide the latency of the multiply-add.
  for (std::size_t lane = 0; lane < lanes; lane += 2 * width) {
    auto first_total = hn::Zero(tag);
    auto second_total = hn::Zero(tag);
    std::size_t at = lanes * x_terms * y_terms + lane;
    for (int j = 0; j < y_terms; ++j) {
      auto first = hn::Zero(tag);
      auto second = hn::Zero(tag);
      for (int k = 0; k < x_terms; ++k) {
        at -= lanes;
        first = hn::MulAdd(first, xs, hn::LoadU(tag, rows + at));
        second = hn::MulAdd(second, xs, hn::LoadU(tag, rows + at + width));
      }
      first_total = hn::MulAdd(first_total, ys, first);
      second_total = hn::MulAdd(second_total, ys, second);
    }
    hn::StoreU(first_total, tag, out + lane);
    hn::StoreU(second_total, tag, out + lane + width);
  }
}

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin::detail {

HWY_EXPORT(horner_kernel);

void horner_lanes(const double* rows, std::size_t lanes, int x_terms, int y_terms, double x,
                  double y, double* out) {
  HWY_DYNAMIC_DISPATCH(horner_kernel)(rows, lanes, x_terms, y_terms, x, y, out);
}

}  // namespace ttspin::detail
#endif
