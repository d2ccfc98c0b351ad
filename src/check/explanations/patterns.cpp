#include "check/explanations/hypotheses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "check/verdict/verdict.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t enough_rows = 200;

using CellFindings = std::map<std::size_t, Finding>;

struct RowPlace {
  double log_u;
  double digits;
  bool has_failed;
};

/// Whether the digits fall towards one end as cancellation makes them: -1 for threshold, 1 for high
/// energy. A wrong input also shows more at one end, but leaves no good rows in the middle.
bool falls_towards(int end, std::vector<RowPlace> places, double enough_digits) {
  constexpr double clear_drop = 3;
  constexpr double middle = 5;
  // Digits for each decade of v or sqrt(xi): what only cancellation loses, and the most that it
  // can.
  constexpr double steep = 4;
  const double steepest = end < 0 ? 14 : 8;
  const auto outwards = [&](const RowPlace& p) { return end * p.log_u; };
  std::erase_if(places, [&](const RowPlace& place) {
    return end * place.log_u < -middle || std::isinf(place.log_u);
  });
  if (places.empty()) return false;
  // Among many noisy rows, one is far better than the rest by chance.
  constexpr std::size_t many_rows = 12;
  if (places.size() >= many_rows) {
    std::ranges::sort(places, {}, outwards);
    std::array<double, 4> quarters{};
    for (std::size_t i = 0; i < places.size(); ++i)
      quarters.at(4 * i / places.size()) +=
          4 * places[i].digits / static_cast<double>(places.size());
    if (std::ranges::max(quarters) < quarters.back() + clear_drop / 2) return false;
  }
  const RowPlace outermost = std::ranges::max(places, {}, outwards);
  const RowPlace best = std::ranges::max(places, {}, [&](const RowPlace& p) {
    return std::pair(std::floor(p.digits), end * p.log_u);
  });
  if (end * outermost.log_u <= 0 || !outermost.has_failed ||
      best.digits < outermost.digits + clear_drop)
    return false;
  const auto decades = [&](const RowPlace& p) {
    return end * (p.log_u - best.log_u) / (2 * std::numbers::ln10);
  };
  std::set<double> worse;
  for (const RowPlace& place : places) {
    const double loss = best.digits - place.digits;
    const bool is_beyond = decades(place) > 0;
    // Rows at the same energy, or nearer the middle, have no reason to be much worse.
    const bool is_excused = !is_beyond && end * place.log_u < 0;
    if (!is_excused && loss > clear_drop + steepest * std::max(decades(place), 0.0)) return false;
    if (is_beyond && loss > 1) worse.insert(place.log_u);
  }
  const auto is_steep = [&](const RowPlace& p) {
    return decades(p) > 0 && best.digits - p.digits > std::max(clear_drop, steep * decades(p));
  };
  return worse.size() > 1 &&
         (best.digits >= enough_digits || std::ranges::any_of(places, is_steep));
}

/// Whether each value is a float, printed with digits enough to tell.
bool holds_floats(const ResultColumn& column) {
  constexpr long telling_digits = 12;
  const auto is_telling = [](const PrintedNumber& cell) {
    return std::ssize(cell.value.without_trailing_zeros().digits()) >= telling_digits;
  };
  return std::ranges::any_of(column.cells, is_telling) &&
         std::ranges::all_of(column.cells, [](const PrintedNumber& cell) {
           const auto x = from_decimal<double>(cell.value);
           return std::abs(x) < std::numeric_limits<float>::max() &&
                  std::abs(static_cast<float>(x) - x) <= 1e-11 * std::abs(x);
         });
}

/// Rounding errors have either sign by chance, where a wrong formula changes its sign once at most.
bool scatters(const CellFindings& cells, const std::map<std::size_t, double>& order) {
  // A few units in the last place of any program are no part of the trend.
  constexpr double beyond_noise = 1e-13;
  std::multimap<double, bool> signs;
  for (const auto& [row, place] : order) {
    const Finding& cell = cells.at(row);
    // Nothing is left where all digits cancel.
    if (cell.outcome == Finding::Outcome::failed && cell.deviation == -cell.size) return true;
    if (cell.outcome == Finding::Outcome::failed ||
        std::abs(cell.deviation) > std::max(cell.rounding, beyond_noise))
      signs.emplace(place, cell.deviation * cell.size > 0);
  }
  std::size_t changes = 0;
  for (auto sign = signs.begin(); sign != signs.end() && std::next(sign) != signs.end(); ++sign)
    changes += sign->second != std::next(sign)->second ? 1 : 0;
  constexpr std::size_t few_rows = 6;
  return changes >= (signs.size() <= few_rows ? 1 : std::max<std::size_t>(2, signs.size() / 10));
}

std::string loss_text(const std::string& where, bool scatters) {
  return scatters ? "cancellation " + where
                  : "the deviation grows " + where +
                        ", but keeps its sign, where rounding errors would scatter";
}

/// Near threshold, at high energy or at both; empty if the digits fall towards neither.
std::string losses_at_energies(const JudgedTable& judged, const CellFindings& cells) {
  // Each row's place on the way there.
  std::map<std::size_t, double> order;
  std::vector<RowPlace> places;
  double most_shown = 0;
  const std::size_t stride = cells.size() / enough_rows + 1;
  std::size_t seen = 0;
  for (const auto& [row, cell] : cells) {
    const bool is_chosen = seen++ % stride == 0 || row == cells.rbegin()->first;
    if (!is_chosen || cell.outcome == Finding::Outcome::missing ||
        cell.outcome == Finding::Outcome::undecided)
      continue;
    order[row] = judged.comparison.reference().log_u(row);
    places.push_back({order[row], cell.digits, cell.has_failed()});
    most_shown = std::max(most_shown, cell.shown_digits);
  }
  const double enough_digits = std::min(8.0, most_shown - 1);
  const bool at_threshold = falls_towards(-1, places, enough_digits);
  const bool at_high_energy = falls_towards(1, places, enough_digits);
  if (!at_threshold && !at_high_energy) return "";
  const char* where = !at_high_energy ? "near threshold"
                      : !at_threshold ? "at high energy"
                                      : "both near threshold and at high energy";
  return loss_text(where, scatters(cells, order));
}

/// In each limit that has rows which fail.
std::string losses_at_momenta(const Comparison& comparison, const JudgedColumn& column,
                              int min_digits) {
  const CellFindings& cells = column.findings;
  const std::vector<double> determined = comparison.determined_digits();
  std::vector<std::string> losses;
  for (const Limit& limit : comparison.limits()) {
    const auto has_failed = [&](std::size_t row) { return column.has_failed(row); };
    if (std::ranges::none_of(limit.rows, has_failed) ||
        !digits_fall(digits_by_decade(limit, comparison.geometry(), column.marks, determined),
                     min_digits))
      continue;
    std::map<std::size_t, double> order;
    for (const std::size_t row : limit.rows) {
      if (const double distance = comparison.geometry()[row].distance(limit.region);
          !std::isnan(distance) && cells.contains(row))
        order[row] = distance;
    }
    losses.push_back(loss_text(std::string(limit.name), scatters(cells, order)));
  }
  return joined(losses, "; ");
}

/// The paper's formulas, typed in as they stand, have both its misprints and their cancellation.
std::string misprinted_rows(const JudgedTable& judged, std::size_t column) try {
  constexpr double far_better = 3;
  constexpr std::size_t most_rows = 24;
  const JudgedColumn& cells = judged.columns[column];
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < cells.marks.size(); row += cells.marks.size() / most_rows + 1) {
    if (cells.outcomes[row] == Finding::Outcome::failed &&
        !std::isinf(judged.comparison.reference().log_u(row)))
      rows.push_back(row);
  }
  if (rows.empty() || judged.table.results[column].entry->quantities != Quantities::coefficients)
    return "";
  Table sample = judged.table.subset(rows);
  sample.results = {sample.results[column]};
  sample.supposed.is_misprinted = true;
  const Comparison printed(sample, sample.options, 1, InputRounding::exact);
  std::size_t matches = 0;
  for (std::size_t i = 0; i < rows.size(); ++i)
    matches += printed.row(i, true)[0].digits >= cells.marks[rows[i]] + far_better ? 1 : 0;
  if (5 * matches < rows.size() || matches == 0) return "";
  return fmt::format(
      "{} of {} wrong rows are far closer to the paper's misprinted formula (docs/errata.md)",
      matches, rows.size());
} catch (const std::domain_error&) {
  return "";
}

}  // namespace

std::string correlation_of(const JudgedColumn& column) {
  constexpr double unlikely = 1e-3;
  if (!column.statistics || column.statistics->count < 3 || column.evidence.wrong > 0) return "";
  const auto count = static_cast<double>(column.statistics->count);
  const double mean = column.statistics->mean_pull;
  // Further out, a factor or an offset is the likelier cause.
  constexpr double largest_shared_pull = 4;
  const double scatter = std::max(column.statistics->chi_squared - count * square(mean), 0.0);
  if (!(std::abs(mean) < largest_shared_pull && scatter < count) ||
      p_below_chi_squared(scatter, count - 1) > unlikely)
    return "";
  return fmt::format(
      "the rows look correlated, as from one random seed: each is {:.1f} sigma {}, and they "
      "scatter far less than their errors",
      std::abs(mean), mean > 0 ? "high" : "low");
}

std::string pattern_of(const JudgedTable& judged, std::size_t column, int min_digits) {
  const JudgedColumn& own = judged.columns[column];
  const CellFindings& cells = own.findings;
  const auto has = [&](Finding::Outcome outcome) { return own.count(outcome) > 0; };
  if (has(Finding::Outcome::not_a_number) && !has(Finding::Outcome::failed))
    return "NaN, infinity or overflow in place of a number, or a number where there is none";
  if (has(Finding::Outcome::statistical) || !has(Finding::Outcome::failed)) return "";
  const auto is_close = [](const auto& cell) {
    return cell.second.outcome != Finding::Outcome::failed || cell.second.digits > 1;
  };
  if (!judged.table.is_single_precision && holds_floats(judged.table.results[column]) &&
      2 * std::ranges::count_if(cells, is_close) > std::ssize(cells))
    return "single precision: every value is a float";
  if (std::string misprinted = misprinted_rows(judged, column); !misprinted.empty())
    return misprinted;

  if (!judged.comparison.geometry().empty())
    return losses_at_momenta(judged.comparison, own, min_digits);
  return losses_at_energies(judged, cells);
}

}  // namespace ttspin::detail
