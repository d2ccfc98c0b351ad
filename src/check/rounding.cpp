#include "check/rounding.hpp"

#include <algorithm>

#include "ttspin/numeric/scalar.hpp"

namespace ttspin::detail {

NumberFormat::NumberFormat(std::span<const Column> columns) {
  bool is_first = true;
  for (const Column& column : columns) {
    for (const PrintedNumber& number : column.cells) {
      if (number.kind != PrintedNumber::Kind::finite) continue;
      is_fixed_point_ = is_fixed_point_ && !number.has_exponent &&
                        (is_first || number.last_place == finest_place_);
      is_first = false;
      most_digits_ = std::max(most_digits_, number.digits);
      most_needed_digits_ =
          std::max(most_needed_digits_, std::ssize(number.value.without_trailing_zeros().digits()));
      finest_place_ = std::min(finest_place_, number.last_place);
    }
  }
}

Ball NumberFormat::half_unit(const PrintedNumber& number) const {
  if (number.is_exact) return 0;
  // Only a fixed number of decimals rounds something small to zero.
  if (number.value.is_zero() && !(is_fixed_point_ && finest_place_ < -1)) return 0;
  const long place = number.value.is_zero()
                         ? finest_place_
                         : std::max(number.value.exponent() + 1 - most_digits_, finest_place_);
  return Ball(Decimal(false, "5", place - 1));
}

Ball storage_epsilon(long printed_digits) {
  // numpy prints 19 digits of a double, and Fortran 36 of a quad.
  constexpr long most_for_double = 21;
  constexpr long most_for_quad = 38;
  constexpr long quad_bits = 113;
  if (printed_digits <= most_for_double) return ldexp(Ball(1), 1 - precision_bits<double>);
  if (printed_digits <= most_for_quad) return ldexp(Ball(1), 1 - quad_bits);
  return Ball(Decimal(false, "1", 3 - printed_digits));
}

}  // namespace ttspin::detail
