#include "check/readers/claims.hpp"

#include <algorithm>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

void settle_momenta(Table& table, Claims& claims) {
  NumberFormat shared;
  FloatSigns floats;
  std::vector<InputColumn*> columns;
  for (InputColumn& column : table.inputs) {
    if (!is_momentum(column.input) || column.is_fixed) continue;
    columns.push_back(&column);
    shared.add(column.cells);
    for (const PrintedNumber& cell : column.cells) floats.add(cell);
  }
  constexpr long enough_for_a_double = 16;
  constexpr double unlikely = 1e-6;
  const bool has_floats = floats.chance().value_or(1) < unlikely;
  table.is_single_precision = table.is_single_precision || has_floats;
  const bool is_full = shared.most_digits() >= enough_for_a_double || has_floats;
  const bool are_doubles = is_full && shared.most_digits() <= most_digits_of_double &&
                           table.printed_digits <= most_digits_of_double;
  for (InputColumn* column : columns) {
    column->format = shared;
    if (!is_full) continue;
    column->holds_doubles = true;
    column->cells.update([&](PrintedNumber& cell, std::size_t /*row*/) {
      double nearest = from_decimal<double>(cell.value);
      if (has_floats) nearest = static_cast<float>(nearest);
      const Decimal exact = std::isfinite(nearest) ? exact_decimal(nearest) : Decimal();
      if ((are_doubles || has_floats) && std::isfinite(nearest)) cell.value = exact;
      column->holds_doubles = column->holds_doubles && cell.value == exact;
      cell.is_exact = true;
      cell.digits = std::max(cell.digits, 1L);
    });
  }
  if (table.is_single_precision) {
    claims.readings.emplace_back(
        "the momenta are floats, so the program is judged as one in single precision");
  } else if (are_doubles) {
    claims.readings.emplace_back("the momenta are the doubles that their digits stand for");
  }
}

}  // namespace ttspin::detail
