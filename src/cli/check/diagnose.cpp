#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cli/check/compare.hpp"

namespace ttspin::cli {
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

}  // namespace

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

}  // namespace ttspin::cli
