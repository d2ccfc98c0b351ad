#include "ttspin/multiprecision.hpp"

namespace ttspin {

TTSPIN_INSTANTIATIONS(, mp50)

}  // namespace ttspin
