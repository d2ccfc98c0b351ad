#include "formats/pasted_point.hpp"

#include <algorithm>
#include <utility>

#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t les_houches_width = 13;
/// More than a pair with its decays and some jets has.
constexpr std::size_t most_momenta = 16;

struct Row {
  std::size_t line;
  Cells numbers{};
  Cells labels{};
};

bool opens_nested_list(std::string_view line) {
  const std::size_t open = line.find_first_of("{[");
  return open != no_match && trimmed(line.substr(open + 1)).starts_with(line[open]);
}

Cells words_between_punctuation(std::string_view line) {
  // Between semicolons or tabs, a comma is a decimal mark.
  const bool has_decimal_commas =
      !contains(line, '.') && std::ranges::count(line, ';') + std::ranges::count(line, '\t') > 2 &&
      !contains(line, ", ") && !contains(line, ",\t");
  std::string text(line);
  const std::string_view punctuation = has_decimal_commas ? "()[]{};|\"'=:" : "()[]{};|\"'=:,";
  for (char& c : text) c = contains(punctuation, c) ? ' ' : c;
  return words_of(text);
}

/// The line as a row of four numbers or more with a few words around them, if it is one.
std::optional<Row> row_of(const NumberedLine& line) {
  constexpr std::size_t most_words = 2;
  const std::string_view whole = line.text;
  const std::string_view text = whole.substr(0, whole.find_first_of("#!"));
  // In "E = 250 px = 0" the signs are inside the row, and otherwise before it.
  const bool names_components = contains(lower_case(text), "px");
  const std::size_t start = names_components ? 0 : text.find_last_of("=:") + 1;
  Cells words = words_between_punctuation(text.substr(start));
  std::erase_if(words, [&](const std::string& word) {
    const std::string name = lower_case(word);
    return name == "gev" || (names_components && is_one_of(name, {"e", "px", "py", "pz", "m"}));
  });
  Row row{line.index, {}, words_between_punctuation(text.substr(0, start))};
  bool has_word_inside = false;
  std::optional<std::string> slip;
  for (const std::string& word : words) {
    const bool is_label = !is_number(word);
    (is_label ? row.labels : row.numbers).push_back(word);
    if (!is_label || row.numbers.size() <= 2) continue;
    if (has_digit(word)) slip = word;
    has_word_inside = has_word_inside || &word != &words.back();
  }
  // One word among numbers is a slip in a row, and no remark.
  if (slip && row.numbers.size() + 1 == words.size() && words.size() <= 6)
    throw error_at_line(line.index, detail::quoted(*slip) + " is not a number");
  if (row.numbers.size() < 4 || has_word_inside || words.size() > row.numbers.size() + most_words)
    return std::nullopt;
  const std::string_view comment = whole.substr(std::min(text.size() + 1, whole.size()));
  std::ranges::move(words_between_punctuation(comment), std::back_inserter(row.labels));
  return row;
}

std::optional<int> whole_number(const std::string& text) {
  constexpr std::size_t longest = 8;
  if (text.size() > longest || text.find_first_not_of("+-0123456789") != no_match)
    return std::nullopt;
  return static_cast<int>(from_decimal<double>(read_number(text).value));
}

bool counts_rows(const std::vector<Row>& rows, std::size_t column) {
  const std::optional<int> first = whole_number(rows[0].numbers[column]);
  return (first == 0 || first == 1) &&
         whole_number(rows[1].numbers[column]) == first.value_or(0) + 1;
}

bool holds_codes(const std::vector<Row>& rows, std::size_t column) {
  constexpr int highest_code = 25;
  constexpr int proton = 2212;
  const auto code = [&](const Row& row) { return whole_number(row.numbers[column]).value_or(0); };
  const auto is_known = [](int c) {
    return c != 0 && (std::abs(c) <= highest_code || std::abs(c) == proton);
  };
  return std::ranges::all_of(rows, is_known, code) && code(std::ranges::min(rows, {}, code)) < 0;
}

/// Where a row has its first component, and its particle's code.
struct Columns {
  std::size_t momentum = 0;
  std::optional<std::size_t> code{};
  bool has_masses = false;
};

Columns columns_of(const std::vector<Row>& rows) {
  const std::size_t width = rows[0].numbers.size();
  const auto refuse = [](const Row& row) {
    return error_at_line(row.line,
                         "{} numbers, but each row must be E px py pz, with perhaps an index and a "
                         "PDG code before and a mass after",
                         row.numbers.size());
  };
  for (const Row& row : rows) {
    if (row.numbers.size() != width) throw refuse(row);
  }
  if (width == les_houches_width) return {6, 0};
  Columns columns;
  if (width > 4 && counts_rows(rows, 0)) ++columns.momentum;
  if (width > columns.momentum + 4 && holds_codes(rows, columns.momentum))
    columns.code = columns.momentum++;
  if (width > columns.momentum + 4 && !columns.code && holds_codes(rows, width - 1))
    columns.code = width - 1;
  const std::size_t spare = width - columns.momentum - 4 - (columns.code == width - 1 ? 1 : 0);
  if (spare > 1) throw refuse(rows[0]);
  columns.has_masses = spare == 1;
  return columns;
}

/// Whether each row's entry at this place is at least as large as its other three.
bool holds_energies(const PastedPoint& point, std::size_t place) {
  return std::ranges::all_of(point.particles, [&](const PastedPoint::Particle& particle) {
    const Decimal energy = read_number(particle.momentum.at(place)).value;
    return std::ranges::all_of(particle.momentum, [&](const std::string& text) {
      const Decimal x = read_number(text).value;
      return x <= energy && -x <= energy;
    });
  });
}

void add_particles(const std::vector<Row>& rows, PastedPoint& point) {
  const Columns columns = columns_of(rows);
  point.has_masses = columns.has_masses;
  for (const auto& [line, numbers, labels] : rows) {
    const auto code = columns.code ? whole_number(numbers[*columns.code]) : std::nullopt;
    auto& particle = point.particles.emplace_back(PastedPoint::Particle{line, {}, labels, code});
    for (std::size_t i = 0; i < 4; ++i) {
      particle.momentum[i] = numbers[columns.momentum + i];
      if (read_number(particle.momentum[i]).kind != PrintedNumber::Kind::finite)
        throw error_at_line(line, detail::quoted(particle.momentum[i]) + " is not a finite number");
    }
  }
  point.has_energy_last = !holds_energies(point, 0) && holds_energies(point, 3);
  if (!point.has_energy_last) return;
  for (PastedPoint::Particle& particle : point.particles)
    std::ranges::rotate(particle.momentum, particle.momentum.end() - 1);
}

/// Without what numpy and torch print around numbers.
LineSource undecorated(LineSource raw) {
  const LineSource plain = [raw = std::move(raw)] {
    std::optional<NumberedLine> line = raw();
    if (line)
      line->text = replaced_all(
          std::move(line->text),
          {"np.array(", "array(", "tensor(", "np.float64(", "dtype=float64", "dtype=torch.float64"},
          "");
    return line;
  };
  return with_lists_unwrapped(plain, opens_nested_list);
}

/// Whether two of the rows are massless, and have as much of each component as the others together.
bool is_event(const std::vector<Row>& rows) try {
  PastedPoint point;
  add_particles(rows, point);
  using Momentum = std::array<double, 4>;
  std::vector<Momentum> p(rows.size());
  Momentum total{};
  for (std::size_t i = 0; i < 4 * p.size(); ++i)
    total.at(i % 4) += p[i / 4].at(i % 4) =
        from_decimal<double>(read_number(point.particles[i / 4].momentum.at(i % 4)).value);
  const auto is_small = [&](double x) { return std::abs(x) < 1e-4 * total[0]; };
  // A table whose rows are all alike would pass the rest.
  if (std::ranges::none_of(p, [&](const auto& k) {
        return std::min({k[1] * p[0][1], k[2] * p[0][2], k[3] * p[0][3]}) < 0 ||
               !is_small(k[0] - p[0][0]);
      }))
    return false;
  const auto dot = [](const Momentum& k, const Momentum& l) {
    return k[0] * l[0] - k[1] * l[1] - k[2] * l[2] - k[3] * l[3];
  };
  std::erase_if(p,
                [&](const Momentum& k) { return !is_small(std::hypot(k[1], k[2], k[3]) - k[0]); });
  for (std::size_t a = 0; a < p.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const auto is_balanced = [&](std::size_t c) {
        return is_small(2 * (p[a].at(c) + p[b].at(c)) - total.at(c));
      };
      // Rows that are merely alike have no more mass together than alone.
      const bool collide =
          std::abs(dot(p[a], p[a])) + std::abs(dot(p[b], p[b])) < dot(p[a], p[b]) / 4;
      if (collide && std::ranges::all_of(std::array{0, 1, 2, 3}, is_balanced)) return true;
    }
  }
  return false;
} catch (const std::domain_error&) {
  return false;
}

constexpr std::string_view use_check =
    "; `check` reads many points, as blocks like these or as a table";

void refuse_if_decayed(const std::vector<Row>& rows) {
  if (rows.size() <= 5 || !is_event(rows)) return;
  throw error_at_line(rows[0].line,
                      "these {} momenta are one point with {} outgoing particles, and ttspin has "
                      "matrix elements only for an undecayed pair and at most one gluon; give "
                      "yours for that, or give `events` a Les Houches file of decayed tops",
                      rows.size(), rows.size() - 2);
}

}  // namespace

PastedPoint read_pasted_point(ByteSource source) {
  constexpr std::size_t most_rows = 100;
  LineSource lines = undecorated(lines_of(std::move(source)));
  refuse_foreign_file(lines);
  PastedPoint point;
  std::vector<Row> rows;
  TextBudget budget;
  while (std::optional<NumberedLine> line = lines()) {
    budget.spend(line->index, line->text);
    if (std::optional<Row> row = row_of(*line)) {
      rows.push_back(std::move(*row));
      if (rows.size() > most_rows)
        throw refusal("holds over {} rows of the form E px py pz, but a point has 4 or 5{}",
                      most_rows, use_check);
    } else {
      point.other_lines.push_back(std::move(*line));
    }
  }
  // An event's first line and its intermediate particles are no external momenta.
  const auto is_of_event = [](const Row& row) { return row.numbers.size() == les_houches_width; };
  if (std::ranges::any_of(rows, is_of_event)) {
    std::erase_if(rows, [&](const Row& row) {
      if (is_of_event(row) && row.numbers[1] != "2") return false;
      point.other_lines.push_back({row.line, joined(row.numbers, " ")});
      return true;
    });
  }
  refuse_if_decayed(rows);
  if (rows.size() != 4 && rows.size() != 5) {
    throw refusal("holds {} rows of the form E px py pz, but a point has 4 or 5{}", rows.size(),
                  rows.size() > 5 ? use_check : "");
  }
  add_particles(rows, point);
  return point;
}

void read_point_blocks(LineSource source, const std::function<void(PastedPoint)>& take) {
  const LineSource lines = undecorated(std::move(source));
  for (std::optional<NumberedLine> line = lines();;) {
    PastedPoint point;
    std::vector<Row> rows;
    for (TextBudget budget; line && rows.size() <= most_momenta; line = lines()) {
      budget.spend(line->index, line->text);
      if (std::optional<Row> row = row_of(*line)) {
        rows.push_back(std::move(*row));
        refuse_if_decayed(rows);
      } else if (rows.empty()) {
        point.other_lines.push_back(std::move(*line));
      } else if (has_letter(line->text) || has_digit(line->text)) {
        break;
      }
    }
    if (rows.empty()) return take(std::move(point));
    if (rows.size() > 5)
      throw error_at_line(rows[5].line,
                          "a sixth row of momenta, with no result before it; a point has 4 or 5");
    if (rows.size() < 4)
      throw error_at_line(
          rows[0].line, "only {} rows of momenta start here, but a point has 4 or 5", rows.size());
    add_particles(rows, point);
    take(std::move(point));
  }
}

bool holds_point_blocks(const std::vector<NumberedLine>& first_lines) try {
  constexpr std::size_t most_rows = 30;
  const LineSource lines = undecorated(source_of({first_lines.begin(), first_lines.end()}));
  std::vector<Row> rows;
  for (std::optional<NumberedLine> line; rows.size() < most_rows && (line = lines());) {
    std::optional<Row> row = row_of(*line);
    if (!row) continue;
    rows.push_back(std::move(*row));
    for (const std::ptrdiff_t count : {4, 5}) {
      if (std::ssize(rows) >= count && is_event({rows.end() - count, rows.end()})) return true;
    }
    if (rows.size() > 5 && is_event(rows)) return true;
  }
  return false;
} catch (const std::domain_error&) {
  return false;
}

}  // namespace ttspin::detail
