// Include this before hwy/foreach_target.h in a file that uses lanes.hpp.
#pragma once

// Scalable vectors cannot be members of a class. Without a fused multiply-add, lanes gain nothing.
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3 | HWY_SSE4)
