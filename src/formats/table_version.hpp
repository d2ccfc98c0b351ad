#pragma once

namespace ttspin::detail {

/// Raise it when a table can no longer be read as before, and keep reading the old one.
inline constexpr int table_format = 1;

}  // namespace ttspin::detail
