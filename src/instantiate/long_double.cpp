#include "ttspin/ttspin.hpp"

namespace ttspin {

TTSPIN_INSTANTIATIONS(, long double)

}  // namespace ttspin
