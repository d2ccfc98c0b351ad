#include "check/readers/rounding.hpp"

#include <algorithm>

namespace ttspin::detail {

void NumberFormat::add(std::span<const PrintedNumber> numbers) {
  for (const PrintedNumber& number : numbers) {
    if (number.kind != PrintedNumber::Kind::finite || (number.is_exact && number.digits == 0))
      continue;
    const long finest = finest_place_.value_or(number.last_place);
    is_fixed_point_ = is_fixed_point_ && !number.has_exponent && number.last_place == finest;
    finest_place_ = std::min(finest, number.last_place);
    most_digits_ = std::max(most_digits_, number.digits);
    most_needed_digits_ =
        std::max<long>(most_needed_digits_, number.value.digits().find_last_not_of('0') + 1);
  }
}

std::optional<long> NumberFormat::last_place(const PrintedNumber& number) const {
  if (number.is_exact || !finest_place_) return std::nullopt;
  if (!number.value.is_zero())
    return std::max(number.value.exponent() + 1 - most_digits_, *finest_place_);
  // Only a fixed number of decimals rounds something small to zero.
  return is_fixed_point_ && *finest_place_ < -1 ? finest_place_ : std::nullopt;
}

Decimal half_unit(std::optional<long> place) {
  return place ? Decimal(false, "5", *place - 1) : Decimal();
}

Decimal storage_epsilon(long printed_digits) {
  constexpr long most_digits_of_quad = 38;
  // 2^-52 and 2^-112, rounded up.
  if (printed_digits <= most_digits_of_double) return Decimal("2.2205e-16");
  if (printed_digits <= most_digits_of_quad) return Decimal("1.926e-34");
  return {false, "1", 3 - printed_digits};
}

}  // namespace ttspin::detail
