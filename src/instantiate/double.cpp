#include "ttspin/core.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, double)

}  // namespace ttspin
