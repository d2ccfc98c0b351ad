#include "formats/cells.hpp"

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

std::string_view without_braces(std::string_view line) {
  const std::string_view inner = detail::trimmed(line);
  const std::size_t first = inner.find_first_not_of("{ ");
  if (!inner.starts_with('{') || first == std::string_view::npos) return line;
  return inner.substr(first, inner.find_last_not_of("}, ") + 1 - first);
}

}  // namespace

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells;
  std::string cell;
  bool in_quotes = false;
  const auto finish = [&] {
    const std::string_view text = detail::trimmed(cell);
    // A unit that stands apart, as in "sqrt_s [GeV]", is no column of its own.
    const bool is_unit =
        separator == ' ' && !cells.empty() && (text.starts_with('[') || text.starts_with('('));
    if (is_unit) {
      cells.back() += text;
    } else if (separator != ' ' || !text.empty()) {
      cells.emplace_back(text);
    }
    cell.clear();
  };
  for (const char c : without_braces(line)) {
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (!in_quotes && (c == separator || (separator == ' ' && c == '\t'))) {
      finish();
    } else {
      cell += c;
    }
  }
  finish();
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

SourceLine classify(std::string_view line) {
  // A spreadsheet quotes a comment, and pads every line with separators.
  const std::size_t first = line.find_first_not_of(" \t;,\"");
  if (first == std::string_view::npos ||
      line.find_first_not_of(" \t;,\"|-=+_{}") == std::string_view::npos)
    return {{}, true};
  const std::string_view rest = line.substr(first);
  const bool is_marked = rest.starts_with('#') || rest.starts_with('%') || rest.starts_with('!') ||
                         rest.starts_with("//");
  if (rest.starts_with("```")) return {{}, true};
  // A spreadsheet's #NUM! is a cell.
  if (!is_marked || marks_failure(rest.substr(0, rest.find_first_of(" \t;,|\""))))
    return {line, false};
  const std::size_t start = rest.find_first_not_of("#%!/ \t");
  if (start == std::string_view::npos) return {{}, true};
  std::string_view text = rest.substr(start);
  if (line.substr(0, first).find('"') == std::string_view::npos) return {text, true};
  return {text.substr(0, text.find('"')), true};
}

}  // namespace ttspin::detail
