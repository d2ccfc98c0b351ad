#include "formats/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

double score(const Header& header) {
  if (header.is_listing) return most_columns;
  if (header.known == 0) return 0;
  // The index of a data frame has no name.
  const auto named = std::ssize(header.names) - std::ranges::count(header.names, "");
  return static_cast<double>(header.known) / static_cast<double>(named) +
         (header.has_input && header.known > 1 ? 1 : 0);
}

/// Without "columns:" and the numbers in "1:a 2:b" or "(1) a (2) b", and with tabs for wide gaps,
/// so that a name may have two words.
std::string tidied(std::string_view text) {
  text = trimmed(without_comment(text));
  if (lower_case(text.substr(0, 8)) == "columns:") text.remove_prefix(8);
  std::string rest = " " + std::string(text);
  for (std::size_t number = 1; number <= most_columns; ++number) {
    const std::size_t before = rest.size();
    for (const char* form : {" {}:", " ({})", " [{}]"})
      rest = replaced(rest, fmt::format(fmt::runtime(form), number), "  ");
    if (rest.size() == before) break;
  }
  Cells names = split(replaced(rest, "  ", "\t"), '\t');
  std::erase_if(names, [](const std::string& name) { return trimmed(name).empty(); });
  return joined(names, "\t");
}

/// Moves `first_row` up to any row with a number, and takes the units between it and the header.
void look_below(LineWindow& lines, Header& header, std::size_t& first_row,
                const Vocabulary& vocabulary) {
  for (std::size_t i = header.place + 1; i < first_row; ++i) {
    const SourceLine& line = *lines.at(i);
    const Cells cells = cells_of(without_comment(line.text), header.separator, vocabulary.is_unit);
    const bool is_as_wide =
        cells.size() == header.names.size() ||
        (header.separator != ' ' &&
         std::ranges::count(line.text, header.separator) + 1 == std::ssize(header.names));
    if (auto units = as_units(line, header, vocabulary)) {
      header.units = std::move(*units);
    } else if (!line.is_comment && is_as_wide && std::ranges::any_of(cells, is_number)) {
      first_row = i;
    }
  }
}

Header split_header(const SourceLine& line, const Vocabulary& vocabulary) {
  Header best;
  for (const char separator : separators) {
    Cells names = with_errors_apart(cells_of(line.text, separator, vocabulary.is_unit));
    Header header{line.index, std::move(names), {}, separator};
    // A record such as "v = 0.3" is no header.
    if (std::ranges::find(header.names, "=") != header.names.end()) continue;
    require_at_most(header.names.size(), most_columns, line.index, "1000 columns");
    for (const std::string& name : header.names) {
      const NameKind kind = vocabulary.kind_of(name);
      header.known += kind == NameKind::unknown ? 0 : 1;
      header.has_input = header.has_input || kind == NameKind::input;
    }
    header.is_listing = place_of("name", header.names) < header.names.size() &&
                        place_of("value", header.names) < header.names.size();
    // "sigma error" is two names rather than one.
    if (std::pair(score(header), header.known) > std::pair(score(best), best.known))
      best = std::move(header);
  }
  return best;
}

}  // namespace

bool looks_like_data(std::string_view text, const Vocabulary& vocabulary) {
  return std::ranges::any_of(separators, [&](char separator) {
    Cells cells =
        with_errors_attached(cells_of(without_comment(text), separator, vocabulary.is_unit));
    std::erase(cells, "");
    const auto numbers = std::ranges::count_if(cells, [&](const std::string& cell) {
      return holds_number(cell, vocabulary) || complex_parts(cell).has_value();
    });
    return 2 * numbers > std::ssize(cells) && (cells.size() > 1 || separator == ' ');
  });
}

std::size_t place_of(std::string_view name, const Cells& names) {
  return std::ranges::find(names, name, lower_case) - names.begin();
}

bool holds_number(std::string_view cell, const Vocabulary& vocabulary) {
  return is_number(parts_of(cell, vocabulary.is_unit).value);
}

Header as_header(const SourceLine& line, const Vocabulary& vocabulary) {
  constexpr std::size_t longest_tidied = 2000;
  Header plain = split_header(line, vocabulary);
  if (plain.is_listing || (plain.known > 1 && plain.known == plain.names.size()) ||
      line.text.size() > longest_tidied)
    return plain;
  const std::string text = tidied(line.text);
  if (text == trimmed(line.text)) return plain;
  Header tidy = split_header({line.index, text, line.is_comment}, vocabulary);
  return score(tidy) > score(plain) && tidy.known >= plain.known ? tidy : plain;
}

std::optional<Cells> as_units(const SourceLine& line, const Header& header,
                              const Vocabulary& vocabulary) {
  const auto never = [](std::string_view /*word*/) { return false; };
  Cells cells = cells_of(line.text, header.separator, never);
  bool has_unit = false;
  for (std::string& cell : cells) {
    cell = without("[]()", cell);
    has_unit = has_unit || vocabulary.is_unit(cell);
    if (is_one_of(cell, {"-", "1", "none"})) cell.clear();
    if (!cell.empty() && !vocabulary.is_unit(cell)) return std::nullopt;
  }
  if (header.separator != ' ') cells.resize(header.names.size());
  return has_unit ? std::optional(cells) : std::nullopt;
}

std::pair<Header, std::size_t> find_header(LineWindow& lines, const Vocabulary& vocabulary) {
  const bool is_named = !vocabulary.names.empty();
  Header best;
  std::size_t first_row = 0;
  std::size_t first_data = 0;
  // Rows that no header names are looked through only so far.
  constexpr std::size_t most_unnamed_rows = 10000;
  std::size_t unnamed_rows = 0;
  TextBudget budget;
  for (; lines.at(first_row) != nullptr && unnamed_rows < most_unnamed_rows; ++first_row) {
    const SourceLine& line = *lines.at(first_row);
    budget.spend(line.index, line.text);
    if (!line.is_comment && looks_like_data(line.text, vocabulary)) {
      if (is_named)
        return {{.line = line.index, .names = vocabulary.names, .place = first_row}, first_row};
      if (score(best) > 0) break;
      if (unnamed_rows++ == 0) first_data = line.index;
      continue;
    }
    Header header = as_header(line, vocabulary);
    header.place = first_row;
    if (header.is_listing) return {header, first_row + 1};
    if (score(header) > 0 && score(header) >= score(best)) best = std::move(header);
  }
  if (score(best) > 0 && !is_named) {
    look_below(lines, best, first_row, vocabulary);
    return {best, first_row};
  }
  if (unnamed_rows == 0) throw std::domain_error("holds no table, so nothing was compared");
  throw error_at_line(first_data,
                      "no header names the columns of these rows; " + vocabulary.naming_advice);
}

}  // namespace ttspin::detail
