// What the spelling of a column says about how far its numbers were rounded.
#pragma once

#include <span>

#include "check/table.hpp"
#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

/// Programs drop trailing zeros, so 0.5 among numbers of 16 digits is not rounded to one digit.
class NumberFormat {
 public:
  /// The format that these columns share.
  explicit NumberFormat(std::span<const Column> columns);

  /// Half a unit in the last place that the format would have printed.
  [[nodiscard]] Ball half_unit(const PrintedNumber& number) const;

  [[nodiscard]] long most_digits() const { return most_digits_; }
  /// The same without trailing zeros.
  [[nodiscard]] long most_needed_digits() const { return most_needed_digits_; }

 private:
  long most_digits_ = 0;
  long most_needed_digits_ = 0;
  long finest_place_ = std::numeric_limits<int>::max();
  /// Every number ends at the same decimal place, as with %.6f.
  bool is_fixed_point_ = true;
};

/// The relative spacing of the binary type that a table's digits suggest.
Ball storage_epsilon(long printed_digits);

}  // namespace ttspin::detail
