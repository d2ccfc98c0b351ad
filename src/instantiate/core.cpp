#include "ttspin/core.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, double)
TTSPIN_CORE_INSTANTIATIONS(, long double)
template class Production<Ball>;

}  // namespace ttspin
