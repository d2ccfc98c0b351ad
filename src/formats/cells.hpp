// From a line of a table to its cells.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ttspin::detail {

using Cells = std::vector<std::string>;

/// In the order in which they are tried. A space stands for any run of spaces and tabs.
inline constexpr std::string_view separators = "\t;,|& ";

/// The cells of a line, trimmed and unquoted, without the empty ones at its end. What stands in
/// brackets stays with its cell, and so does a word for which `is_unit` holds.
Cells cells_of(std::string_view line, char separator, bool (*is_unit)(std::string_view));

/// "a", "+-", "b" as the one cell "a+-b".
Cells with_errors_attached(Cells cells);
/// The same as the two cells "a" and "b".
Cells with_errors_apart(Cells cells);

/// "a", "+b", "-c" as the one cell "a^+b_-c".
Cells with_sides_attached(Cells cells);

/// Without what follows " #".
inline std::string_view without_comment(std::string_view line) {
  return line.substr(0, line.find(" #"));
}

/// A line of a table, with its comment marker taken off.
struct SourceLine {
  std::size_t index = 0;
  std::string_view text;
  bool is_comment = false;
};

SourceLine classify(std::string_view line, std::size_t index = 0);

// Labelled values in a line of text, as in "mt = 173 GeV, order: LO" or "BORN 0.0312".

struct Assignment {
  /// All the words since the value before. Empty for a bare number.
  std::vector<std::string> label;
  /// With its error and its unit. A word counts only after "=" or ":", and at the end of a clause.
  std::string value;
  /// "=" or ":" stands before the value, and not just a space.
  bool has_sign = false;
};

struct Assignments {
  std::vector<Assignment> all;
  /// Words follow that belong to no value.
  bool has_loose_words = false;
  /// Those after the last value.
  std::vector<std::string> last_words;
};

Assignments assignments_in(std::string_view line, bool (*is_unit)(std::string_view));

}  // namespace ttspin::detail
