// Data frames as pandas prints them.
#include <algorithm>

#include "formats/layouts.hpp"
#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

/// What stands above the rows of a frame, or of one chunk of its columns.
struct FrameHead {
  Cells index_names;
  Cells names;
  /// How many lines it takes.
  std::size_t height = 1;
  /// A backslash says that more columns follow below.
  bool goes_on = false;
};

std::string_view before_backslash(std::string_view line) {
  return trimmed(line).ends_with(" \\") ? line.substr(0, line.rfind('\\')) : line;
}

Cells frame_cells(std::string_view line, const Vocabulary& vocabulary) {
  return cells_of(before_backslash(line), ' ', vocabulary.is_unit);
}

/// Whether each cell of the row but the first ends below the end of a name.
bool is_right_aligned(std::string_view header, std::string_view row) {
  const auto ends_word = [](std::string_view text, std::size_t i) {
    return i < text.size() && text[i] != ' ' && (i + 1 == text.size() || text[i + 1] == ' ');
  };
  const std::size_t index_end = row.find(' ');
  if (header.find_first_not_of(' ') <= index_end) return false;
  for (std::size_t i = index_end; i < row.size(); ++i) {
    if (ends_word(row, i) && !ends_word(header, i)) return false;
  }
  return true;
}

template <std::ranges::random_access_range Range>
std::optional<FrameHead> head_at(const Range& lines, std::size_t place,
                                 const Vocabulary& vocabulary) {
  const auto text = [&](std::size_t i) {
    return place + i < lines.size() ? std::string_view(lines[place + i].text) : "";
  };
  if (!text(0).starts_with(' ') || classify(text(0)).is_comment) return std::nullopt;
  FrameHead head{{"index"}, frame_cells(text(0), vocabulary)};
  if (std::ranges::any_of(head.names, is_number)) return std::nullopt;
  const Cells below = frame_cells(text(1), vocabulary);
  const bool names_index = !text(1).starts_with(' ') && !classify(text(1)).is_comment &&
                           std::ranges::none_of(below, is_number) &&
                           !holds_measured_number(text(1)) &&
                           std::ranges::none_of(below, vocabulary.is_unit);
  if (names_index) head = {below, head.names, 2};
  const std::string_view row = text(head.height);
  const Cells cells = frame_cells(row, vocabulary);
  head.goes_on = before_backslash(text(0)) != text(0) || before_backslash(row) != row;
  const bool is_counted = !cells.empty() && cells[0].find_first_not_of("0123456789") == no_match;
  const bool is_frame =
      cells.size() == head.index_names.size() + head.names.size() && !row.starts_with(' ') &&
      std::ranges::any_of(cells, is_number) &&
      (names_index || head.goes_on || (is_counted && is_right_aligned(text(0), row)));
  return is_frame ? std::optional(head) : std::nullopt;
}

/// Takes the rows below a head off the lines. An outer index is printed only where it changes.
Lines take_rows(Lines& lines, const FrameHead& head, const Vocabulary& vocabulary) {
  Lines rows;
  Cells above;
  for (; !lines.empty() && !head_at(lines, 0, vocabulary); lines.pop_front()) {
    const std::string& text = lines.front().text;
    const Cells cells = frame_cells(text, vocabulary);
    const auto lacking = std::ssize(head.index_names) + std::ssize(head.names) - std::ssize(cells);
    const bool is_sparse = text.starts_with(' ') && lacking > 0 &&
                           lacking < std::ssize(head.index_names) && !above.empty();
    if (lacking != 0 && !is_sparse) break;
    above.resize(lacking);
    above.insert(above.end(), cells.begin(), cells.end());
    rows.push_back({lines.front().index, row_text(above)});
  }
  return rows;
}

/// Adds the columns of a further chunk to the rows, whose index it must repeat.
void join_chunk(Lines& rows, const Lines& more, std::size_t index_width) {
  for (std::size_t i = 0; i < std::max(rows.size(), more.size()); ++i) {
    const Cells own = i < rows.size() ? split(rows[i].text, '\t') : Cells();
    const Cells added = i < more.size() ? split(more[i].text, '\t') : Cells();
    if (own.empty() || added.empty() ||
        !std::equal(own.begin(), own.begin() + index_width, added.begin()))
      throw error_at_line((own.empty() ? more : rows)[i].index,
                          "this row of a wrapped frame lacks its other columns; print the frame "
                          "with to_string() or to_csv()");
    rows[i].text += '\t' + joined({added.begin() + index_width, added.end()}, "\t");
  }
}

}  // namespace

bool holds_frame(FirstLines lines, const Vocabulary& vocabulary) {
  for (std::size_t place = 0; place < lines.size(); ++place) {
    const std::optional<FrameHead> head = head_at(lines, place, vocabulary);
    if (head && vocabulary.count(NameKind::unknown, head->names) < head->names.size()) return true;
  }
  return false;
}

Lines frames_as_rows(Lines lines, const Vocabulary& vocabulary) {
  Lines all;
  while (!lines.empty()) {
    std::optional<FrameHead> head = head_at(lines, 0, vocabulary);
    NumberedLine first = lines.front();
    if (!head) {
      if (first.text.starts_with('[') && first.text.ends_with(" columns]"))
        first.text.insert(0, "# ");
      all.push_back(std::move(first));
      lines.pop_front();
      continue;
    }
    const Cells index_names = head->index_names;
    Cells names = index_names;
    Lines rows;
    for (bool is_first = true;; is_first = false) {
      lines.erase(lines.begin(), lines.begin() + head->height);
      names.insert(names.end(), head->names.begin(), head->names.end());
      Lines more = take_rows(lines, *head, vocabulary);
      is_first ? rows.swap(more) : join_chunk(rows, more, index_names.size());
      if (!head->goes_on) break;
      head = head_at(lines, 0, vocabulary);
      if (!head || head->index_names != index_names)
        throw error_at_line(
            lines.empty() ? first.index : lines.front().index,
            "a wrapped frame breaks off here; print it with to_string() or to_csv()");
    }
    all.push_back({first.index, row_text(names)});
    std::ranges::move(rows, std::back_inserter(all));
  }
  return all;
}

}  // namespace ttspin::detail
