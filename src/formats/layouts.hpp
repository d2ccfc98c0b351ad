// Each layout is a step that rewrites a text into a header and rows, for the one reader of tables.
// A line that a step cannot use passes through it, so that the reader accounts for it.
#pragma once

#include <algorithm>
#include <span>

#include "formats/numbered_lines.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {

using FirstLines = std::span<const NumberedLine>;
using Lines = std::deque<NumberedLine>;

/// Whether one of the lines is plainly the header of a table.
inline bool has_plain_header(FirstLines lines, const Vocabulary& vocabulary) {
  return std::ranges::any_of(lines, [&](const NumberedLine& line) {
    const Header header = as_header(classify(line.text, line.index), vocabulary);
    const auto is_value = [&](const std::string& name) { return holds_number(name, vocabulary); };
    return header.is_listing ||
           (header.has_input && 2 * header.known > header.names.size() &&
            !contains(line.text, '=') && vocabulary.count(NameKind::result, header.names) > 0 &&
            std::ranges::none_of(header.names, is_value));
  });
}

/// The cells as a line that splits into them again, and is no comment.
inline std::string row_text(Cells cells) {
  for (std::string& cell : cells)
    std::ranges::replace_if(
        cell, [](char c) { return c == '"' || (c >= 0 && c < ' '); }, ' ');
  std::string text = replaced(joined(cells, "\t"), " #", " _");
  if (const SourceLine line = classify(text); line.is_comment && !line.text.empty())
    text.insert(text.find_first_not_of('\t'), "_");
  return text;
}

/// A table of ttspin's, of pandas in any orientation, or Python's lists and dicts.
bool is_json(FirstLines lines);
Lines json_as_rows(Lines lines);

/// A data frame as pandas prints it: with an index, and perhaps in several chunks of columns.
bool holds_frame(FirstLines lines, const Vocabulary& vocabulary);
Lines frames_as_rows(Lines lines, const Vocabulary& vocabulary);

/// "sqrt_s = 500  sigma = 647.9", on one line or on several.
bool holds_records(FirstLines lines, const Vocabulary& vocabulary);
Lines records_as_rows(Lines lines, const Vocabulary& vocabulary);

/// A line for each name, with all its values.
bool is_transposed(FirstLines lines, const Vocabulary& vocabulary);
Lines transposed_as_rows(Lines lines, const Vocabulary& vocabulary);

/// With a space between Fortran's fields where a number fills its own.
LineSource with_fields_apart(LineSource source);

// Tables as they stand in a paper's source.

/// A cell without its markup: "$1.2\times10^{-3}$" is 1.2e-3, and "$\sigma_{\rm LO}$" is sigma_LO.
std::string plain_latex(std::string_view cell);

/// Each row of a tabular becomes a line of plain cells between &, and its rules go.
LineSource without_latex(LineSource source);

// Histograms: MadGraph's HwU, YODA, and Rivet's flat form.

bool holds_histograms(const std::vector<NumberedLine>& first_lines);

/// The only one, or the one that the vocabulary names, with the columns xlow, xhigh, value and its
/// errors. Throws std::domain_error if that leaves none or several.
TextTable read_histogram(LineWindow& lines, const Vocabulary& vocabulary);

}  // namespace ttspin::detail
