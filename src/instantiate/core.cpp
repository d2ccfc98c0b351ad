#include "ttspin/core_multiprecision.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, double)
TTSPIN_CORE_INSTANTIATIONS(, long double)
#if LDBL_MANT_DIG != 113  // otherwise quad is long double
TTSPIN_CORE_INSTANTIATIONS(, quad)
#endif
template class Production<Ball>;

}  // namespace ttspin
