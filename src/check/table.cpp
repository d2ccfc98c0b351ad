#include "check/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/cells.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t most_columns = 1000;

struct Header {
  std::size_t line = 0;
  Cells names;
  char separator = ' ';
  /// How many names are known, less a fraction for those that are not.
  double score = 0;
  bool is_listing = false;
};

bool is_number(const std::string& cell) {
  try {
    return read_number(cell).kind != PrintedNumber::Kind::missing;
  } catch (const std::domain_error&) {
    return false;
  }
}

std::size_t place_of(std::string_view name, const Cells& names) {
  return std::ranges::find(names, name, detail::lower_case) - names.begin();
}

Header as_header(std::string_view text, std::size_t line) {
  Header best;
  for (const char separator : separators) {
    Header header{line, cells_of(text, separator), separator, 0, false};
    // A record such as "v = 0.3" is no header, and neither is a row of a listing.
    if (header.names.empty() || std::ranges::find(header.names, "=") != header.names.end())
      continue;
    if (header.names.size() > most_columns)
      throw error_at_line(line, "more than the limit of 1000 columns");
    const auto known = static_cast<double>(std::ranges::count_if(
        header.names, [](const std::string& name) { return known_column(name).has_value(); }));
    header.is_listing = place_of("name", header.names) < header.names.size() &&
                        place_of("value", header.names) < header.names.size();
    const bool has_input = std::ranges::any_of(header.names, [](const std::string& name) {
      const auto column = known_column(name);
      return column && column->input;
    });
    const double share = known / static_cast<double>(header.names.size());
    header.score = header.is_listing ? most_columns : share + (has_input && known > 1 ? 1 : 0);
    if (header.score > best.score) best = std::move(header);
  }
  return best;
}

bool looks_like_data(std::string_view text) {
  return std::ranges::any_of(separators, [&](char separator) {
    const Cells cells = cells_of(text, separator);
    return cells.size() > 1 && 2 * std::ranges::count_if(cells, is_number) > std::ssize(cells);
  });
}

/// The likeliest header above the first row of numbers, and where the rows start.
std::pair<Header, std::size_t> find_header(const std::vector<std::string>& lines) {
  Header best;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [text, is_comment] = classify(lines[i]);
    if (!is_comment && best.score > 0 && looks_like_data(text)) return {best, i};
    Header header = as_header(text, i);
    if (header.is_listing) return {header, i + 1};
    if (header.score > 0 && header.score >= best.score) best = std::move(header);
  }
  if (best.score > 0) return {best, best.line + 1};
  const auto first = std::ranges::find_if(
      lines, [](const std::string& line) { return !classify(line).is_comment; });
  if (first == lines.end()) throw std::domain_error("holds no table, so nothing was compared");
  throw error_at_line(first - lines.begin(),
                      "no header names the columns; it needs one of v, xi and sqrt_s, and a result "
                      "such as 00_11U or O_ll");
}

/// Refuses a table in which 1,234 could be either of two numbers.
class DecimalMarks {
 public:
  void see(const std::string& cell, std::size_t line) {
    if (cell.find('.') != std::string::npos && !point_) point_ = line;
    const std::size_t comma = cell.find(',');
    if (comma == std::string::npos) return;
    if (!comma_) comma_ = {line, cell};
    const std::size_t first = cell.find_first_not_of("+-");
    const bool could_be_thousands =
        cell.size() == comma + 4 && comma > first && comma - first <= 3 && cell[first] != '0';
    is_decimal_comma_ = is_decimal_comma_ || !could_be_thousands;
  }

  void require_unambiguous() const {
    if (!comma_) return;
    const std::string cell = detail::quoted(comma_->second);
    if (point_) {
      throw error_at_line(comma_->first,
                          fmt::format("{} has a comma, but line {} has a decimal point; use one "
                                      "decimal mark and no thousands separator",
                                      cell, *point_ + 1));
    }
    if (!is_decimal_comma_)
      throw error_at_line(comma_->first, cell +
                                             " is ambiguous: a decimal comma, or thousands; write "
                                             "it with a point, or without the comma");
  }

 private:
  std::optional<std::size_t> point_;
  std::optional<std::pair<std::size_t, std::string>> comma_;
  bool is_decimal_comma_ = false;
};

class Reader {
 public:
  explicit Reader(Header header) : header_(std::move(header)) {
    table.is_listing = header_.is_listing;
    if (header_.is_listing) {
      table.lines.push_back(header_.line);
      return;
    }
    for (const std::string& name : header_.names) places_.push_back(add_column(name, header_.line));
  }

  void read_row(std::string_view text, std::size_t line) {
    if (cells_of(text, header_.separator) == header_.names) return;  // Files were joined.
    Cells cells = split_row(text, line);
    cells.resize(header_.names.size());
    if (header_.is_listing) {
      add_cell(add_column(cells[place_of("name", header_.names)], line),
               cells[place_of("value", header_.names)], line);
      return;
    }
    for (std::size_t i = 0; i < cells.size(); ++i) add_cell(places_[i], cells[i], line);
    table.lines.push_back(line);
  }

  Table finish() && {
    marks_.require_unambiguous();
    for (Column& column : columns_)
      (column.known.input ? table.inputs : table.results).push_back(std::move(column));
    if (table.lines.empty())
      throw error_at_line(header_.line, "no rows follow the header, so nothing was compared");
    return std::move(table);
  }

  Table table;

 private:
  using Place = std::optional<std::size_t>;

  Place add_column(const std::string& name, std::size_t line) {
    const auto known = known_column(name);
    if (!known) {
      if (table.unknown_columns.size() == most_columns)
        throw error_at_line(line, "more than the limit of 1000 unknown names");
      if (!name.empty()) table.unknown_columns.push_back(name);
      return std::nullopt;
    }
    if (std::ranges::any_of(
            columns_, [&](const Column& column) { return column.known.name == known->name; })) {
      throw error_at_line(line, known->name + " appears twice");
    }
    columns_.push_back({*known, {}});
    return columns_.size() - 1;
  }

  void add_cell(Place place, const std::string& cell, std::size_t line) {
    if (!place) return;
    Column& column = columns_[*place];
    try {
      column.cells.push_back(read_number(cell));
    } catch (const std::domain_error& error) {
      throw error_at_line(line, column.known.name + ": " + error.what());
    }
    marks_.see(cell, line);
  }

  /// numpy does not make the rows follow the header's separator, so the first row settles it.
  Cells split_row(std::string_view text, std::size_t line) {
    const std::size_t expected = header_.names.size();
    if (!separator_) {
      std::ptrdiff_t most_numbers = -1;
      for (const char separator : header_.separator + std::string(separators)) {
        const Cells cells = cells_of(text, separator);
        const auto numbers = std::ranges::count_if(cells, is_number);
        if (cells.size() != expected || numbers <= most_numbers) continue;
        most_numbers = numbers;
        separator_ = separator;
      }
    }
    const char separator = separator_.value_or(header_.separator);
    Cells cells = cells_of(text.substr(0, text.find(" #")), separator);
    // Empty cells at the end still leave their separators.
    const bool is_padded =
        separator != ' ' && std::ranges::count(text, separator) + 1 >= std::ssize(header_.names);
    if (cells.size() > expected || (cells.size() < expected && !is_padded)) {
      throw error_at_line(line,
                          fmt::format("{} cells, but the header on line {} has {}{}", cells.size(),
                                      header_.line + 1, expected,
                                      separator == ',' && cells.size() > expected
                                          ? " (decimal commas need another separator, or quotes)"
                                          : ""));
    }
    return cells;
  }

  Header header_;
  std::optional<char> separator_;
  std::vector<Column> columns_;
  std::vector<Place> places_;
  DecimalMarks marks_;
};

bool is_json(const std::vector<std::string>& lines) {
  std::string start;
  for (std::size_t i = 0; i < std::min<std::size_t>(lines.size(), 3); ++i)
    start += detail::trimmed(lines[i]);
  const std::size_t key_end = start.find('"', start.find('"') + 1);
  return start.starts_with('{') && key_end != std::string::npos &&
         detail::trimmed(start.substr(key_end + 1)).starts_with(':');
}

Table read_delimited(const std::vector<std::string>& lines) {
  auto [header, first_row] = find_header(lines);
  // Words between the header and the numbers are units or a subtitle; a row with numbers is data.
  for (std::size_t i = first_row; i-- > header.line + 1;) {
    const auto [text, is_comment] = classify(lines[i]);
    if (!is_comment && std::ranges::any_of(cells_of(text, header.separator), is_number))
      first_row = i;
  }
  Reader reader(header);
  read_preamble(lines, first_row, reader.table);
  for (std::size_t i = first_row; i < lines.size(); ++i) {
    const auto [text, is_comment] = classify(lines[i]);
    if (!is_comment) {
      reader.read_row(text, i);
    } else if (reader.table.is_ours && text.starts_with("ttspin ")) {
      throw error_at_line(i,
                          "a second table starts here, with inputs of its own; check each alone");
    }
  }
  return std::move(reader).finish();
}

}  // namespace

Table read_table(const std::vector<std::string>& lines) {
  return is_json(lines) ? read_delimited(json_as_csv(lines)) : read_delimited(lines);
}

}  // namespace ttspin::detail
