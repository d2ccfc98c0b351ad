// What the spelling of a column says about how far its numbers were rounded.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "formats/packed_columns.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

/// Programs drop trailing zeros, so 0.5 among numbers of 16 digits is not rounded to one digit.
class NumberFormat {
 public:
  /// These numbers share the format too.
  void add(const PackedNumbers& numbers) {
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

  /// The power of ten of the last digit that the format would have printed; nothing if printing
  /// cannot have changed the number.
  [[nodiscard]] std::optional<long> last_place(const PrintedNumber& number) const {
    if (number.is_exact || !finest_place_) return std::nullopt;
    if (!number.value.is_zero())
      return std::max(number.value.exponent() + 1 - most_digits_, *finest_place_);
    // Only a fixed number of decimals rounds something small to zero.
    return is_fixed_point_ && *finest_place_ < -1 ? finest_place_ : std::nullopt;
  }

  /// Whether the number is shorter than its column's format, but may well have been typed so. A
  /// very short one among many digits is more likely what a cancellation left.
  [[nodiscard]] bool may_be_typed(const PrintedNumber& number) const {
    constexpr long most_typed_digits = 10;
    if (number.value.is_zero() ||
        last_place(number).value_or(number.last_place) >= number.last_place)
      return false;
    // A fraction of a few bits ends in 0 or 5.
    const bool is_round =
        number.value.digits().ends_with('0') || number.value.digits().ends_with('5');
    return number.digits >= (most_digits_ <= most_typed_digits ? 2 : 3) + (is_round ? 1 : 0);
  }

  [[nodiscard]] long most_digits() const { return most_digits_; }
  /// The same without trailing zeros.
  [[nodiscard]] long most_needed_digits() const { return most_needed_digits_; }

 private:
  long most_digits_ = 0;
  long most_needed_digits_ = 0;
  std::optional<long> finest_place_;
  /// Every number ends at the same decimal place, as with %.6f.
  bool is_fixed_point_ = true;
};

/// Whether numbers were held in single precision.
class FloatSigns {
 public:
  void add(const PrintedNumber& number) {
    constexpr double negligible = 1e-9;
    // Numbers such as 250.125 were chosen, and say nothing about the type.
    constexpr std::uint32_t last_bits = 7;
    if (!chance_) return;
    const double x = std::abs(from_decimal<double>(number.value));
    const float nearest = x < std::numeric_limits<float>::max() ? static_cast<float>(x) : INFINITY;
    const double unit = std::pow(10.0, static_cast<double>(number.last_place));
    // A float often lies just between two decimals.
    if (!std::isfinite(nearest) || std::abs(x - nearest) > unit / 2 + x * epsilon<double>())
      return chance_.reset();
    if (*chance_ < negligible || (std::bit_cast<std::uint32_t>(nearest) & last_bits) == 0 ||
        !seen_.insert(nearest).second)
      return;
    const double spacing = std::nextafter(nearest, INFINITY) - nearest;
    *chance_ *= std::clamp(unit / spacing, 1e-2, 1.0);
  }
  /// That other numbers would all be floats to their last digits too; nothing if these are not.
  [[nodiscard]] std::optional<double> chance() const { return chance_; }

 private:
  std::optional<double> chance_ = 1;
  std::set<float> seen_;
};

/// Half a unit in that place.
inline Decimal half_unit(std::optional<long> place) {
  return place ? Decimal(false, "5", *place - 1) : Decimal();
}

/// numpy prints 19 digits of a double, and Fortran 36 of a quad.
inline constexpr long most_digits_of_double = 21;

/// The relative spacing of the binary type that a table's digits suggest.
inline Decimal storage_epsilon(long printed_digits) {
  constexpr long most_digits_of_quad = 38;
  // 2^-52 and 2^-112, rounded up.
  if (printed_digits <= most_digits_of_double) return Decimal("2.2205e-16");
  if (printed_digits <= most_digits_of_quad) return Decimal("1.926e-34");
  return {false, "1", 3 - printed_digits};
}

}  // namespace ttspin::detail
