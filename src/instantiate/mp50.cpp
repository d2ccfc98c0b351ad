#include "ttspin/core_multiprecision.hpp"

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(, mp50)

}  // namespace ttspin
