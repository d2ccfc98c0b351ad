#include "formats/layouts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Content = TableBlock::Content;

constexpr std::size_t most_bins = 1'000'000;

enum class Layout { other, hwu, sums, profile, flat, scatter, estimate };

struct Histogram {
  std::string name;
  Layout layout = Layout::other;
  std::size_t line = 0;
  /// YODA 2 lists them apart, and has a row for each flow around those of the bins.
  Cells edges{};
  std::vector<NumberedLine> rows{};
  /// HwU says how many bins follow.
  std::string announced{};
  /// YODA 2 has a row for a masked bin too, and names the sources of its errors.
  Cells masked_rows{};
  Cells error_sources{};
};

/// The items of a line such as "Edges(A1): [0, 1]".
Cells items_of(std::string_view line) {
  return split(without("[] ", line.substr(line.find(':') + 1)), ',');
}

/// The object that this line opens, if it opens one.
std::optional<Histogram> opened_by(const SourceLine& line) {
  const std::string_view text = trimmed(line.text);
  if (text.starts_with("<histogram>")) {
    const std::string_view title = text.substr(std::min(text.find('"'), text.size() - 1) + 1);
    std::vector<std::string> parts = split(title.substr(0, title.rfind('"')), '|');
    for (std::string& part : parts) part = trimmed(part);
    std::erase_if(parts, [](const std::string& part) { return part.find("_AXIS@") == 1; });
    Histogram histogram{joined(parts, " "), Layout::hwu, line.index};
    histogram.announced = trimmed(text.substr(0, text.find('"')).substr(text.find('>') + 1));
    return histogram;
  }
  if (!text.starts_with("BEGIN ")) return std::nullopt;
  const Cells words = words_of(text);
  const auto is = [&](std::string_view type) { return words[1].starts_with(type); };
  const Layout layout = is("YODA_HISTO1D")                         ? Layout::sums
                        : is("YODA_PROFILE1D")                     ? Layout::profile
                        : is("YODA_SCATTER2D")                     ? Layout::scatter
                        : is("YODA_ESTIMATE1D")                    ? Layout::estimate
                        : is("HISTO1D") || words[1] == "HISTOGRAM" ? Layout::flat
                                                                   : Layout::other;
  if (layout == Layout::other && !is("YODA_") && !is("PLOT")) return std::nullopt;
  return Histogram{words.size() > 2 ? words[2] : "", layout, line.index};
}

/// Moves `place` past its last line.
void read_body(LineWindow& lines, std::size_t& place, Histogram& histogram, TextBudget& budget) {
  for (;; lines.forget_before(++place)) {
    const SourceLine* line = lines.at(place);
    if (line == nullptr || opened_by(*line))
      throw error_at_line(histogram.line, "what begins here never ends: the file is cut off");
    const std::string_view text = trimmed(line->text);
    if (text.starts_with("END ") || text == "<\\histogram>" || text == "</histogram>") break;
    const Cells words = words_of(text);
    if (text.starts_with("Edges(A1):")) {
      histogram.edges = items_of(text);
    } else if (text.starts_with("MaskedBins:")) {
      histogram.masked_rows = items_of(text);
      std::ranges::sort(histogram.masked_rows);
    } else if (text.starts_with("ErrorLabels:")) {
      histogram.error_sources = items_of(text);
    } else if (!line->is_comment && !words.empty() &&
               (is_number(words[0]) ||
                (text.find_first_of(":=") == no_match && words[0] != "Total"))) {
      histogram.rows.push_back({line->index, std::string(text)});
      require_at_most(histogram.rows.size(), most_bins, line->index, "a million bins");
    } else {
      budget.spend(line->index, text);
    }
  }
  budget.earn(histogram.rows.size() + 4);
  ++place;
}

double number_of(const std::string& cell) {
  const PrintedNumber number = read_number(cell);
  return number.kind == PrintedNumber::Kind::finite ? from_decimal<double>(number.value) : NAN;
}

/// As many digits as an error needs.
std::string error_text(double error) { return fmt::format("{:.6e}", error); }

/// A centre plus a distance, both rounded. The sum loses its last digits if rounding explains them.
std::string edge_of(const PrintedNumber& centre, const PrintedNumber& distance, bool is_upper) {
  constexpr long digits_of_a_rounded_number = 5;
  const Decimal sum = is_upper ? centre.value + distance.value : centre.value - distance.value;
  const long place = std::max(centre.last_place, distance.last_place);
  if (distance.digits < digits_of_a_rounded_number || sum.exponent() <= place + 1)
    return sum.text();
  const WorkingPrecision scope(4 * (sum.exponent() - place) + limb_bits);
  const Decimal rounded = rounded_midpoint(Ball(sum), static_cast<int>(sum.exponent() - place));
  return (std::max(rounded - sum, sum - rounded) <= Decimal(false, "1", place) ? rounded : sum)
      .text();
}

/// Downwards and upwards. YODA calls the total error "", and otherwise adds the sources in
/// quadrature, each on the side to which it moves the value.
std::array<double, 2> total_errors(const Cells& sources, std::span<const std::string> shifts) {
  const std::size_t total = index_of("\"\"", sources);
  if (total < sources.size() && 2 * total + 1 < shifts.size() && shifts[2 * total] != "---")
    shifts = shifts.subspan(2 * total, 2);
  std::array<double, 2> errors{};
  for (std::size_t i = 0; i + 1 < shifts.size(); i += 2) {
    if (shifts[i] == "---") continue;
    const double down = number_of(shifts[i]);
    const double up = number_of(shifts[i + 1]);
    if (std::isnan(down + up)) return {NAN, NAN};
    errors = {std::hypot(errors[0], std::min({down, up, 0.0})),
              std::hypot(errors[1], std::max({down, up, 0.0}))};
  }
  return errors;
}

/// xlow, xhigh, the value, and its errors downwards and upwards.
Cells bin_of(const Histogram& histogram, const Cells& cells) {
  const Layout layout = histogram.layout;
  constexpr std::array widths = {0, 4, 4, 8, 4, 6, 3};
  if (const int width = widths.at(static_cast<std::size_t>(layout)); std::ssize(cells) < width)
    throw refusal("{} cells, but a bin has {}", cells.size(), width);
  const auto at = [&](std::size_t i) { return number_of(cells[i]); };
  if (layout == Layout::scatter) {
    const auto edge = [&](std::size_t i) {
      return edge_of(read_number(cells[0]), read_number(cells[i]), i == 2);
    };
    return {edge(1), edge(2), cells[3], cells[4], cells[5]};
  }
  Cells bin = {cells[0], cells[1], cells[2], "", ""};
  if (layout == Layout::sums) {
    bin[3] = bin[4] = error_text(std::sqrt(at(3)));
  } else if (layout == Layout::profile) {
    const double mean = at(6) / at(2);
    const double effective_entries = square(at(2)) / at(3);
    bin[2] = effective_entries > 1 ? fmt::format("{:.6e}", mean) : "";
    bin[3] = bin[4] =
        error_text(std::sqrt((at(7) / at(2) - square(mean)) / (effective_entries - 1)));
  } else if (layout == Layout::estimate) {
    const auto errors = total_errors(histogram.error_sources, std::span(cells).subspan(3));
    std::ranges::transform(errors, bin.begin() + 3, error_text);
  } else {
    bin[3] = cells[3];
    bin[4] = cells[layout == Layout::flat && cells.size() > 4 ? 4 : 3];
  }
  return bin;
}

/// Adds the cells of a row with its edges first; nothing for what lies outside the bins.
void add_bin(const Histogram& histogram, std::size_t row, TextTable& table, TableBlock& block) {
  const auto& [index, text] = histogram.rows[row];
  Cells cells = words_of(text);
  if (std::ranges::binary_search(histogram.masked_rows, std::to_string(row)))
    return table.remarks.push_back({index, "a masked bin: " + text, true, true});
  const bool has_flows = !histogram.edges.empty();
  if (has_flows ? row == 0 || row == histogram.edges.size()
                : cells[0] == "Underflow" || cells[0] == "Overflow") {
    if (const std::size_t content = has_flows ? 0 : 2;
        content < cells.size() && std::abs(number_of(cells[content])) > 0)
      table.left_out.push_back(fmt::format("what lies outside the bins, on line {}", index + 1));
    return;
  }
  if (has_flows) cells.insert(cells.begin(), {histogram.edges[row - 1], histogram.edges[row]});
  if (histogram.layout == Layout::hwu) std::ranges::for_each(cells, read_number);
  if (histogram.layout == Layout::hwu && cells.size() > 4 && block.lines.empty())
    table.left_out.push_back(
        fmt::format("{} more weights, such as other scales", cells.size() - 4));
  const Cells bin = bin_of(histogram, cells);
  block.lines.push_back(index);
  for (std::size_t i = 0; i < bin.size(); ++i) block.cells[i].push_back(bin[i]);
}

void name_columns(const Histogram& histogram, const Vocabulary& vocabulary, TableBlock& block) {
  constexpr std::array own_names = {"", "central value", "sumw", "sumwy", "val", "yval", "value"};
  block.value_name = own_names.at(static_cast<std::size_t>(histogram.layout));
  block.names = {"xlow", "xhigh", "value", "err-", "err+"};
  if (block.cells[3] == block.cells[4]) {
    block.cells.pop_back();
    block.names = {"xlow", "xhigh", "value", "error"};
  }
  if (block.cells[0] == block.cells[1]) {
    block.cells.erase(block.cells.begin());
    block.names.erase(block.names.begin());
    block.names[0] = "xval";
    // A point has no width to be divided by.
    block.content = Content::as_named;
  }
  // The errors keep their names, however many columns the file has for them.
  const std::size_t named = block.names[0] == "xval" ? 2 : 3;
  std::copy_n(vocabulary.names.begin(), std::min(named, vocabulary.names.size()),
              block.names.begin());
}

void add_block(const Histogram& histogram, const Vocabulary& vocabulary, TextTable& table) {
  if (!histogram.edges.empty() && histogram.rows.size() != histogram.edges.size() + 1)
    throw error_at_line(histogram.line, "the edges of this histogram do not fit its rows");
  if (!histogram.announced.empty() &&
      (!is_number(histogram.announced) ||
       number_of(histogram.announced) != static_cast<double>(histogram.rows.size())))
    throw error_at_line(histogram.line, "this histogram announces {} bins, but has {}",
                        detail::quoted(histogram.announced), histogram.rows.size());
  TableBlock block{histogram.line, {}, {}, {}, std::vector<PackedTexts>(5)};
  block.content = histogram.layout == Layout::sums  ? Content::sums
                  : histogram.layout == Layout::hwu ? Content::as_named
                                                    : Content::heights;
  for (std::size_t row = 0; row < histogram.rows.size(); ++row)
    at_line(histogram.rows[row].index, [&] { add_bin(histogram, row, table, block); });
  if (block.lines.empty())
    throw error_at_line(histogram.line, "this histogram has no bins, so nothing was compared");
  name_columns(histogram, vocabulary, block);
  table.blocks.push_back(std::move(block));
}

/// A whole name fits better than its end, and that better than any part; 0 is no fit. Rivet's
/// copies from before the normalisation come after their originals.
int fit_of(const std::string& name, const std::string& wanted) {
  const int fit = wanted.empty() || name == wanted ? 6
                  : name.ends_with("/" + wanted)   ? 4
                  : contains(name, wanted)         ? 2
                                                   : 0;
  return fit > 0 && name.starts_with("/RAW/") ? fit - 1 : fit;
}

}  // namespace

bool holds_histograms(const std::vector<NumberedLine>& first_lines) {
  return std::ranges::any_of(first_lines, [](const NumberedLine& line) {
    return opened_by(classify(line.text, line.index)).has_value();
  });
}

TextTable read_histogram(LineWindow& lines, const Vocabulary& vocabulary) {
  const std::string& wanted = vocabulary.histogram;
  TextTable table;
  TextBudget budget;
  Cells names;
  int best_fit = 1;
  Cells best;
  Histogram chosen;
  for (std::size_t place = 0; const SourceLine* line = lines.at(place);) {
    budget.spend(line->index, line->text);
    ++place;
    std::optional<Histogram> histogram = opened_by(*line);
    if (!histogram && !line->text.starts_with('&'))
      table.remarks.push_back({line->index, std::string(line->text), line->is_comment, false});
    if (!histogram && !line->is_comment && could_be_row(line->text, 4, false, vocabulary))
      table.unread_lines.push_back(line->index);
    if (!histogram) continue;
    read_body(lines, place, *histogram, budget);
    if (histogram->layout == Layout::other) continue;
    names.push_back(detail::quoted(histogram->name));
    const int fit = fit_of(histogram->name, wanted);
    if (fit < best_fit) continue;
    if (std::exchange(best_fit, fit) < fit) best.clear();
    best.push_back(names.back());
    chosen = std::move(*histogram);
  }
  if (names.empty())
    throw std::domain_error("holds no histogram of one variable, so nothing was compared");
  constexpr std::size_t most_listed = 30;
  if (best.size() != 1) {
    const std::string problem = wanted.empty() ? fmt::format("holds {} histograms", names.size())
                                               : fmt::format("{} histograms have a name like {}",
                                                             best.size(), detail::quoted(wanted));
    throw refusal("{}; {} chooses one of {}", problem, vocabulary.histogram_option,
                  listed(best.empty() || wanted.empty() ? names : best, most_listed));
  }
  table.title = "the histogram " + detail::quoted(chosen.name);
  if (names.size() > 1) table.title += fmt::format(", of {} in the file", names.size());
  add_block(chosen, vocabulary, table);
  return table;
}

}  // namespace ttspin::detail
