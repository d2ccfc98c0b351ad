// evaluate() for quad and mp50.
#pragma once

#include "ttspin/core_multiprecision.hpp"
#include "ttspin/query/evaluate.hpp"

namespace ttspin {

#if LDBL_MANT_DIG != 113  // otherwise quad is long double
TTSPIN_QUERY_INSTANTIATIONS(extern, quad)
#endif
TTSPIN_QUERY_INSTANTIATIONS(extern, mp50)

}  // namespace ttspin
