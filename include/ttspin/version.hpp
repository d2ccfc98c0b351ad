#pragma once

#include <string_view>

namespace ttspin {

std::string_view version();

}  // namespace ttspin
