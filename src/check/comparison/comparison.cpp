#include "check/comparison/comparison.hpp"

#include <algorithm>
#include <limits>

#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

using Kind = PrintedNumber::Kind;
using Outcome = Finding::Outcome;

constexpr long double_digits = 17;
constexpr double far_above_binary = 1e-9;

template <Number T>
T as(const Decimal& x) {
  if constexpr (Real<T>) {
    return approximately(x);
  } else {
    return midpoint(Ball(x));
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
  const auto further_digits = static_cast<long>(cell.value.digits().find_last_not_of('0'));
  return cell.value.is_zero() || cell.value.exponent() - further_digits >= unit_place;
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

/// The error of their value on the side where ours lies, if it has one.
std::optional<PrintedNumber> error_towards(const ResultColumn& column, std::size_t row,
                                           bool is_too_high) {
  if (column.errors.empty()) return std::nullopt;
  const PrintedNumber error =
      (is_too_high && !column.lower_errors.empty() ? column.lower_errors : column.errors)[row];
  return error.kind == Kind::failed || !error.value.is_zero() ? std::optional(error) : std::nullopt;
}

/// The middle of the numbers that are printed like this cell.
template <Number T>
T printed_centre(const Table& table, const ResultColumn& column, const PrintedNumber& cell,
                 const T& ours) {
  if (!table.supposed.is_cut_off) return as<T>(cell.value);
  const Decimal half = half_unit(column.format.last_place(cell));
  const bool is_negative =
      cell.value.is_zero() ? certainly_less(ours, T(0)) : cell.value.is_negative();
  return as<T>(is_negative ? cell.value - half : cell.value + half);
}

/// A rounded value is off by anything up to half a unit, evenly.
template <Number T>
T with_rounding(const T& sigma, const T& half_unit) {
  return sqrt(T(square(sigma) + square(half_unit) / 3));
}

/// The significant digits of the cell, or its digits below the scale if those are more.
template <Number T>
double digits_printed(const PrintedNumber& cell, std::optional<long> place, const T& scale,
                      double most) {
  if (!place) return most;
  const long own = cell.value.is_zero() ? 0 : cell.value.exponent() + 1 - *place;
  const double below_scale = digits_in(as<T>(Decimal(false, "1", *place)), scale, most);
  return std::max(static_cast<double>(own), std::floor(below_scale + 1e-9));
}

}  // namespace

Comparison::Comparison(const Table& table, const Options& options, int min_digits,
                       InputRounding rounding)
    : table_(table),
      min_digits_(min_digits),
      rounding_(rounding),
      storage_digits_(std::max(table.printed_digits, double_digits)),
      storage_epsilon_(storage_epsilon(storage_digits_)),
      reference_(table, options, storage_digits_),
      geometry_(
          geometry_of(table, reference_.query(),
                      table.is_single_precision ? epsilon<float>() : as<double>(storage_epsilon_))),
      limits_(limits_of(geometry_)) {
  const bool is_guessing = rounding == InputRounding::automatic;
  for (std::size_t i = 0; i < table.inputs.size(); ++i) {
    const InputColumn& column = table.inputs[i];
    has_exact_wholes_.push_back(is_guessing && !is_momentum(column.input) &&
                                has_exact_wholes(column));
    is_rounded_.push_back(!column.is_fixed &&
                          (!is_guessing                ? rounding == InputRounding::rounded
                           : is_momentum(column.input) ? !column.cells[0].is_exact
                                                       : !table.is_ours && looks_rounded(i)));
  }
}

bool Comparison::is_rounded(std::size_t input) const {
  return is_rounded_[input] && (!is_momentum(table_.inputs[input].input) || has_rounded_momenta(0));
}

std::vector<double> Comparison::determined_digits() const {
  std::vector<double> digits;
  const InputColumn* energy = table_.column_of(Input::p1_E);
  if (energy == nullptr) return digits;
  const double held = (table_.is_single_precision ? epsilon<float>()
                       : energy->holds_doubles    ? epsilon<double>()
                                                  : as<double>(storage_epsilon_)) /
                      2;
  const double printed =
      has_rounded_momenta(0) ? 5 * std::pow(10.0, -energy->format.most_digits()) : 0;
  for (const RowGeometry& row : geometry_)
    digits.push_back(std::max(0.0, -std::log10(held + printed * row.print_gain + row.frame_loss)));
  return digits;
}

// Momenta that are not on shell and balanced were certainly rounded, and others hardly were.
bool Comparison::has_rounded_momenta(std::size_t row) const {
  const InputColumn* energy = table_.column_of(Input::p1_E);
  return energy != nullptr && is_rounded_[energy - table_.inputs.data()] &&
         (rounding_ == InputRounding::rounded || !reference_.has_exact_momenta(row));
}

Decimal Comparison::input_rounding(std::size_t input, std::size_t row) const {
  const InputColumn& column = table_.inputs[input];
  const PrintedNumber& cell = column.cells[row];
  return has_exact_wholes_[input] && is_whole(column, cell)
             ? Decimal()
             : half_unit(column.format.last_place(cell));
}

template <Number T>
std::vector<T> Comparison::response(std::size_t row, std::size_t input, const Decimal& distance,
                                    const std::vector<Expected<T>>& expected) const {
  std::vector<T> moved(expected.size());
  if (distance.is_zero()) return moved;
  // For a tiny step one side is enough, unless it leaves the input's range.
  constexpr long linear_digits = 12;
  const bool is_tiny =
      is_momentum(table_.inputs[input].input) ||
      distance.exponent() + linear_digits < table_.inputs[input].cells[row].value.exponent();
  for (const Decimal& step : {-distance, distance}) {
    try {
      const auto beside = reference_.shifted<T>(row, {input, step});
      for (std::size_t i = 0; i < moved.size(); ++i) {
        const T change = abs(midpoint(T(beside[i].value - expected[i].value)));
        // Enclosures must prove a failure, so their leeway is an upper bound, or NaN.
        if (Real<T> || isfinite(change))
          moved[i] =
              larger(moved[i], Real<T> ? T(change + beside[i].doubt + expected[i].doubt) : change);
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

  if (column.format.most_needed_digits() <= most_digits_of_a_round_number) return false;
  if (column.format.most_digits() >= storage_digits_) return true;

  const WorkingPrecision scope(reference_.bits());
  std::size_t samples = 0;
  std::size_t too_good = 0;
  for (std::size_t row = 0; row < column.cells.size() && samples < most_samples; ++row) {
    const Decimal distance = input_rounding(input, row);
    if (distance.is_zero() ||
        std::ssize(column.cells[row].value.without_trailing_zeros().digits()) <=
            most_digits_of_a_round_number)
      continue;
    const auto expected = at_line(table_.lines[row], [&] { return reference_.proven(row); });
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
Finding Comparison::finding(std::size_t column, std::size_t row, const Expected<T>& expected,
                            Leeway<T> leeway) const {
  const ResultColumn& result = table_.results[column];
  const PrintedNumber& cell = result.cells[row];

  const auto& [ours, scale, doubt, slipped] = expected;
  const auto most = static_cast<double>(storage_digits_);
  if (cell.kind == Kind::missing) return {};
  if (!geometry_.empty() && geometry_[row].frame_loss > 0) {
    if (geometry_[row].determines_nothing()) return {.leeway = std::numeric_limits<double>::max()};
    leeway.certain += scale * convert<T>(geometry_[row].frame_loss);
  }
  if (!isfinite(ours)) {
    if constexpr (!Real<T>) {
      if (ours.is_undefined())
        return cell.kind == Kind::failed ? Finding{Outcome::passed, false, most, most}
                                         : Finding{Outcome::not_a_number};
    }
    return {Outcome::undecided};
  }
  const T difference = midpoint(T(printed_centre(table_, result, cell, ours) - ours));
  const T error = abs(difference);
  const auto deviation = error_towards(result, row, certainly_less(T(0), difference));
  if (cell.kind == Kind::failed && result.entry->unit != Unit::femtobarn &&
      reference_.is_below_threshold(row))
    return {Outcome::passed, false, most, most};
  if (cell.kind == Kind::failed || (deviation && deviation->kind == Kind::failed))
    return {Outcome::not_a_number};

  const auto share = [&unit = scale](const T& x) { return roughly(T(x / unit)); };
  // What ttspin wrote holds for its inputs in binary, however much their rounding matters.
  constexpr int harmless_epsilons = 8;
  const T harmless = harmless_epsilons * as<T>(storage_epsilon_) * scale;
  const T of_bits = deviation || table_.is_ours || certainly_less(leeway.of_last_bits, harmless)
                        ? leeway.of_last_bits
                        : harmless;
  Finding found{.outcome = Outcome::passed,
                .digits = digits_in(error, scale, most),
                .scale = roughly(scale),
                .size = share(ours),
                .deviation = share(difference),
                .leeway = share(leeway.certain + leeway.guessed + of_bits)};
  leeway.certain += of_bits + as<T>(storage_epsilon_) * abs(ours) / 2;
  static const T smallest_double = convert<T>(std::numeric_limits<double>::min());
  if (storage_digits_ == double_digits && certainly_less(abs(ours), smallest_double))
    leeway.certain += smallest_double;
  if (!deviation) {
    judge_digits(result, cell, expected, error, leeway, found);
    return found;
  }

  const T printing =
      as<T>(half_unit(result.format.last_place(cell))) + as<T>(result.recorded_error);
  const T sigma = with_rounding(as<T>(deviation->value), printing);
  const T largest_sigma =
      with_rounding(as<T>(deviation->value + half_unit(deviation->last_place)), printing);
  const auto pull = [&](const T& allowed, const T& unit) {
    return std::copysign(roughly(T(larger(T(error - allowed), T(0)) / unit)),
                         roughly(T(difference / unit)));
  };
  found.outcome = certainly_less(1000 * doubt, sigma + leeway.certain) ? Outcome::statistical
                                                                       : Outcome::undecided;
  found.rounding = share(printing + leeway.certain + leeway.guessed);
  found.pull = pull(leeway.certain, sigma);
  found.lenient_pull = pull(leeway.certain + leeway.guessed, largest_sigma);
  found.precision = share(sigma);
  return found;
}

template <Number T>
void Comparison::judge_digits(const ResultColumn& result, const PrintedNumber& cell,
                              const Expected<T>& expected, const T& error, const Leeway<T>& leeway,
                              Finding& found) const {
  const auto& [ours, scale, doubt, slipped] = expected;
  const auto most = static_cast<double>(storage_digits_);
  const T asked = scale * as<T>(Decimal(false, "1", -min_digits_)) + as<T>(result.recorded_error);
  const T of_inputs = leeway.certain + leeway.guessed;
  const auto is_beyond = [&](std::optional<long> at) {
    return certainly_less(T(as<T>(half_unit(at)) + asked + of_inputs), error);
  };
  std::optional<long> place = result.format.last_place(cell);
  const bool needs_own_digits = place && *place < cell.last_place && !cell.value.is_zero() &&
                                !table_.is_ours && !table_.supposed.is_cut_off &&
                                is_beyond(place) && !is_beyond(cell.last_place);
  if (needs_own_digits && result.format.may_be_typed(cell)) place = cell.last_place;

  const T half = as<T>(half_unit(place));
  const T printing = half + as<T>(result.recorded_error);
  const T needed = half + asked;
  const T tolerance = needed + of_inputs;
  found.rounding = roughly(T((printing + of_inputs) / scale));
  found.needs_guess = !certainly_at_most(T(error + doubt), needed + leeway.certain);
  found.shown_digits = digits_printed(cell, place, scale, most);
  // Half a unit in the third digit is at most 10^-2.3 of a number.
  if (certainly_less(needed, error)) {
    const bool is_own = table_.is_ours && std::ranges::none_of(is_rounded_, std::identity());
    const double left = digits_in(of_inputs, scale, most) + 0.7;
    found.shown_digits = std::min(found.shown_digits, is_own ? std::max(left, 3.0) : left);
  }
  if (certainly_at_most(error, T(printing + of_inputs)))
    found.digits = std::min(found.digits, digits_in(printing, scale, most));
  if (certainly_at_most(T(error + doubt), tolerance)) return;
  found.outcome =
      certainly_less(T(tolerance + doubt), error) ? Outcome::failed : Outcome::undecided;
  if (needs_own_digits && cell.digits > 1) found.excuse = Finding::Excuse::few_digits;
  if (certainly_less(error, T(tolerance + leeway.of_last_bits)))
    found.excuse = Finding::Excuse::last_bit;
}

/// Whether no leeway for the inputs could change what the cell means for its column.
bool Comparison::is_clear(const Finding& cell) const {
  if (cell.outcome != Outcome::statistical)
    return cell.outcome != Outcome::failed && cell.outcome != Outcome::undecided;
  return std::abs(cell.pull) < 1 ||
         (cell.precision > far_above_binary && std::ranges::none_of(is_rounded_, std::identity()));
}

template <Number T>
std::vector<Finding> Comparison::findings(std::size_t row, const std::vector<Expected<T>>& expected,
                                          bool has_leeway) const {
  const auto leeway = has_leeway ? leeways(row, expected) : std::vector<Leeway<T>>(expected.size());
  std::vector<Finding> all(expected.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = finding(i, row, expected[i], leeway[i]);
  return all;
}

std::optional<std::vector<Finding>> Comparison::sifted(std::size_t row) const try {
  if (storage_digits_ > most_digits_of_double || !reference_.can_sift()) return std::nullopt;
  const auto expected = reference_.quick(row);
  std::vector<Finding> all = findings(row, expected, false);
  std::vector<Finding> lenient;
  for (std::size_t i = 0; i < all.size(); ++i) {
    // What may be zero may be an underflow, against which anything small would pass.
    if (table_.results[i].entry->digits == ResultEntry::Digits::relative &&
        !(expected[i].doubt < abs(expected[i].value)) &&
        !table_.results[i].cells[row].value.is_zero())
      return std::nullopt;
    if (is_clear(all[i])) continue;
    if (lenient.empty()) lenient = findings(row, expected, true);
    all[i] = lenient[i];
    if (all[i].outcome == Outcome::statistical && all[i].precision > far_above_binary) continue;
    if (all[i].outcome != Outcome::failed || all[i].excuse != Finding::Excuse::none)
      return std::nullopt;
  }
  return all;
} catch (const std::domain_error&) {
  return std::nullopt;  // Balls reach further, or give the error in exact terms.
}

template <Number T>
std::vector<Comparison::Leeway<T>> Comparison::leeways(
    std::size_t row, const std::vector<Expected<T>>& expected) const {
  std::vector<Leeway<T>> all(expected.size());
  const bool are_momenta_rounded = has_rounded_momenta(row);
  for (std::size_t input = 0; input < table_.inputs.size(); ++input) {
    const auto add = [&](const Decimal& distance, int tenths, T Leeway<T>::*part) {
      const std::vector<T> moved = response(row, input, distance, expected);
      for (std::size_t i = 0; i < moved.size(); ++i)
        all[i].*part += midpoint(T(moved[i] * tenths / 10));
    };
    // A program holds even an exact input in binary, unless it is hexadecimal already.
    const InputColumn& column = table_.inputs[input];
    const PrintedNumber& cell = column.cells[row];
    const Decimal size(false, cell.value.digits().substr(0, 3), cell.value.exponent());
    const Decimal binary = cell.is_exact && cell.digits != 0 ? Decimal() : storage_epsilon_ * size;
    const Decimal printing = is_rounded_[input] ? input_rounding(input, row) : Decimal();
    if (!is_momentum(column.input)) {
      // A tenth more covers the curvature, and several inputs moving together.
      add(binary, 11, &Leeway<T>::of_last_bits);
      // With all the digits that a double keeps, printing moves no more than the last bits.
      const bool is_full = column.format.most_digits() >= std::numeric_limits<double>::digits10;
      add(printing, 11,
          rounding_ == InputRounding::rounded ? &Leeway<T>::certain
          : is_full                           ? &Leeway<T>::of_last_bits
                                              : &Leeway<T>::guessed);
    } else if (!column.name().ends_with('E')) {
      // ttspin does not use the energies. Their program may have, as printed, which twice covers.
      add(are_momenta_rounded ? binary + printing : binary, 20, &Leeway<T>::certain);
    }
  }
  return all;
}

void Comparison::try_binary_inputs(std::size_t row, std::vector<Finding>& all) const try {
  constexpr long quad_bits = 113;
  const long wider =
      storage_digits_ > most_digits_of_double ? quad_bits : precision_bits<long double>;
  for (const long bits : {long{precision_bits<double>}, wider}) {
    if (std::ranges::count(all, Finding::Excuse::last_bit, &Finding::excuse) == 0) return;
    const std::vector<Expected<Ball>> held = reference_.as_held(row, bits);
    for (std::size_t i = 0; i < held.size(); ++i) {
      const Finding other = finding(i, row, held[i], {});
      if (all[i].has_failed() && other.outcome == Outcome::passed) all[i] = other;
    }
  }
} catch (const std::domain_error&) {
  return;  // The rounding leaves the range of an input.
}

std::vector<Finding> Comparison::row(std::size_t row, bool wants_balls) const try {
  if (auto settled = wants_balls ? std::nullopt : sifted(row)) return std::move(*settled);
  const WorkingPrecision scope(reference_.bits());
  const std::vector<Expected<Ball>> expected = reference_.proven(row);
  std::vector<Finding> all = findings(row, expected, false);
  const bool shows_leeway = wants_balls && std::ranges::any_of(is_rounded_, std::identity());
  if (!shows_leeway &&
      std::ranges::all_of(all, [&](const Finding& cell) { return is_clear(cell); }))
    return all;
  all = findings(row, expected, true);
  try_binary_inputs(row, all);
  return all;
} catch (const std::domain_error& error) {
  throw error_at_line(table_.lines[row], error.what());
}

std::vector<QuickCell> quick_cells(const Table& table, const Options& options, int min_digits,
                                   const std::function<double(std::size_t, std::size_t)>& leeway,
                                   bool wants_pieces) {
  const Reference reference(table, options, double_digits);
  const double needed = std::pow(10.0, -min_digits);
  std::vector<QuickCell> cells;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const std::vector<Expected<double>> expected = reference.rough(row, wants_pieces);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const ResultColumn& column = table.results[i];
      const auto& [ours, scale, doubt, slipped] = expected[i];
      const PrintedNumber& cell = column.cells[row];
      if (cell.kind != Kind::finite || !std::isfinite(ours)) continue;
      const double difference = printed_centre(table, column, cell, ours) - ours;
      const auto error = error_towards(column, row, difference > 0);
      const bool is_typed = !error && !table.is_ours && column.format.may_be_typed(cell);
      const double printing =
          as<double>(half_unit(is_typed ? cell.last_place : column.format.last_place(cell))) +
          as<double>(column.recorded_error);
      const double unit = doubt + (error ? with_rounding(as<double>(error->value), printing)
                                         : printing + needed * scale);
      const Residual residual{difference, unit + leeway(i, row) * scale, unit, error.has_value(),
                              scale};
      if (unit > 0) cells.push_back({residual, slipped, slipped ? slipped({}) : 0});
    }
  }
  return cells;
}

}  // namespace ttspin::detail
