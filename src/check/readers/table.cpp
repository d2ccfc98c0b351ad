#include "check/readers/table.hpp"

#include <algorithm>

#include "ttspin/evaluate/proven.hpp"

namespace ttspin::detail {

Decimal InputColumn::converted(const Decimal& printed, long digits) const {
  if (conversion == Conversion::none) return printed;
  if (conversion == Conversion::beam_energy) return printed.doubled();
  // Next to the beam it is 1 - cos that needs those digits.
  const long all_digits = digits + 2 * (std::ssize(printed.digits()) +
                                        std::clamp(-printed.exponent(), 0L, Decimal::max_exponent));
  const WorkingPrecision scope(bits_for_digits(all_digits) + limb_bits);
  const auto as_decimal = [&](const Ball& x) {
    return rounded_midpoint(x, static_cast<int>(std::min<long>(all_digits, Decimal::max_digits)))
        .without_trailing_zeros();
  };
  if (conversion == Conversion::square)
    return printed > Decimal() ? as_decimal(sqrt(Ball(printed))) : printed;
  const Ball angle(printed);
  const Ball cosine = cos(unit->symbol == degree_symbol ? angle * Ball::pi() / 180 : angle);
  if (cosine.contains_zero()) return {};
  return as_decimal(is_reversed ? -cosine : cosine);
}

const InputColumn* Table::column_of(Input input) const {
  const auto found = std::ranges::find(inputs, input, &InputColumn::input);
  return found == inputs.end() ? nullptr : &*found;
}

Table Table::subset(const std::vector<std::size_t>& rows) const {
  const auto picked = [&]<std::ranges::sized_range Range>(const Range& all) {
    Range some;
    for (std::size_t i = 0; i < rows.size() && !all.empty(); ++i) some.push_back(all[rows[i]]);
    return some;
  };
  Table part{{},
             {},
             picked(lines),
             is_ours,
             printed_digits,
             options,
             proven_digits,
             is_misprinted,
             width,
             is_single_precision,
             conversion_ratio};
  const auto shared = [&](const Column& c) {
    return Column{c.header, picked(c.cells), c.format, c.unit, c.spelling};
  };
  for (const InputColumn& c : inputs)
    part.inputs.push_back(
        {shared(c), c.input, c.conversion, c.is_fixed, c.holds_doubles, c.is_reversed});
  for (const ResultColumn& c : results) {
    part.results.push_back({shared(c), c.entry, c.name, c.order, c.is_per_cosine, picked(c.errors),
                            picked(c.lower_errors), c.recorded_error, c.is_zero, c.factor, c.offset,
                            c.is_cut_off, c.is_per_solid_angle});
  }
  return part;
}

}  // namespace ttspin::detail
