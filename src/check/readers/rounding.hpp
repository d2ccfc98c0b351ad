// What the spelling of a column says about how far its numbers were rounded.
#pragma once

#include <limits>
#include <optional>
#include <set>

#include "formats/packed_columns.hpp"

namespace ttspin::detail {

/// Programs drop trailing zeros, so 0.5 among numbers of 16 digits is not rounded to one digit.
class NumberFormat {
 public:
  /// These numbers share the format too.
  void add(const PackedNumbers& numbers);

  /// The power of ten of the last digit that the format would have printed; nothing if printing
  /// cannot have changed the number.
  [[nodiscard]] std::optional<long> last_place(const PrintedNumber& number) const;

  /// Whether the number is shorter than its column's format, but may well have been typed so. A
  /// very short one among many digits is more likely what a cancellation left.
  [[nodiscard]] bool may_be_typed(const PrintedNumber& number) const;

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
  void add(const PrintedNumber& number);
  /// That other numbers would all be floats to their last digits too; nothing if these are not.
  [[nodiscard]] std::optional<double> chance() const { return chance_; }

 private:
  std::optional<double> chance_ = 1;
  std::set<float> seen_;
};

/// Half a unit in that place.
Decimal half_unit(std::optional<long> place);

/// numpy prints 19 digits of a double, and Fortran 36 of a quad.
inline constexpr long most_digits_of_double = 21;

/// The relative spacing of the binary type that a table's digits suggest.
Decimal storage_epsilon(long printed_digits);

}  // namespace ttspin::detail
