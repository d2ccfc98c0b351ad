#include "formats/cells.hpp"

#include <algorithm>

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

bool is_plus_minus(std::string_view cell) {
  return std::ranges::find(plus_minus_signs, cell) != plus_minus_signs.end();
}

/// The last character of what opens at `start`: a quotation, brackets, or nothing.
std::size_t end_of_group(std::string_view line, std::size_t start, char separator) {
  const char c = line[start];
  if (c == '"') return std::min(line.find('"', start + 1), line.size() - 1);
  if ((c != '(' && c != '[') || (separator != ' ' && separator != ',')) return start;
  constexpr std::size_t longest_group = 200;
  const std::size_t length = line.substr(start, longest_group).find(c == '(' ? ')' : ']');
  return length == std::string_view::npos ? start : start + length;
}

}  // namespace

Cells cells_of(std::string_view line, char separator, bool (*is_unit)(std::string_view)) {
  // LaTeX ends a row with two backslashes.
  if (separator == '&') line = line.substr(0, line.find("\\\\"));
  Cells cells;
  for (std::size_t start = 0, end = 0; start <= line.size(); start = ++end) {
    bool has_quotes = false;
    for (; end < line.size() && line[end] != separator && (separator != ' ' || line[end] != '\t');
         ++end) {
      has_quotes = has_quotes || line[end] == '"';
      end = end_of_group(line, end, separator);
    }
    std::string cell(trimmed(line.substr(start, end - start)));
    if (has_quotes) {
      std::erase(cell, '"');
      cell = std::string(trimmed(cell));
    }
    if (separator != ' ' || has_quotes) {
      cells.push_back(std::move(cell));
    } else if (!cell.empty()) {
      const bool is_suffix = !cells.empty() && !is_plus_minus(cells.back()) &&
                             !cells.back().starts_with('(') && !cells.back().starts_with('[') &&
                             (cell[0] == '[' || (cell[0] == '(' && !has_plus_minus(cell)) ||
                              (is_unit(cell) && !is_unit(cells.back())));
      is_suffix ? cells.back().append(" ").append(cell) : cells.emplace_back(std::move(cell));
    }
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

Cells with_errors_attached(Cells cells) {
  std::size_t kept = 0;
  bool is_open = false;
  for (std::string& cell : cells) {
    const auto touches = [&](std::string_view sign) { return cell.starts_with(sign); };
    const bool continues =
        kept > 0 && (is_open || (!cell.empty() && (cell[0] < '-' || cell[0] > '9') &&
                                 std::ranges::any_of(plus_minus_signs, touches)));
    is_open = std::ranges::any_of(plus_minus_signs,
                                  [&](std::string_view sign) { return cell.ends_with(sign); });
    if (continues) {
      cells[kept - 1] += cell;
    } else {
      cells[kept++].swap(cell);
    }
  }
  cells.resize(kept);
  return cells;
}

Cells with_errors_apart(Cells cells) {
  std::erase_if(cells, is_plus_minus);
  return cells;
}

bool opens_list(std::string_view line) {
  const std::size_t open = line.find_first_of("{[");
  if (open == std::string_view::npos) return false;
  const std::string_view before = trimmed(line.substr(0, open));
  const std::string_view after = trimmed(line.substr(open + 1));
  if (!before.empty()) return before.ends_with('=') && after.starts_with(line[open]);
  // "[GeV] [fb]" is a row of units, and "[12:00] started" a line of a log.
  const std::string_view ending = trimmed(line.substr(0, line.find_last_not_of(" \t,;") + 1));
  return line[open] == '{' || after.starts_with('[') ||
         (ending.find(']') == ending.size() - 1 && after.find_first_of("+-.0123456789") == 0 &&
          after.find_first_of(" ,") != std::string_view::npos);
}

std::vector<ListRow> list_rows(const std::vector<std::string>& lines, std::size_t& index) {
  const std::size_t first = index;
  std::size_t column = lines[index].find_first_of("{[");
  const char open = lines[index][column];
  const char close = open == '{' ? '}' : ']';
  std::vector<ListRow> rows;
  ListRow row{};
  bool is_innermost = false;
  for (int depth = 0; index < lines.size(); ++index, column = 0) {
    std::string_view line = std::string_view(lines[index]).substr(column);
    // Mathematica breaks a long number with a backslash.
    const bool is_continued = line.ends_with('\\');
    line.remove_suffix(is_continued ? 1 : 0);
    for (const char c : line) {
      if (c == open) row = {index, ""};
      if (c == close && is_innermost) rows.push_back(row);
      if (c != open && c != close) {
        row.text += c == '\'' ? '"' : c;
        continue;
      }
      is_innermost = c == open;
      depth += is_innermost ? 1 : -1;
    }
    if (depth <= 0) return rows;
    if (!is_continued) row.text += ' ';
  }
  throw error_at_line(first, "the list that opens here is never closed");
}

SourceLine classify(std::string_view line, std::size_t index) {
  // A spreadsheet quotes a comment, and pads every line with separators.
  const std::size_t first = line.find_first_not_of(" \t;,\"");
  if (first == std::string_view::npos ||
      line.find_first_not_of(" \t;,\"|-=+_:{}") == std::string_view::npos)
    return {index, {}, true};
  const std::string_view rest = line.substr(first);
  const bool is_marked = rest.starts_with('#') || rest.starts_with('%') || rest.starts_with('!') ||
                         rest.starts_with("//");
  if (rest.starts_with("```")) return {index, {}, true};
  // A spreadsheet's #NUM! is a cell.
  if (!is_marked || marks_failure(rest.substr(0, rest.find_first_of(" \t;,|\""))))
    return {index, line, false};
  const std::size_t start = rest.find_first_not_of("#%!/ \t");
  if (start == std::string_view::npos) return {index, {}, true};
  std::string_view text = rest.substr(start);
  if (line.substr(0, first).find('"') == std::string_view::npos) return {index, text, true};
  return {index, text.substr(0, text.find('"')), true};
}

}  // namespace ttspin::detail
