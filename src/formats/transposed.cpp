// Tables with a line for each name.
#include <algorithm>

#include "formats/layouts.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

/// The name and the values of a line such as "sigma & 1 & 2" or "sigma = [1, 2]"; empty unless it
/// has two values or more, and most are numbers.
Cells named_values(std::string_view line, const Vocabulary& vocabulary) {
  if (classify(line).is_comment) return {};
  std::string text(without_comment(line));
  std::string name;
  if (const std::size_t sign = text.find_first_of("=:"); sign != no_match) {
    name = trimmed(text.substr(0, sign));
    text =
        replaced_all(text.substr(sign + 1), {"np.array(", "array(", "])", "[", "]", "{", "}"}, "");
  }
  for (const char separator : separators) {
    Cells cells = with_errors_attached(cells_of(text, separator, vocabulary.is_unit));
    if (!cells.empty() && cells[0].empty()) cells.erase(cells.begin());
    if (!name.empty()) cells.insert(cells.begin(), name);
    const auto is_value = [&](const std::string& cell) { return holds_number(cell, vocabulary); };
    if (cells.size() > 2 && !is_value(cells[0]) &&
        2 * std::ranges::count_if(cells, is_value) >= std::ssize(cells) - 1 &&
        std::none_of(cells.begin() + 1, cells.end(), [&](const std::string& cell) {
          return contains(cell, '=') || vocabulary.kind_of(cell) != NameKind::unknown;
        }))
      return cells;
  }
  return {};
}

/// Whether the line is 0, 1, 2 and so on, which pandas puts above a transposed frame.
bool counts_columns(std::string text) {
  std::ranges::replace(text, ',', ' ');
  const Cells words = words_of(text);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] != std::to_string(i)) return false;
  }
  return true;
}

}  // namespace

bool is_transposed(FirstLines lines, const Vocabulary& vocabulary) {
  Cells names;
  for (const NumberedLine& line : lines) {
    const Cells cells = named_values(line.text, vocabulary);
    if (!cells.empty()) names.push_back(cells[0]);
  }
  return vocabulary.count(NameKind::input, names) > 0 &&
         vocabulary.count(NameKind::result, names) > 0;
}

Lines transposed_as_rows(Lines lines, const Vocabulary& vocabulary) {
  Lines all;
  std::vector<Cells> columns;
  std::size_t first_line = 0;
  for (NumberedLine& line : lines) {
    Cells cells = named_values(line.text, vocabulary);
    if (cells.empty() || (columns.empty() && vocabulary.kind_of(cells[0]) == NameKind::unknown)) {
      if (!counts_columns(line.text)) all.push_back(std::move(line));
      continue;
    }
    if (columns.empty()) first_line = line.index;
    // Only separators show which values are left out.
    const auto is_padded = [&](char separator) {
      return std::ranges::count(line.text, separator) + 1 == std::ssize(columns[0]);
    };
    if (!columns.empty() && cells.size() < columns[0].size() &&
        std::ranges::any_of(std::string_view("\t;,&"), is_padded))
      cells.resize(columns[0].size());
    if (!columns.empty() && cells.size() != columns[0].size())
      throw error_at_line(line.index, "{} values, but line {} has {}", cells.size() - 1,
                          first_line + 1, columns[0].size() - 1);
    if (columns.size() * cells.size() > most_cells) throw error_at_line(line.index, too_many_cells);
    columns.push_back(std::move(cells));
  }
  for (std::size_t row = 0; !columns.empty() && row < columns[0].size(); ++row) {
    Cells cells;
    for (Cells& column : columns) cells.push_back(std::move(column[row]));
    all.push_back({first_line, row_text(std::move(cells))});
  }
  return all;
}

}  // namespace ttspin::detail
