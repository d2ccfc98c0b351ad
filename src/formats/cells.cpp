#include "formats/numbered_lines.hpp"

#include <algorithm>

#include "formats/number.hpp"

namespace ttspin::detail {
namespace {

bool is_plus_minus(std::string_view cell) { return std::ranges::count(plus_minus_signs, cell) > 0; }

/// The last character of what opens at `start`: a quotation, brackets, or nothing.
std::size_t end_of_group(std::string_view line, std::size_t start, char separator) {
  const char c = line[start];
  if (c == '"') return std::min(line.find('"', start + 1), line.size() - 1);
  if ((c != '(' && c != '[') || (separator != ' ' && separator != ',')) return start;
  constexpr std::size_t longest_group = 200;
  const std::size_t length = line.substr(start, longest_group).find(c == '(' ? ')' : ']');
  return length == no_match ? start : start + length;
}

/// "(1+2j)", or "[1.5]" after a number, as opposed to a unit or an error.
bool is_bracketed_value(std::string_view cell, std::string_view before) {
  return (cell[0] == '(' && complex_parts(cell)) ||
         (cell[0] == '[' && is_number(unwrapped(cell)) && is_number(before));
}

}  // namespace

Cells cells_of(std::string_view line, char separator, bool (*is_unit)(std::string_view)) {
  Cells cells;
  for (std::size_t start = 0, end = 0; start <= line.size(); start = ++end) {
    bool has_quotes = false;
    for (; end < line.size() && line[end] != separator && (separator != ' ' || line[end] != '\t');
         ++end) {
      has_quotes = has_quotes || line[end] == '"';
      end = end_of_group(line, end, separator);
    }
    std::string cell(trimmed(line.substr(start, end - start)));
    if (has_quotes) cell = trimmed(without("\"", cell));
    if (separator != ' ' || has_quotes) {
      cells.push_back(std::move(cell));
    } else if (!cell.empty()) {
      const bool is_suffix = !cells.empty() && !is_plus_minus(cells.back()) &&
                             !is_bracketed_value(cell, cells.back()) &&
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
    const auto starts = [&](std::string_view sign) { return cell.starts_with(sign); };
    const auto ends = [&](std::string_view sign) { return cell.ends_with(sign); };
    const bool may_be_sign = !cell.empty() && (cell[0] < '-' || cell[0] > '9');
    const bool continues =
        kept > 0 && (is_open || (may_be_sign && std::ranges::any_of(plus_minus_signs, starts)));
    is_open = std::ranges::any_of(plus_minus_signs, ends);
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

Cells with_sides_attached(Cells cells) {
  Cells whole;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    whole.push_back(std::move(cells[i]));
    if (i + 2 >= cells.size() || !cells[i + 1].starts_with('+') || !cells[i + 2].starts_with('-'))
      continue;
    whole.back().append("^").append(cells[i + 1]).append("_").append(cells[i + 2]);
    i += 2;
  }
  return whole;
}

SourceLine classify(std::string_view line, std::size_t index) {
  // A spreadsheet quotes a comment, and pads every line with separators.
  if (line.find_first_not_of(" \t;,\"|-=+_:{}") == no_match) return {index, {}, true};
  const std::size_t first = line.find_first_not_of(" \t;,\"");
  const std::string_view rest = line.substr(first);
  const bool is_marked = contains("#%!", rest[0]) || rest.starts_with("//");
  if (rest.starts_with("```")) return {index, {}, true};
  // A spreadsheet's #NUM! is a cell.
  if (!is_marked || marks_failure(rest.substr(0, rest.find_first_of(" \t;,|\""))))
    return {index, line, false};
  const std::string_view text =
      rest.substr(std::min(rest.find_first_not_of("#%!/ \t"), rest.size()));
  return {index, text.substr(0, contains(line.substr(0, first), '"') ? text.find('"') : no_match),
          true};
}

}  // namespace ttspin::detail
