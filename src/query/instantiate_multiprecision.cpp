#include "ttspin/query/evaluate_multiprecision.hpp"

namespace ttspin {

#if LDBL_MANT_DIG != 113  // otherwise quad is long double
TTSPIN_QUERY_INSTANTIATIONS(, quad)
#endif
TTSPIN_QUERY_INSTANTIATIONS(, mp50)

}  // namespace ttspin
