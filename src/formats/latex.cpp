#include "formats/layouts.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

struct Macro {
  std::string_view name;
  std::string_view text;
  /// How many of its arguments hold nothing to read.
  int dropped = 0;
};

/// Any other macro stands for its name, as \sigma does.
constexpr auto macros = std::to_array<Macro>(
    {{"pm", "+-"},       {"times", "*"},      {"cdot", "*"},       {"circ", " deg"},
     {"rm", ""},         {"mathrm", ""},      {"text", ""},        {"textrm", ""},
     {"mbox", ""},       {"bf", ""},          {"mathbf", ""},      {"textbf", ""},
     {"boldmath", ""},   {"it", ""},          {"textit", ""},      {"num", ""},
     {"si", ""},         {"left", ""},        {"right", ""},       {"quad", " "},
     {"hline", ""},      {"toprule", ""},     {"midrule", ""},     {"bottomrule", ""},
     {"centering", ""},  {"phantom", "", 1},  {"hphantom", "", 1}, {"hspace", "", 1},
     {"cline", "", 1},   {"cmidrule", "", 1}, {"noalign", "", 1},  {"rule", "", 2},
     {"label", "", 1},   {"end", "", 1},      {"begin", "", 3},    {"multicolumn", "", 2},
     {"multirow", "", 2}});

/// Takes up to `count` arguments in braces off the text, and any optional ones among them.
void drop_arguments(std::string_view& text, int count) {
  while (count > 0 && text.find_first_of("{[(*") == 0) {
    const char open = text[0];
    const char close = open == '{' ? '}' : open == '[' ? ']' : ')';
    std::size_t end = 1;
    for (int depth = open == '*' ? 0 : 1; end < text.size() && depth > 0; ++end)
      depth += text[end] == open ? 1 : text[end] == close ? -1 : 0;
    text.remove_prefix(end);
    count -= open == '{' || open == '*' ? 1 : 0;
  }
}

/// What the macro at the start of the text stands for. It is taken off.
std::string_view expanded_macro(std::string_view& text) {
  text.remove_prefix(1);
  const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0; };
  const std::size_t letters = std::ranges::find_if_not(text, is_letter) - text.begin();
  const std::string_view name = text.substr(0, std::max<std::size_t>(letters, 1));
  text.remove_prefix(name.size());
  if (letters == 0) return name == "%" || name == "_" || name == " " ? name : "";
  const auto* macro = std::ranges::find(macros, name, &Macro::name);
  if (macro == macros.end()) return name;
  drop_arguments(text, macro->dropped);
  if (macro->text.empty()) text = text.substr(std::min(text.find_first_not_of(' '), text.size()));
  return macro->text;
}

/// In a number, "*10^" is the exponent, and other scripts are its two errors.
std::string as_number(std::string text) {
  std::erase(text, ' ');
  text = replaced(text, "*10^", "e");
  if (text.starts_with("10^")) text.replace(0, 3, "1e");
  if (!contains(text, "^+")) std::erase(text, '^');
  return text;
}

/// A row's first cells are left empty, as below a \multirow, where they are those of the row above.
/// pandas names its index in a row of its own, which leaves the header's other cells empty.
void fill_from_above(Cells& cells, Cells& above) {
  if (cells.size() < 2) return;
  const auto is_data = [](const Cells& row) {
    return std::ranges::any_of(row, [](const std::string& cell) {
      return has_digit(cell.substr(0, cell.find_first_not_of("+-.(") + 1));
    });
  };
  if (cells.size() == above.size() && is_data(cells) && is_data(above)) {
    for (std::size_t i = 0; cells[i].empty(); ++i) cells[i] = above[i];
  } else if (!is_data(cells) && !is_data(above) &&
             std::ranges::equal(cells, above, std::not_equal_to(), &std::string::empty,
                                &std::string::empty)) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] += above[i];
  }
  above = cells;
}

using Rows = std::deque<std::pair<NumberedLine, Cells>>;  ///< No cells for a line that is no row.

/// A \multirow with a negative count stands in the last of its rows.
void fill_upwards(std::size_t column, const std::string& cell, long count, Rows& rows) {
  for (auto row = rows.rbegin(); count > 0 && row != rows.rend(); ++row) {
    if (row->second.size() <= std::max<std::size_t>(column, 1)) continue;
    if (row->second[column].empty()) row->second[column] = cell;
    --count;
  }
}

void add_rows(const NumberedLine& line, Rows& rows) {
  std::string_view text = line.text;
  std::size_t mark = text.find('%');
  while (mark != no_match && mark > 0 && text[mark - 1] == '\\') mark = text.find('%', mark + 1);
  const std::string_view comment = text.substr(std::min(mark, text.size()));
  text.remove_suffix(comment.size());
  while (!text.empty()) {
    const std::size_t end = std::min(text.find("\\\\"), text.size());
    std::vector<std::string> cells = split(text.substr(0, end), '&');
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::size_t span = cells[i].find("\\multirow{-");
      const long count = span == no_match ? 0 : std::atol(&cells[i][cells[i].find('-', span) + 1]);
      cells[i] = plain_latex(cells[i]);
      fill_upwards(i, cells[i], count - 1, rows);
    }
    rows.emplace_back(NumberedLine{line.index, {}}, std::move(cells));
    text.remove_prefix(std::min(end + 2, text.size()));
    if (text.starts_with('[')) text.remove_prefix(std::min(text.find(']'), text.size() - 1) + 1);
  }
  if (!comment.empty()) rows.push_back({{line.index, std::string(comment)}, {}});
}

}  // namespace

std::string plain_latex(std::string_view cell) {
  std::string plain;
  while (!cell.empty()) {
    if (cell[0] == '\\') {
      plain += expanded_macro(cell);
      continue;
    }
    if (!contains("${}", cell[0])) plain += cell[0] == '~' ? ' ' : cell[0];
    cell.remove_prefix(1);
  }
  plain = std::string(trimmed(plain));
  // Dashes stand for no entry.
  if (plain.find_first_not_of('-') == no_match) return "";
  const std::size_t digit = plain.find_first_not_of("+-(. ");
  const bool is_name =
      !has_digit_at(plain, digit) || plain.find('_') == digit + 2 || plain.find('/') == digit + 1;
  if (!is_name) return as_number(plain);
  // A power stays, and a label above is as good as one below.
  for (std::size_t at = 0; (at = plain.find('^', at)) != no_match; ++at) {
    if (has_letter(plain.substr(at + 1, 1))) plain[at] = '_';
  }
  return plain;
}

LineSource without_latex(LineSource source) {
  return [source = std::move(source), above = Cells(),
          rows = Rows()]() mutable -> std::optional<NumberedLine> {
    constexpr std::size_t longest_span = 100;
    for (std::optional<NumberedLine> line; rows.size() < longest_span && (line = source());) {
      const std::string_view text = trimmed(line->text);
      const bool has_cells = contains(text, '&') && text.find_first_of("\\$") != no_match;
      if (text.starts_with('\\') || (has_cells && !text.starts_with('#'))) {
        add_rows(*line, rows);
      } else {
        rows.emplace_back(std::move(*line), Cells());
      }
    }
    if (rows.empty()) return std::nullopt;
    auto [next, cells] = std::move(rows.front());
    rows.pop_front();
    fill_from_above(cells, above);
    return NumberedLine{next.index, cells.empty() ? std::move(next.text) : joined(cells, " & ")};
  };
}

}  // namespace ttspin::detail
