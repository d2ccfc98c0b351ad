// Which line of a table names its columns.
#pragma once

#include <optional>

#include "formats/text_table.hpp"

namespace ttspin::detail {

struct Header {
  std::size_t line = 0;
  Cells names;
  Cells units;
  char separator = ' ';
  std::size_t known = 0;
  bool has_input = false;
  bool is_listing = false;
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
