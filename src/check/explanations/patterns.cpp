// Causes that show in the errors of one column alone.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "check/explanations/causes.hpp"
#include "check/explanations/normalisations.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

/// Leaves room for a little instability on top of a wrong factor.
constexpr double factor_tolerance = 1e-6;
/// A factor this close to 1 is no missing factor.
constexpr double smallest_factor_change = 1e-3;

bool is_simple_fraction(double x, double tolerance) {
  constexpr int largest_denominator = 16;
  constexpr double largest = 100;
  for (int denominator = 1; denominator <= largest_denominator && std::abs(x) < largest;
       ++denominator) {
    if (std::abs(x * denominator / std::round(x * denominator) - 1) <= tolerance) return true;
  }
  return false;
}

struct Place {
  double log_u;
  double digits;
  bool has_failed;
};

/// Whether the digits fall towards one end as cancellation makes them: -1 for threshold, 1 for high
/// energy. A wrong input also shows more at one end, but leaves no good rows in the middle.
bool falls_towards(int end, std::vector<Place> places, double enough_digits) {
  constexpr double clear_drop = 3;
  constexpr double middle = 5;
  // Digits for each decade of v or sqrt(xi): what only cancellation loses, and the most that it
  // can.
  constexpr double steep = 4;
  const double steepest = end < 0 ? 14 : 8;
  std::erase_if(places, [&](const Place& place) {
    return end * place.log_u < -middle || std::isinf(place.log_u);
  });
  if (places.empty()) return false;
  const Place outermost =
      std::ranges::max(places, {}, [&](const Place& p) { return end * p.log_u; });
  const Place best = std::ranges::max(
      places, {}, [&](const Place& p) { return std::pair(std::floor(p.digits), end * p.log_u); });
  if (end * outermost.log_u <= 0 || !outermost.has_failed ||
      best.digits < outermost.digits + clear_drop)
    return false;
  const auto decades = [&](const Place& p) {
    return end * (p.log_u - best.log_u) / (2 * std::numbers::ln10);
  };
  std::set<double> worse;
  for (const Place& place : places) {
    const double loss = best.digits - place.digits;
    const bool is_beyond = decades(place) > 0;
    // Rows at the same energy, or nearer the middle, have no reason to be much worse.
    const bool is_excused = !is_beyond && end * place.log_u < 0;
    if (!is_excused && loss > clear_drop + steepest * std::max(decades(place), 0.0)) return false;
    if (is_beyond && loss > 1) worse.insert(place.log_u);
  }
  const auto is_steep = [&](const Place& p) {
    return decades(p) > 0 && best.digits - p.digits > std::max(clear_drop, steep * decades(p));
  };
  return worse.size() > 1 &&
         (best.digits >= enough_digits || std::ranges::any_of(places, is_steep));
}

/// Whether each value is a float, printed with digits enough to tell.
bool holds_floats(const ResultColumn& column) {
  constexpr long telling_digits = 12;
  return column.format.most_needed_digits() >= telling_digits &&
         std::ranges::all_of(column.cells, [](const PrintedNumber& cell) {
           const auto x = from_decimal<double>(cell.value);
           return std::abs(x) < std::numeric_limits<float>::max() &&
                  std::abs(static_cast<float>(x) - x) <= 1e-11 * std::abs(x);
         });
}

}  // namespace

std::string constant_factor(const Mismatch& mismatch, std::size_t column) {
  const ResultColumn& result = mismatch.table.results[column];
  std::vector<Finding> cells;
  std::set<Decimal> distinct;
  for (std::size_t row = 0; row < result.cells.size(); ++row) {
    const Finding& cell = mismatch.verdicts[column][row];
    if (cell.outcome <= Outcome::undecided || std::isnan(cell.ratio)) continue;
    cells.push_back(cell);
    if (distinct.size() < 2) distinct.insert(result.cells[row].value);
  }
  if (cells.empty()) return "";
  const Finding sharpest = std::ranges::min(cells, {}, &Finding::allowance);
  const double factor = sharpest.ratio;
  const auto slack = [&](const Finding& cell) {
    const double sigmas = cell.outcome == Outcome::statistical ? 4 : 1;
    return factor_tolerance * std::abs(factor) + sigmas * (cell.allowance + sharpest.allowance);
  };
  const auto all_have = [&](double candidate) {
    return std::ranges::all_of(cells, [&](const Finding& cell) {
      return std::abs(cell.ratio - candidate) <= slack(cell);
    });
  };
  // The factor must stand far out of what the rows cannot tell apart.
  const double resolution = slack(sharpest);
  if (!std::isfinite(factor) || std::abs(factor) < 10 * resolution ||
      std::abs(factor - 1) < std::max(smallest_factor_change, 10 * resolution) || !all_have(factor))
    return "";
  if (all_have(-1)) return "a flipped sign";
  if (result.entry->unit == Unit::femtobarn && result.unit == nullptr) {
    for (const auto& [unit, size] : {std::pair{"pb", 1e-3}, {"nb", 1e-6}}) {
      if (!all_have(size)) continue;
      return fmt::format(
          "it matches in {}; give {}", unit,
          mismatch.standards.settings.spelled(
              "rename",
              fmt::format("{}={}_{}", result.header,
                          result.entry->name.substr(0, result.entry->name.rfind('_')), unit)));
    }
  }
  for (const auto& [usual, cause] : usual_normalisations) {
    if (result.entry->quantities == Quantities::point && all_have(usual)) return std::string(cause);
  }
  // One value is off by some factor whatever the cause.
  if (distinct.size() < 2 &&
      !(resolution < 10 * factor_tolerance && is_simple_fraction(factor, factor_tolerance)))
    return "";
  const int digits =
      std::clamp(static_cast<int>(std::log10(std::abs(factor) / resolution)) + 2, 2, 7);
  return fmt::format("a constant factor of {:.{}g}", factor, digits);
}

std::string error_pattern(const Mismatch& mismatch, std::size_t column) {
  const std::vector<Finding>& cells = mismatch.verdicts[column];
  const auto has = [&](Outcome outcome) {
    return std::ranges::find(cells, outcome, &Finding::outcome) != cells.end();
  };
  if (has(Outcome::statistical)) return "";
  if (!has(Outcome::failed))
    return "NaN, infinity or overflow in place of a number, or a number where there is none";
  if (holds_floats(mismatch.table.results[column]))
    return "single precision: every value is a float";

  constexpr std::size_t enough_rows = 200;
  std::vector<Place> places;
  double most_visible = 0;
  for (const std::size_t row : mismatch.sample_rows(enough_rows)) {
    if (cells[row].outcome == Outcome::missing || cells[row].outcome == Outcome::undecided)
      continue;
    places.push_back(
        {mismatch.judge.reference().log_u(row), cells[row].digits, cells[row].has_failed()});
    most_visible = std::max(most_visible, cells[row].visible_digits);
  }
  const double enough_digits = std::min(8.0, most_visible - 1);
  const bool at_threshold = falls_towards(-1, places, enough_digits);
  const bool at_high_energy = falls_towards(1, places, enough_digits);
  if (at_threshold && at_high_energy) return "cancellation, both near threshold and at high energy";
  return at_threshold     ? "cancellation near threshold"
         : at_high_energy ? "cancellation at high energy"
                          : "";
}

}  // namespace ttspin::detail
