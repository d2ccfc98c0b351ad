#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ttspin::detail {

/// In the order in which they are tried. A space stands for any run of spaces and tabs.
inline constexpr std::string_view separators = "\t;,| ";

/// The cells of a line, trimmed and unquoted. Mathematica's braces around a row are dropped, and
/// so are empty cells at the end.
std::vector<std::string> cells_of(std::string_view line, char separator);

/// A line of a table, with its comment marker taken off.
struct SourceLine {
  std::string_view text;
  bool is_comment = false;
};

SourceLine classify(std::string_view line);

}  // namespace ttspin::detail
