#include "ttspin/ttspin.hpp"

namespace ttspin {

TTSPIN_INSTANTIATIONS(, double)

}  // namespace ttspin
