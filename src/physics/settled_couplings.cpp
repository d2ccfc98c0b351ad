#include <algorithm>

#include "numeric/double_double.hpp"
#include "ttspin/physics/couplings.hpp"

namespace ttspin::detail {

double alpha_from(const double& gf, const double& mz, const double& sin2w) {
  using Wide = DoubleDouble;
  return with_fast_fma([&] { return alpha_from(Wide(gf), Wide(mz), Wide(sin2w)).high; });
}

BeamCouplings<Ball> settled_couplings(const Setup<Ball>& setup, long bits, int side) {
  // What has cancelled further than this is taken for zero.
  const long utmost_bits = 64 * bits;
  for (long working_bits = bits + limb_bits;; working_bits *= 4) {
    const WorkingPrecision scope(working_bits);
    auto both = side == 0 ? couplings_at(setup.sqrt_s, setup)
                          : couplings_with(real_propagator(Ball(side), setup), setup.sqrt_s, setup);
    auto& [left, right] = both;
    const std::array parts = {&left.vector.re,  &left.vector.im,  &left.axial.re,  &left.axial.im,
                              &right.vector.re, &right.vector.im, &right.axial.re, &right.axial.im};
    const auto is_settled = [&](const Ball* x) { return x->accurate_bits() > bits + 2; };
    if (std::ranges::all_of(parts, is_settled)) return both;
    if (working_bits < utmost_bits) continue;
    for (Ball* part : parts) {
      if (isfinite(*part) && part->contains_zero()) *part = 0;
    }
    return both;
  }
}

}  // namespace ttspin::detail
