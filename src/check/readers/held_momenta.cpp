#include "check/readers/held_momenta.hpp"

#include <algorithm>
#include <bit>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

/// Whether each is a float to its last digit, and too many of them are for that to be chance.
bool are_floats(const std::vector<InputColumn*>& columns) {
  constexpr double unlikely = 1e-6;
  // Numbers such as 250.125 were chosen, and say nothing about the type.
  constexpr std::uint32_t last_bits = 7;
  double chance = 1;
  std::set<float> seen;
  for (const InputColumn* column : columns) {
    for (const PrintedNumber& cell : column->cells) {
      const double x = std::abs(from_decimal<double>(cell.value));
      if (!(x < std::numeric_limits<float>::max())) return false;
      const auto nearest = static_cast<float>(x);
      const double unit = std::pow(10.0, static_cast<double>(cell.last_place));
      // A float often lies just between two decimals.
      if (std::abs(x - nearest) > unit / 2 + x * epsilon<double>()) return false;
      if (chance < unlikely || (std::bit_cast<std::uint32_t>(nearest) & last_bits) == 0 ||
          !seen.insert(nearest).second)
        continue;
      const double spacing = std::nextafter(nearest, INFINITY) - nearest;
      chance *= std::clamp(unit / spacing, 1e-2, 1.0);
    }
  }
  return chance < unlikely;
}

}  // namespace

void settle_momenta(Table& table, Claims& claims) {
  NumberFormat shared;
  std::vector<InputColumn*> columns;
  for (InputColumn& column : table.inputs) {
    if (!is_momentum(column.input) || column.is_fixed) continue;
    columns.push_back(&column);
    shared.add(column.cells);
  }
  constexpr long enough_for_a_double = 16;
  const bool has_floats = are_floats(columns);
  table.is_single_precision = table.is_single_precision || has_floats;
  const bool is_full = shared.most_digits() >= enough_for_a_double || has_floats;
  const bool are_doubles = is_full && shared.most_digits() <= most_digits_of_double &&
                           table.printed_digits <= most_digits_of_double;
  for (InputColumn* column : columns) {
    column->format = shared;
    if (!is_full) continue;
    column->holds_doubles = true;
    for (PrintedNumber& cell : column->cells) {
      double nearest = from_decimal<double>(cell.value);
      if (has_floats) nearest = static_cast<float>(nearest);
      const Decimal exact = std::isfinite(nearest) ? exact_decimal(nearest) : Decimal();
      if ((are_doubles || has_floats) && std::isfinite(nearest)) cell.value = exact;
      column->holds_doubles = column->holds_doubles && cell.value == exact;
      cell.is_exact = true;
      cell.digits = std::max(cell.digits, 1L);
    }
  }
  if (table.is_single_precision) {
    claims.readings.emplace_back(
        "the momenta are floats, so the program is judged as one in single precision");
  } else if (are_doubles) {
    claims.readings.emplace_back("the momenta are the doubles that their digits stand for");
  }
}

}  // namespace ttspin::detail
