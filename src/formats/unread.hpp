// Whether a line that was not read is text, or may be data. Unread data forbids a pass.
#pragma once

#include "formats/text_table.hpp"

namespace ttspin::detail {

/// Whether the line could be a row of a table with so many columns, however oddly it is written.
bool could_be_row(std::string_view line, std::size_t width, bool is_below_header,
                  const Vocabulary& vocabulary);

/// Whether it holds a number with a point or an exponent, or a mark such as NaN. A date or a
/// version is none.
bool holds_measured_number(std::string_view line);

/// Whether the name is that of a count, a time or the like, and so of no input, result or error.
bool is_bookkeeping(std::string_view name);

}  // namespace ttspin::detail
