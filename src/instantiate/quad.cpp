#include "ttspin/core_multiprecision.hpp"

namespace ttspin {

#if LDBL_MANT_DIG != 113  // otherwise quad is long double
TTSPIN_CORE_INSTANTIATIONS(, quad)
#endif

}  // namespace ttspin
