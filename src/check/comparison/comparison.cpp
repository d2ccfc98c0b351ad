#include "check/comparison/comparison.hpp"

#include <algorithm>

#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

using Kind = PrintedNumber::Kind;
using Outcome = Finding::Outcome;

constexpr long double_digits = 17;

template <Number T>
T as(const Decimal& x) {
  if constexpr (Real<T>) {
    return approximately(x);
  } else {
    return midpoint(Ball(x));
  }
}

template <Number T>
double as_double(const T& x) {
  if constexpr (Real<T>) {
    return static_cast<double>(x);
  } else {
    return from_ball<double>(x);
  }
}

template <Number T>
double digits_in(const T& error, const T& scale, double most) {
  if (!certainly_less(T(0), error)) return most;
  if constexpr (Real<T>) {
    return std::clamp(std::log10(static_cast<double>(scale / error)), 0.0, most);
  } else {
    const WorkingPrecision scope(limb_bits);
    return std::clamp(from_ball<double>(log(scale / error) / log(Ball(10))), 0.0, most);
  }
}

/// In the unit that the column was written in, or in ttspin's if that is finer.
bool is_whole(const InputColumn& column, const PrintedNumber& cell) {
  const long unit_place = column.unit == nullptr ? 0 : std::min(0, column.unit->power);
  return cell.value.exponent() - static_cast<long>(cell.value.digits().find_last_not_of('0')) >=
             unit_place ||
         cell.value.is_zero();
}

/// Whole numbers are exact, unless rounding the column's other numbers could have made them.
bool has_exact_wholes(const InputColumn& column) {
  const long unit_place = column.unit == nullptr ? 0 : std::min(0, column.unit->power);
  double expected_by_chance = 0;
  bool is_all_whole = true;
  for (const PrintedNumber& cell : column.cells) {
    const long decimals = unit_place - column.format.last_place(cell).value_or(unit_place);
    // 1.234568e+07 is whole only because its last digits are not printed.
    if (decimals < 0 && column.format.most_needed_digits() > 2) return false;
    if (is_whole(column, cell)) continue;
    is_all_whole = false;
    expected_by_chance += std::pow(10.0, -static_cast<double>(decimals));
  }
  constexpr double unlikely = 0.01;
  return is_all_whole || expected_by_chance < unlikely;
}

}  // namespace

Comparison::Comparison(const Table& table, const Options& options, int min_digits,
                       InputRounding rounding)
    : table_(table),
      min_digits_(min_digits),
      rounding_(rounding),
      storage_digits_(std::max(table.printed_digits, double_digits)),
      storage_epsilon_(storage_epsilon(storage_digits_)),
      reference_(table, options, storage_digits_) {
  const bool is_guessing = rounding == InputRounding::automatic;
  for (const InputColumn& column : table.inputs)
    has_exact_wholes_.push_back(is_guessing && has_exact_wholes(column));
  for (std::size_t i = 0; i < table.inputs.size(); ++i) {
    is_rounded_.push_back(
        !table.inputs[i].is_fixed &&
        (is_guessing ? !table.is_ours && looks_rounded(i) : rounding == InputRounding::rounded));
  }
}

Decimal Comparison::input_rounding(std::size_t input, std::size_t row) const {
  const InputColumn& column = table_.inputs[input];
  const PrintedNumber& cell = column.cells[row];
  return has_exact_wholes_[input] && is_whole(column, cell)
             ? Decimal()
             : half_unit(column.format.last_place(cell));
}

std::vector<Ball> Comparison::response(std::size_t row, std::size_t input, const Decimal& distance,
                                       const std::vector<Expected<Ball>>& expected) const {
  std::vector<Ball> moved(expected.size());
  if (distance.is_zero()) return moved;
  // For a tiny step one side is enough, unless it leaves the input's range.
  constexpr long linear_digits = 12;
  const bool is_tiny =
      distance.exponent() + linear_digits < table_.inputs[input].cells[row].value.exponent();
  for (const Decimal& step : {-distance, distance}) {
    try {
      const std::vector<Expected<Ball>> beside = reference_.proven(row, Shift{input, step});
      for (std::size_t i = 0; i < moved.size(); ++i) {
        const Ball change = abs(midpoint(beside[i].value - expected[i].value));
        if (isfinite(change)) moved[i] = larger(moved[i], change);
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
bool Comparison::looks_rounded(std::size_t input) const {
  constexpr long most_digits_of_a_round_number = 2;
  constexpr std::size_t most_samples = 16;
  constexpr int far_better = 1000;
  const InputColumn& column = table_.inputs[input];
  if (column.cells[0].is_exact && is_momentum(column.input)) return false;
  if (column.format.most_needed_digits() <= most_digits_of_a_round_number) return false;
  if (column.format.most_digits() >= storage_digits_ || is_momentum(column.input)) return true;

  const WorkingPrecision scope(reference_.bits());
  std::size_t samples = 0;
  std::size_t too_good = 0;
  for (std::size_t row = 0; row < column.cells.size() && samples < most_samples; ++row) {
    const Decimal distance = input_rounding(input, row);
    if (distance.is_zero() ||
        std::ssize(column.cells[row].value.without_trailing_zeros().digits()) <=
            most_digits_of_a_round_number)
      continue;
    std::vector<Expected<Ball>> expected;
    try {
      expected = reference_.proven(row);
    } catch (const std::domain_error& error) {
      throw error_at_line(table_.lines[row], error.what());
    }
    const std::vector<Ball> moved = response(row, input, distance, expected);
    ++samples;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const ResultColumn& result = table_.results[i];
      const PrintedNumber& cell = result.cells[row];
      const Ball seen = abs(Ball(cell.value) - expected[i].value) +
                        Ball(half_unit(result.format.last_place(cell)));
      if (cell.kind != Kind::finite || !certainly_less(far_better * seen, moved[i])) continue;
      ++too_good;
      break;
    }
  }
  return samples > 0 && 2 * too_good <= samples;
}

template <Number T>
Finding Comparison::verdict(std::size_t column, std::size_t row, const Expected<T>& expected,
                            const Leeway<T>& leeway) const {
  const ResultColumn& result = table_.results[column];
  const PrintedNumber& cell = result.cells[row];
  const PrintedNumber* deviation = result.errors.empty() ? nullptr : &result.errors[row];
  const auto& [ours, scale, doubt] = expected;
  const auto most = static_cast<double>(storage_digits_);
  if (cell.kind == Kind::missing) return {};
  if (!isfinite(ours)) {
    if constexpr (!Real<T>) {
      if (ours.is_undefined())
        return cell.kind == Kind::failed ? Finding{Outcome::passed, false, most, most}
                                         : Finding{Outcome::not_a_number};
    }
    return {Outcome::undecided};
  }
  if (cell.kind == Kind::failed || (deviation != nullptr && deviation->kind == Kind::failed))
    return {Outcome::not_a_number};

  const T theirs = as<T>(cell.value);
  const T difference = midpoint(T(theirs - ours));
  const T error = abs(difference);
  const T printing =
      as<T>(half_unit(result.format.last_place(cell))) + as<T>(result.recorded_error);
  T binary = leeway.certain + as<T>(storage_epsilon_) * abs(ours) / 2;
  static const T smallest_double = convert<T>(std::numeric_limits<double>::min());
  if (storage_digits_ == double_digits && certainly_less(abs(ours), smallest_double))
    binary += smallest_double;

  Finding verdict{Outcome::passed, false, digits_in(error, scale, most),
                  digits_in(printing, scale, most), as_double(T(theirs / ours))};
  if (deviation != nullptr && !deviation->value.is_zero()) {
    // A rounded value is off by anything up to half a unit, evenly.
    const auto spread = [&](const T& sigma) {
      return T(sqrt(T(square(sigma) + square(printing) / 3)));
    };
    const T sigma = spread(as<T>(deviation->value));
    const T largest_sigma =
        spread(T(as<T>(deviation->value) + as<T>(half_unit(deviation->last_place))));
    const auto pull = [&](const T& allowed, const T& unit) {
      return std::copysign(as_double(T(larger(T(error - allowed), T(0)) / unit)),
                           as_double(T(difference / unit)));
    };
    verdict.outcome =
        certainly_less(1000 * doubt, sigma + binary) ? Outcome::statistical : Outcome::undecided;
    verdict.pull = pull(binary, sigma);
    verdict.lenient_pull = pull(binary + leeway.guessed, largest_sigma);
    verdict.precision = as_double(T(sigma / scale));
    verdict.tolerance = as_double(sigma);
    verdict.allowance = as_double(T(sigma / abs(ours)));
    return verdict;
  }

  const T tolerance = printing + binary + scale * as<T>(Decimal(false, "1", -min_digits_));
  verdict.tolerance = as_double(tolerance);
  verdict.allowance = as_double(T((printing + binary) / abs(ours)));
  verdict.needs_guess = !certainly_at_most(T(error + doubt), tolerance);
  if (certainly_at_most(error, printing + binary + leeway.guessed))
    verdict.digits = std::min(verdict.digits, verdict.visible_digits);
  if (certainly_at_most(T(error + doubt), tolerance + leeway.guessed)) return verdict;
  verdict.outcome = certainly_less(T(tolerance + leeway.guessed + doubt), error)
                        ? Outcome::failed
                        : Outcome::undecided;
  return verdict;
}

/// Whether no leeway for the inputs could change what the cell means for its column.
bool Comparison::is_clear(const Finding& cell) const {
  if (cell.outcome != Outcome::statistical)
    return cell.outcome != Outcome::failed && cell.outcome != Outcome::undecided;
  constexpr double far_above_binary = 1e-9;
  return std::abs(cell.pull) < 1 ||
         (cell.precision > far_above_binary && std::ranges::none_of(is_rounded_, std::identity()));
}

std::optional<std::vector<Finding>> Comparison::sifted(std::size_t row) const try {
  if (storage_digits_ > most_digits_of_double || !reference_.can_sift()) return std::nullopt;
  const std::vector<Expected<long double>> expected = reference_.quick<long double>(row);
  std::vector<Finding> verdicts;
  verdicts.reserve(expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    // A zero may be an underflow, against which anything small would pass.
    if (expected[i].value == 0 && !table_.results[i].cells[row].value.is_zero())
      return std::nullopt;
    if (!is_clear(verdicts.emplace_back(verdict<long double>(i, row, expected[i], {}))))
      return std::nullopt;
  }
  return verdicts;
} catch (const std::domain_error&) {
  return std::nullopt;  // Balls reach further, or give the error in exact terms.
}

std::vector<Comparison::Leeway<Ball>> Comparison::leeways(
    std::size_t row, const std::vector<Expected<Ball>>& expected) const {
  std::vector<Leeway<Ball>> all(expected.size());
  for (std::size_t input = 0; input < table_.inputs.size(); ++input) {
    const auto add = [&](const Decimal& distance, Ball Leeway<Ball>::*part) {
      const std::vector<Ball> moved = response(row, input, distance, expected);
      // A tenth more covers the curvature, and several inputs moving together.
      for (std::size_t i = 0; i < moved.size(); ++i) all[i].*part += midpoint(moved[i] * 11 / 10);
    };
    // A program holds even an exact input in binary, unless it is hexadecimal already.
    const PrintedNumber& cell = table_.inputs[input].cells[row];
    if (!cell.is_exact || cell.digits == 0) {
      const Decimal size(false, cell.value.digits().substr(0, 3), cell.value.exponent());
      add(storage_epsilon_ * size, &Leeway<Ball>::certain);
    }
    if (is_rounded_[input])
      add(input_rounding(input, row),
          rounding_ == InputRounding::rounded ? &Leeway<Ball>::certain : &Leeway<Ball>::guessed);
  }
  return all;
}

std::vector<Finding> Comparison::row(std::size_t row, bool must_prove) const try {
  if (!must_prove) {
    if (auto verdicts = sifted(row)) return std::move(*verdicts);
  }
  const WorkingPrecision scope(reference_.bits());
  const std::vector<Expected<Ball>> expected = reference_.proven(row);
  const auto judged = [&](const std::vector<Leeway<Ball>>& leeway) {
    std::vector<Finding> verdicts;
    for (std::size_t i = 0; i < expected.size(); ++i)
      verdicts.push_back(verdict(i, row, expected[i], leeway[i]));
    return verdicts;
  };
  std::vector<Finding> verdicts = judged(std::vector<Leeway<Ball>>(expected.size()));
  if (std::ranges::all_of(verdicts, [&](const Finding& cell) { return is_clear(cell); }))
    return verdicts;
  return judged(leeways(row, expected));
} catch (const std::domain_error& error) {
  throw error_at_line(table_.lines[row], error.what());
}

}  // namespace ttspin::detail
