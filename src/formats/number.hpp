#pragma once

#include <string_view>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin::detail {

/// A cell of someone's table, with what its spelling says about its rounding.
struct PrintedNumber {
  enum class Kind {
    missing,
    finite,
    failed,  ///< NaN, an infinity, or Fortran's overflow stars
  };

  Kind kind = Kind::missing;
  Decimal value;
  /// Significant digits as printed; for a hexadecimal float, about as many as its type holds.
  long digits = 0;
  /// The power of ten of the last printed digit.
  long last_place = 0;
  bool has_exponent = false;
  /// Hexadecimal, so that printing lost nothing.
  bool is_exact = false;
};

/// Whether the cell is some program's word for "no number".
bool marks_failure(std::string_view cell);

/// Reads the spellings of C, Fortran and Mathematica, with a decimal point or comma.
/// Throws std::domain_error for anything else.
PrintedNumber read_number(std::string_view cell);

}  // namespace ttspin::detail
