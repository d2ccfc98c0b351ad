// Someone's table as names and cells of text (docs/checking.md).
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/numbered_lines.hpp"
#include "formats/packed_columns.hpp"

namespace ttspin::detail {

inline constexpr std::size_t most_columns = 1000;
/// Together they keep a check within 8 GB of memory.
inline constexpr std::size_t most_cells = 20'000'000;
inline constexpr std::size_t most_table_bytes = 1 << 30;
inline constexpr const char* too_many_cells =
    "more than the limit of 20 million cells, or 1 GiB; check the table in parts";

enum class NameKind { unknown, input, result, other };

/// What the reader has to be told, since it knows no physics.
struct Vocabulary {
  std::function<NameKind(std::string_view)> kind_of;
  bool (*is_unit)(std::string_view);
  /// The names of the columns, in place of any header.
  Cells names;
  /// How to give them, for messages.
  std::string naming_advice;
  /// Which of several histograms to read, and the option that says so.
  std::string histogram{};
  std::string histogram_option{};

  [[nodiscard]] std::size_t count(NameKind kind, std::span<const std::string> words) const {
    return std::ranges::count(words, kind, std::cref(kind_of));
  }
};

/// The rows that share a set of names, in whatever order their headers have them.
struct TableBlock {
  std::size_t header_line = 0;
  Cells names;
  /// From a row below the header: one for each name, or fewer that are not lined up.
  Cells units;
  /// For each row, the index of its line.
  std::vector<std::size_t> lines;
  /// [column][row]
  std::vector<PackedTexts> cells;
  /// The layout name,value, in which all values share a format.
  bool is_listing = false;

  /// What a histogram's format says of its values: that each is the sum over its bin, or that sum
  /// over the bin's width.
  enum class Content { as_named, sums, heights };
  Content content = Content::as_named;
  /// In a histogram, the format's own name for the column "value".
  std::string value_name{};

  [[nodiscard]] TableBlock with_rows(const std::function<bool(std::size_t)>& is_kept) const;
};

struct TextTable {
  struct Remark {
    std::size_t line;
    std::string text;
    bool is_comment;
    bool follows_rows;
  };

  std::vector<TableBlock> blocks;
  /// Comments, titles and footers.
  std::vector<Remark> remarks;
  /// Text between the rows that is neither a comment nor a header.
  std::vector<std::size_t> stray_lines;
  /// Text that could be a row, wherever it stands.
  std::vector<std::size_t> unread_lines{};
  /// In words: which part of the file this is, and what data it has beside the blocks.
  std::string title;
  std::vector<std::string> left_out;
};

/// Throws std::domain_error, with the line and the cause, for a broken or ambiguous table.
TextTable read_text_table(LineSource all, const Vocabulary& vocabulary);

/// Raise it when a table can no longer be read as before, and keep reading the old one.
inline constexpr int table_format = 1;

// Which line of a table names its columns.

struct Header {
  std::size_t line = 0;
  Cells names;
  Cells units{};
  char separator = ' ';
  std::size_t known = 0;
  bool has_input = false;
  bool is_listing = false;
  /// Among the lines of the window. A layout may give a row the same `line`.
  std::size_t place = 0;
};

/// The line as a header, with the separator that shows the most known names.
Header as_header(const SourceLine& line, const Vocabulary& vocabulary);

/// The likeliest header above the first row of numbers, and the place of that row among the lines.
std::pair<Header, std::size_t> find_header(LineWindow& lines, const Vocabulary& vocabulary);

/// The cells of a line that holds units and nothing else.
std::optional<Cells> as_units(const SourceLine& line, const Header& header,
                              const Vocabulary& vocabulary);

/// Whether most of its cells are numbers, with any separator.
bool looks_like_data(std::string_view text, const Vocabulary& vocabulary);

/// Whether the cell is a number, with or without an error and a unit.
bool holds_number(std::string_view cell, const Vocabulary& vocabulary);

std::size_t place_of(std::string_view name, const Cells& names);

// Whether a line that was not read is text, or may be data. Unread data forbids a pass.

/// Whether the line could be a row of a table with so many columns, however oddly it is written.
bool could_be_row(std::string_view line, std::size_t width, bool is_below_header,
                  const Vocabulary& vocabulary);

/// Whether it holds a number with a point or an exponent, or a mark such as NaN. A date or a
/// version is none.
bool holds_measured_number(std::string_view line);

/// Whether the name is that of a count, a time or the like, and so of no input, result or error.
bool is_bookkeeping(std::string_view name);

}  // namespace ttspin::detail
