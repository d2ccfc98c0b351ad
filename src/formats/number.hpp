#pragma once

#include <array>
#include <optional>
#include <string>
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
  /// Hexadecimal or a fraction, so that printing lost nothing.
  bool is_exact = false;

  [[nodiscard]] PrintedNumber times_power_of_ten(long power) &&;
};

/// Whether the cell is some program's word for "no number".
bool marks_failure(std::string_view cell);

/// Reads the spellings of C, Fortran and Mathematica, with a decimal point or comma, and fractions.
/// Throws std::domain_error for anything else.
PrintedNumber read_number(std::string_view cell);

/// Whether read_number() would give a number or a failure.
bool is_number(std::string_view cell);

inline constexpr auto plus_minus_signs =
    std::to_array<std::string_view>({"+-", "+/-", "\u00b1", "$\\pm$", "\\pm", "\xb1"});

bool has_plus_minus(std::string_view cell);

/// The parts of "795.8 +- 0.8 fb", "795.82(79)", "795.8^+0.8_-0.9" or "Around[795.8, 0.8]", each
/// still as text.
struct CellParts {
  std::string value;
  std::string error;
  std::string unit;
  /// If there is one, `error` holds only upwards.
  std::string lower_error{};
  /// A band such as +3.1% -2.6% follows the value. It is no statistical error, and is dropped.
  bool has_band = false;
};

CellParts parts_of(std::string_view cell, bool (*is_unit)(std::string_view));

/// The real and the imaginary part, as Python, Fortran, Julia or Mathematica prints them.
std::optional<std::array<std::string, 2>> complex_parts(std::string_view cell);

/// Without "np.float64(...)", brackets or the like around it.
std::string_view unwrapped(std::string_view cell);

/// Refuses a table in which 1,234 could be either of two numbers.
class DecimalMarks {
 public:
  void see(const std::string& cell, std::size_t line);
  void merge(const DecimalMarks& other);
  void require_unambiguous() const;

 private:
  std::optional<std::size_t> point_;
  std::optional<std::pair<std::size_t, std::string>> comma_;
  bool is_decimal_comma_ = false;
};

}  // namespace ttspin::detail
