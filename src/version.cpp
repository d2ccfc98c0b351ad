#include "ttspin/version.hpp"

namespace ttspin {

std::string_view version() { return TTSPIN_VERSION; }

}  // namespace ttspin
