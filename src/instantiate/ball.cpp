#include "ttspin/core.hpp"

namespace ttspin {

template class Production<Ball>;

}  // namespace ttspin
