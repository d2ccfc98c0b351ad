// <ttspin/core.hpp> for quad and mp50.
#pragma once

#include "ttspin/core.hpp"
#include "ttspin/numeric/wide_types.hpp"

namespace ttspin {

#if LDBL_MANT_DIG != 113  // otherwise quad is long double
TTSPIN_CORE_INSTANTIATIONS(extern, quad)
#endif
TTSPIN_CORE_INSTANTIATIONS(extern, mp50)

}  // namespace ttspin
