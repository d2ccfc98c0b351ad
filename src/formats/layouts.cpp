#include "formats/layouts.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

Lines all_of(const LineSource& source) {
  constexpr std::size_t bytes_for_a_line = 64;
  std::size_t bytes = 0;
  Lines lines;
  while (std::optional<NumberedLine> line = source()) {
    poll_interrupt();
    bytes += line->text.size() + bytes_for_a_line;
    if (bytes > most_table_bytes / 4)
      throw error_at_line(line->index,
                          "more than the limit of 256 MiB in this layout; write it as CSV");
    lines.push_back(std::move(*line));
  }
  return lines;
}

LineSource source_of(Lines lines) {
  return [rest = std::move(lines)]() mutable -> std::optional<NumberedLine> {
    if (rest.empty()) return std::nullopt;
    NumberedLine next = std::move(rest.front());
    rest.pop_front();
    return next;
  };
}

}  // namespace

bool has_plain_header(FirstLines lines, const Vocabulary& vocabulary) {
  return std::ranges::any_of(lines, [&](const NumberedLine& line) {
    const Header header = as_header(classify(line.text, line.index), vocabulary);
    const auto is_result = [&](const std::string& name) {
      return vocabulary.kind_of(name) == NameKind::result;
    };
    const auto is_value = [&](const std::string& name) { return holds_number(name, vocabulary); };
    return header.is_listing ||
           (header.has_input && 2 * header.known > header.names.size() &&
            !contains(line.text, '=') && std::ranges::any_of(header.names, is_result) &&
            std::ranges::none_of(header.names, is_value));
  });
}

std::string row_text(Cells cells) {
  for (std::string& cell : cells)
    std::ranges::replace_if(
        cell, [](char c) { return c == '"' || (c >= 0 && c < ' '); }, ' ');
  std::string text = replaced(joined(cells, "\t"), " #", " _");
  if (const SourceLine line = classify(text); line.is_comment && !line.text.empty())
    text.insert(text.find_first_not_of('\t'), "_");
  return text;
}

LineSource in_rows_and_columns(LineSource source, const Vocabulary& vocabulary) {
  constexpr std::size_t lines_to_tell = 100;
  const std::vector<NumberedLine> raw = peek(source, lines_to_tell);
  if (is_json(raw)) return source_of(json_as_rows(all_of(source)));
  // Names that are given stand for the columns as the file has them.
  const bool is_named = !vocabulary.names.empty();
  if (!is_named && holds_frame(raw, vocabulary))
    return source_of(frames_as_rows(all_of(source), vocabulary));
  source = with_fields_apart(with_lists_unwrapped(without_latex(std::move(source)), opens_list));
  const std::vector<NumberedLine> first = peek(source, lines_to_tell);
  if (is_named || has_plain_header(first, vocabulary)) return source;
  if (is_transposed(first, vocabulary))
    return source_of(transposed_as_rows(all_of(source), vocabulary));
  return holds_records(first, vocabulary) ? source_of(records_as_rows(all_of(source), vocabulary))
                                          : source;
}

}  // namespace ttspin::detail
