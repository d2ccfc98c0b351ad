#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "check/judge.hpp"
#include "ttspin/verify/printed.hpp"

namespace ttspin::detail {
namespace {

using Outcome = CellVerdict::Outcome;

/// Leaves room for a little instability on top of a wrong factor.
constexpr double factor_tolerance = 1e-6;
/// A factor this close to 1 is no missing factor.
constexpr double smallest_factor_change = 1e-3;

bool has_value(const CellVerdict& cell) {
  return (cell.outcome == Outcome::off || cell.outcome == Outcome::consistent) &&
         std::isfinite(cell.ratio);
}

bool is_simple_fraction(double x, double tolerance) {
  constexpr int largest_denominator = 16;
  for (int denominator = 1; denominator <= largest_denominator; ++denominator) {
    if (std::abs(x * denominator / std::round(x * denominator) - 1) <= tolerance) return true;
  }
  return false;
}

std::string constant_factor(std::span<const CellVerdict> cells) {
  std::vector<CellVerdict> valued;
  std::ranges::copy_if(cells, std::back_inserter(valued), has_value);
  if (valued.empty()) return "";
  const auto middle = valued.begin() + std::ssize(valued) / 2;
  std::ranges::nth_element(valued, middle, {}, &CellVerdict::ratio);
  const double factor = middle->ratio;
  const auto matches = [&](const CellVerdict& cell, double candidate) {
    return std::abs(cell.ratio - candidate) <=
           (factor_tolerance + cell.allowance + middle->allowance) *
               std::max(1.0, std::abs(candidate));
  };
  const auto matching =
      std::ranges::count_if(valued, [&](const CellVerdict& cell) { return matches(cell, factor); });
  if (factor == 0 || std::abs(factor - 1) < smallest_factor_change ||
      4 * matching < 3 * std::ssize(valued))
    return "";
  if (matches(*middle, -1)) return "a flipped sign";
  // One row is off by some factor whatever the cause.
  if (valued.size() == 1 &&
      !(std::abs(factor) < 100 && is_simple_fraction(factor, factor_tolerance)))
    return "";
  return fmt::format("a constant factor of {:.7g}", factor);
}

/// Whether the digits fall towards one end: -1 for threshold, 1 for high energy.
bool falls_towards(int end, std::span<const CellVerdict> cells, std::span<const double> log_u,
                   int min_digits) {
  constexpr double clear_drop = 3;
  std::optional<std::size_t> best;
  std::optional<std::size_t> outermost;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].outcome == Outcome::missing) continue;
    if (!best || cells[i].digits > cells[*best].digits) best = i;
    if (!outermost || end * log_u[i] > end * log_u[*outermost]) outermost = i;
  }
  if (!best || !outermost || end * log_u[*outermost] <= 0 || cells[*outermost].passes(min_digits))
    return false;
  return cells[*best].digits >= cells[*outermost].digits + clear_drop;
}

/// Names the pattern in a failing column, if it has one.
std::string diagnose(std::span<const CellVerdict> cells, std::span<const double> log_u,
                     int min_digits) {
  if (std::string factor = constant_factor(cells); !factor.empty()) return factor;
  const auto failures = std::ranges::count_if(
      cells, [&](const CellVerdict& cell) { return !cell.passes(min_digits); });
  const auto not_numbers = std::ranges::count(cells, Outcome::failed, &CellVerdict::outcome);
  if (not_numbers == failures) return "NaN, infinity or overflow in place of a number";

  const bool at_threshold = falls_towards(-1, cells, log_u, min_digits);
  const bool at_high_energy = falls_towards(1, cells, log_u, min_digits);
  if (at_threshold && at_high_energy) return "cancellation, both near threshold and at high energy";
  if (at_threshold) return "cancellation near threshold";
  if (at_high_energy) return "cancellation at high energy";

  const bool is_single_precision = std::ranges::all_of(cells, [](const CellVerdict& cell) {
    return cell.outcome == Outcome::missing || (cell.digits > 6 && cell.digits < 10);
  });
  return is_single_precision && cells.size() > 2
             ? "single precision somewhere, such as a constant without d0"
             : "";
}

std::string misprint_cause(const std::string& name) {
  const auto misprints = detail::misprints();
  const auto found = std::ranges::find(misprints, name, &detail::Misprint::coefficient);
  return found == misprints.end()
             ? "the paper's misprints: it matches the formulas as printed (docs/errata.md)"
             : fmt::format(
                   "the paper's misprint in Eq. ({}): it matches the formula as printed "
                   "(docs/errata.md)",
                   found->equation);
}

/// Which columns agree far better with another calculation, on a sample of the rows.
std::vector<bool> explained_by(const Judge& other, const Verdicts& verdicts, int min_digits) {
  constexpr std::size_t most_samples = 24;
  constexpr double far_better = 3;
  const std::size_t rows = verdicts.front().size();
  std::vector<int> improved(verdicts.size());
  std::vector<int> wrong(verdicts.size());
  for (std::size_t row = 0; row < rows; row += (rows + most_samples - 1) / most_samples) {
    std::vector<CellVerdict> cells;
    try {
      cells = other.row(row);
    } catch (const std::domain_error&) {
      continue;  // The printed formulas do not exist at v = 0.
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const CellVerdict& before = verdicts[i][row];
      if (before.passes(min_digits) || before.outcome == Outcome::failed) continue;
      ++wrong[i];
      // Something merely small is no match for a zero.
      const bool is_close =
          cells[i].outcome == Outcome::consistent || std::isfinite(cells[i].ratio);
      if (is_close && cells[i].digits_beyond_rounding >= before.digits + far_better) ++improved[i];
    }
  }
  // Cancellation can hide the match in most rows.
  std::vector<bool> explained;
  for (std::size_t i = 0; i < verdicts.size(); ++i)
    explained.push_back(improved[i] > 0 && 5 * improved[i] >= wrong[i]);
  return explained;
}

}  // namespace

void name_causes(CheckReport& report, const Table& table, const Options& options,
                 const CheckSettings& settings, const Verdicts& verdicts,
                 const std::vector<double>& log_u) {
  const auto blame = [&](const Options& changes, InputRounding rounding,
                         const std::function<std::string(const std::string&)>& cause) {
    Options other = changes;
    other.insert(options.begin(), options.end());
    const std::vector<bool> explained =
        explained_by(Judge(table, other, rounding), verdicts, settings.min_digits);
    for (std::size_t i = 0; i < explained.size(); ++i) {
      if (explained[i] && report.columns[i].cause.empty())
        report.columns[i].cause = cause(report.columns[i].name);
    }
  };
  const InputRounding as_given =
      settings.rounding == InputRounding::automatic ? InputRounding::exact : settings.rounding;
  blame({{"method", "printed"}}, as_given, misprint_cause);
  blame({{"order", "lo"}}, as_given,
        [](const std::string&) { return "it matches the Born term; give --order lo"; });
  blame({{"expanded", "true"}}, as_given,
        [](const std::string&) { return "it matches the expanded ratio; give --expanded"; });
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    ColumnVerdict& column = report.columns[i];
    if (column.failures > 0 && column.cause.empty())
      column.cause = diagnose(verdicts[i], log_u, settings.min_digits);
  }
  if (table.is_ours) return;
  blame({}, InputRounding::rounded, [](const std::string&) {
    return "unknown; if the printed inputs are rounded, give --inputs rounded";
  });
}

}  // namespace ttspin::detail
