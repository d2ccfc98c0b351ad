// Bytes on their way from a file to lines of text.
#pragma once

#include <cstddef>
#include <cstdio>
#include <functional>
#include <istream>
#include <span>
#include <string>

namespace ttspin::detail {

/// Fills the start of the buffer and returns how far; 0 only at the end. Throws std::domain_error.
using ByteSource = std::function<std::size_t(std::span<char>)>;

ByteSource file_bytes(const std::string& path);
/// The same, with "-" for standard input.
ByteSource named_bytes(const std::string& path);
/// The stream must outlive the source.
ByteSource stream_bytes(std::istream& in);

/// Unpacks gzip and turns UTF-16 and UTF-32 into UTF-8, as the first bytes show.
ByteSource decoded(ByteSource source);

/// A nameless file in TMPDIR, or else in /tmp; null if there can be none. The caller closes it.
std::FILE* temporary_file();

/// Writing beyond this would end the process with a signal.
std::size_t largest_file_size();

}  // namespace ttspin::detail
