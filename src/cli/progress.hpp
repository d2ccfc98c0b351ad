#pragma once

#include <string>

#include "support/parallel.hpp"

namespace ttspin::cli {

/// A line on stderr that rewrites itself, if stderr is a terminal. It goes with its last copy.
detail::ProgressReport progress_line(std::string what);

}  // namespace ttspin::cli
