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
  Table part = *this;
  part.lines = picked(lines);
  for (InputColumn& column : part.inputs) column.cells = picked(column.cells);
  for (ResultColumn& column : part.results) {
    for (PackedNumbers* cells : {&column.cells, &column.errors, &column.lower_errors})
      *cells = picked(*cells);
  }
  return part;
}

}  // namespace ttspin::detail
