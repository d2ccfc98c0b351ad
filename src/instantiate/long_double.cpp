#include "ttspin/core.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, long double)

}  // namespace ttspin
