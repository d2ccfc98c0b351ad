// The lines of a table or of a pasted point, one at a time, so that only what is kept takes memory.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text_file.hpp"

namespace ttspin::detail {

// From a line of a table to its cells.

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

struct NumberedLine {
  /// Counted from 0.
  std::size_t index = 0;
  std::string text;

  bool operator<(const NumberedLine& other) const { return index < other.index; }
};

/// Gives nothing at the end, however often it is asked.
using LineSource = std::function<std::optional<NumberedLine>()>;

/// All but the blank ones, of which a million in a row are refused.
LineSource lines_of(ByteSource source);

LineSource source_of(std::deque<NumberedLine> first, LineSource rest = {});

/// A copy of the first lines, which the source will still give. It stops early after a MiB.
std::vector<NumberedLine> peek(LineSource& source, std::size_t count);

/// Each innermost list of a nested one becomes a line, however it was wrapped. A list opens on a
/// line for which `opens` holds.
LineSource with_lists_unwrapped(LineSource source, bool (*opens)(std::string_view));

/// Whether a list such as {1, 2}, data = {{... or [[1, 2] opens on this line.
bool opens_list(std::string_view line);

/// Bounds the text that is no data, and so the memory and the time that it can take.
class TextBudget {
 public:
  /// Throws std::domain_error once it is used up.
  void spend(std::size_t line, std::string_view text);
  /// Each cell of data may have remarks of its own.
  void earn(std::size_t cells) { left_ += bytes_for_a_cell * cells; }

 private:
  static constexpr std::size_t bytes_for_a_cell = 1 << 10;
  std::size_t left_ = 16 << 20;
};

/// Lets a reader look ahead. Places count the lines that hold any text.
class LineWindow {
 public:
  explicit LineWindow(LineSource source) : source_(std::move(source)) {}

  /// Null beyond the end. It stays valid until it is forgotten.
  const SourceLine* at(std::size_t place);
  void forget_before(std::size_t place);

 private:
  struct Kept {
    std::string whole;
    SourceLine line{};
  };

  LineSource source_;
  std::deque<Kept> kept_;
  std::size_t first_ = 0;
};

// Files that people give to a command which cannot read them.

/// If this line shows such a file: throws std::domain_error, which says what it is and what to do.
void refuse_foreign_line(std::string_view line);

/// The same for each of the first lines.
void refuse_foreign_file(LineSource& lines);

}  // namespace ttspin::detail
