#include <string_view>

namespace ttspin {

std::string_view version() { return TTSPIN_VERSION; }

}  // namespace ttspin
