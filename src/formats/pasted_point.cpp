#include "formats/pasted_point.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/cells.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t les_houches_width = 13;

struct Row {
  std::size_t line;
  std::vector<std::string> numbers;
};

std::vector<std::string> words_between_punctuation(std::string text) {
  // Between semicolons or tabs, a comma is a decimal mark.
  const std::size_t comma = text.find(',');
  const bool has_decimal_commas =
      text.find('.') == std::string::npos && comma != std::string::npos &&
      text.find_first_of(";\t") != std::string::npos && text.find(", ") == std::string::npos &&
      text.find(",\t") == std::string::npos;
  std::ranges::replace_if(
      text,
      [&](char c) {
        return std::string_view("()[]{};|\"").find(c) != std::string_view::npos ||
               (c == ',' && !has_decimal_commas);
      },
      ' ');
  return words_of(text);
}

/// The numbers of a line that holds nothing else, apart from a label before them.
std::vector<std::string> numbers_of(std::string_view line) {
  line = line.substr(0, line.find_first_of("#!"));
  std::vector<std::string> words =
      words_between_punctuation(std::string(line.substr(line.find_last_of("=:") + 1)));
  if (!words.empty() && lower_case(words.back()) == "gev") words.pop_back();
  if (!words.empty() && !is_number(words.front())) words.erase(words.begin());
  const auto broken = std::ranges::find_if_not(words, is_number);
  if (broken == words.end()) return words;
  // One word among numbers is a slip in a row, and no remark.
  if (words.size() >= 4 && std::ranges::count_if(words, is_number) + 1 == std::ssize(words) &&
      broken->find_first_of("0123456789") != std::string::npos)
    throw std::domain_error(detail::quoted(*broken) + " is not a number");
  return {};
}

void add_value(std::string_view line, PastedPoint& point) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) return;
  const std::vector<std::string> words = words_of(line.substr(equals + 1));
  if (!words.empty() && is_number(words[0]))
    point.values.emplace(
        lower_case(joined(words_between_punctuation(std::string(line.substr(0, equals))), " ")),
        read_number(words[0]));
}

std::vector<Row> rows_of(const std::vector<std::string>& lines, PastedPoint& point) {
  std::vector<Row> rows;
  const auto add = [&](std::size_t index, std::string_view text) {
    try {
      std::vector<std::string> numbers = numbers_of(text);
      if (numbers.size() >= 4)
        rows.push_back({index, std::move(numbers)});
      else
        add_value(text, point);
    } catch (const std::domain_error& error) {
      throw error_at_line(index, error.what());
    }
  };
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::size_t open = lines[i].find_first_of("{[");
    const bool is_nested =
        open != std::string::npos &&
        lines[i].find_first_not_of(' ', open + 1) == lines[i].find(lines[i][open], open + 1) &&
        lines[i].find(lines[i][open], open + 1) != std::string::npos;
    if (!is_nested) {
      add(i, lines[i]);
      continue;
    }
    for (const ListRow& row : list_rows(lines, i)) add(row.index, row.text);
  }
  return rows;
}

std::optional<int> whole_number(const std::string& text) {
  constexpr std::size_t longest = 8;
  if (text.size() > longest || text.find_first_not_of("+-0123456789") != std::string::npos)
    return std::nullopt;
  return static_cast<int>(from_decimal<double>(read_number(text).value));
}

/// Whether the first column numbers the rows or names their particles.
bool starts_with_label(const std::vector<Row>& rows) {
  const auto first = [&](std::size_t i) { return whole_number(rows[i].numbers[0]); };
  if (!first(0) || !first(1)) return false;
  return first(0) == -first(1).value_or(0) ||
         (first(0) <= 1 && first(1) == first(0).value_or(0) + 1);
}

/// Whether each row's entry at this place is at least as large as its other three.
bool holds_energies(const PastedPoint& point, std::size_t place) {
  return std::ranges::all_of(point.particles, [&](const PastedPoint::Particle& particle) {
    const Decimal& energy = particle.momentum.at(place);
    return std::ranges::all_of(particle.momentum,
                               [&](const Decimal& x) { return x <= energy && -x <= energy; });
  });
}

}  // namespace

PastedPoint read_pasted_point(const std::vector<std::string>& lines) {
  PastedPoint point;
  std::vector<Row> rows = rows_of(lines, point);
  // An event's first line and its intermediate particles are no external momenta.
  if (std::ranges::any_of(rows,
                          [](const Row& row) { return row.numbers.size() == les_houches_width; }))
    std::erase_if(rows, [](const Row& row) {
      return row.numbers.size() != les_houches_width || row.numbers[1] == "2";
    });
  if (rows.size() != 4 && rows.size() != 5) {
    throw std::domain_error(
        fmt::format("holds {} rows of the form E px py pz, but a point has 4 or 5{}", rows.size(),
                    rows.size() > 5 ? "; `check` reads a table of many points" : ""));
  }
  const std::size_t width = rows[0].numbers.size();
  const bool has_label = width > 4 && starts_with_label(rows);
  const std::size_t first = width == les_houches_width ? 6 : has_label ? 1 : 0;
  for (const auto& [line, numbers] : rows) {
    if (numbers.size() != width || (width != les_houches_width && width > first + 5))
      throw error_at_line(line, fmt::format("{} numbers, but each row must be E px py pz, with "
                                            "perhaps an index before and a mass after",
                                            numbers.size()));
    PastedPoint::Particle& particle = point.particles.emplace_back();
    for (std::size_t i = 0; i < 4; ++i) {
      const PrintedNumber number = read_number(numbers[first + i]);
      if (number.kind != PrintedNumber::Kind::finite)
        throw error_at_line(line, detail::quoted(numbers[first + i]) + " is not a finite number");
      particle.momentum[i] = number.value;
    }
    if (has_label &&
        whole_number(rows[0].numbers[0]) == -whole_number(rows[1].numbers[0]).value_or(0))
      particle.pdg_code = whole_number(numbers[0]);
  }
  point.has_energy_last = !holds_energies(point, 0) && holds_energies(point, 3);
  for (PastedPoint::Particle& particle : point.particles) {
    if (point.has_energy_last)
      std::rotate(particle.momentum.begin(), particle.momentum.end() - 1, particle.momentum.end());
  }
  return point;
}

}  // namespace ttspin::detail
