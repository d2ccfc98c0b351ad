#include "check/judge.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Kind = PrintedNumber::Kind;
using Outcome = CellVerdict::Outcome;

constexpr long double_digits = 17;
/// References carry this many digits more than the table.
constexpr long spare_digits = 6;

double digits_in(const Ball& error, const Ball& scale, double most) {
  if (!certainly_less(0, error)) return most;
  if (!certainly_less(0, scale)) return 0;
  const WorkingPrecision scope(detail::limb_bits);
  return std::clamp(from_ball<double>(log(scale / error) / log(Ball(10))), 0.0, most);
}

}  // namespace

Judge::Judge(const Table& table, const Options& options, InputRounding rounding)
    : table_(table),
      all_results_(table.results),
      storage_digits_(std::max(all_results_.most_digits(), double_digits)),
      reference_(table, options, storage_digits_ + spare_digits) {
  for (const Column& column : table.inputs) input_formats_.emplace_back(std::span(&column, 1));
  for (const Column& column : table.results) {
    const bool shares_format = table.is_listing || table.is_ours;
    result_formats_.push_back(shares_format ? all_results_ : NumberFormat(std::span(&column, 1)));
  }
  for (std::size_t i = 0; i < table.inputs.size(); ++i) {
    is_rounded_.push_back(rounding == InputRounding::automatic
                              ? !table.is_ours && looks_rounded(i)
                              : rounding == InputRounding::rounded);
  }
}

std::vector<Ball> Judge::response(std::size_t row, std::size_t input, const Ball& distance,
                                  const std::vector<Ball>& exact) const {
  std::vector<Ball> moved(exact.size());
  if (certainly_equal(distance, 0)) return moved;
  // For a tiny step one side is enough, unless it leaves the input's range.
  constexpr long linear_bits = 40;
  const bool is_tiny = certainly_less(ldexp(distance, linear_bits),
                                      abs(Ball(table_.inputs[input].cells[row].value)));
  for (const int side : {-1, 1}) {
    try {
      // The closed forms would blow up any radius of the shift.
      const std::vector<Ball> beside = reference_.values(row, input, midpoint(side * distance));
      for (std::size_t i = 0; i < moved.size(); ++i) {
        if (isfinite(beside[i] - exact[i]))
          moved[i] = larger(moved[i], abs(midpoint(beside[i] - exact[i])));
      }
      if (is_tiny) break;
    } catch (const std::domain_error&) {
      continue;  // The true input was not on that side.
    }
  }
  return moved;
}

// Round numbers such as 0.25 or 500 were chosen, not rounded. Longer ones were rounded, unless the
// results agree far better than that would allow.
bool Judge::looks_rounded(std::size_t input) const {
  constexpr long most_digits_of_a_round_number = 2;
  constexpr std::size_t most_samples = 16;
  constexpr int far_better = 1000;
  const NumberFormat& format = input_formats_[input];
  if (format.most_needed_digits() <= most_digits_of_a_round_number) return false;
  if (format.most_digits() >= storage_digits_) return true;

  const WorkingPrecision scope(reference_.bits());
  std::size_t samples = 0;
  std::size_t too_good = 0;
  const std::vector<PrintedNumber>& cells = table_.inputs[input].cells;
  for (std::size_t row = 0; row < cells.size() && samples < most_samples; ++row) {
    if (std::ssize(cells[row].value.without_trailing_zeros().digits()) <=
        most_digits_of_a_round_number)
      continue;
    std::vector<Ball> exact;
    try {
      exact = reference_.values(row);
    } catch (const std::domain_error& error) {
      throw detail::error_at_line(table_.lines[row], error.what());
    }
    const std::vector<Ball> moved = response(row, input, format.half_unit(cells[row]), exact);
    ++samples;
    for (std::size_t i = 0; i < exact.size(); ++i) {
      const PrintedNumber& cell = table_.results[i].cells[row];
      if (cell.kind != Kind::finite ||
          !certainly_less(far_better * (abs(Ball(cell.value) - exact[i]) + value_rounding(i, row)),
                          moved[i]))
        continue;
      ++too_good;
      break;
    }
  }
  return 2 * too_good <= samples;
}

Ball Judge::value_rounding(std::size_t column, std::size_t row) const {
  const Column& result = table_.results[column];
  Ball allowed = result_formats_[column].half_unit(result.cells[row]);
  if (const auto estimate = table_.error_estimates.find(result.known.name);
      estimate != table_.error_estimates.end()) {
    allowed += Ball(estimate->second);
  }
  return allowed;
}

CellVerdict Judge::verdict(std::size_t column, std::size_t row, const Ball& exact,
                           const Ball& from_inputs) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const PrintedNumber& cell = table_.results[column].cells[row];
  if (cell.kind == Kind::missing) return {};
  if (!isfinite(exact))
    return cell.kind == Kind::failed ? CellVerdict{} : CellVerdict{Outcome::failed};
  if (cell.kind == Kind::failed) return {Outcome::failed};

  const Ball theirs(cell.value);
  const Ball ours = midpoint(exact);
  // Where the exact value is zero, only the absolute error means anything.
  const bool is_relative =
      is_judged_relatively(table_.results[column].known) && !exact.contains_zero();
  const Ball scale = is_relative ? abs(ours) : larger(abs(ours), Ball(1));
  Ball allowed = value_rounding(column, row) + from_inputs + exact.radius() +
                 storage_epsilon(storage_digits_) * abs(ours) / 2;
  const Ball smallest_double = to_ball(std::numeric_limits<double>::min());
  if (storage_digits_ == double_digits && certainly_less(abs(ours), smallest_double))
    allowed += smallest_double;

  const Ball error = abs(midpoint(theirs - ours));
  const Ball excess = midpoint(error - allowed);
  const bool is_off = certainly_less(0, excess);
  const auto most = static_cast<double>(storage_digits_);
  const double shown = digits_in(value_rounding(column, row), scale, most);
  return {is_off ? Outcome::off : Outcome::consistent,
          digits_in(error, scale, is_off ? most : shown),
          is_off ? digits_in(excess, scale, most) : infinity, from_ball<double>(theirs / ours),
          from_ball<double>(allowed / abs(ours))};
}

std::vector<CellVerdict> Judge::row(std::size_t row) const try {
  const WorkingPrecision scope(reference_.bits());
  const std::vector<Ball> exact = reference_.values(row);
  std::vector<Ball> from_inputs(exact.size());
  for (std::size_t input = 0; input < table_.inputs.size(); ++input) {
    const PrintedNumber& cell = table_.inputs[input].cells[row];
    // A program holds even an exact input in binary.
    Ball distance = cell.is_exact ? 0 : storage_epsilon(storage_digits_) * abs(Ball(cell.value));
    if (is_rounded_[input]) distance += input_formats_[input].half_unit(cell);
    const std::vector<Ball> moved = response(row, input, distance, exact);
    // A tenth more covers the curvature, and several inputs moving together.
    for (std::size_t i = 0; i < moved.size(); ++i) from_inputs[i] += moved[i] * 11 / 10;
  }
  std::vector<CellVerdict> verdicts;
  for (std::size_t i = 0; i < exact.size(); ++i)
    verdicts.push_back(verdict(i, row, exact[i], from_inputs[i]));
  return verdicts;
} catch (const std::domain_error& error) {
  throw detail::error_at_line(table_.lines[row], error.what());
}

}  // namespace ttspin::detail
