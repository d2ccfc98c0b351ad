#pragma once

#include <cstddef>
#include <cstdio>

namespace ttspin::detail {

/// A nameless file in TMPDIR, or else in /tmp; null if there can be none. The caller closes it.
std::FILE* temporary_file();

/// Writing beyond this would end the process with a signal.
std::size_t largest_file_size();

}  // namespace ttspin::detail
