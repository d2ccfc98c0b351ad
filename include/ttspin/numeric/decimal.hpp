#pragma once

#include <compare>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "ttspin/numeric/standard.hpp"

namespace ttspin {

/// An exact decimal number. Inputs stay in this form until they meet the type that computes.
class Decimal {
 public:
  /// Limits on text. They bound the working precision that an input can demand.
  static constexpr long max_exponent = 1000;
  static constexpr std::size_t max_digits = 10100;

  Decimal() = default;

  /// Reads [+-]digits[.digits][e[+-]digits]; throws std::domain_error for anything else.
  explicit Decimal(std::string_view text, long exponent_limit = max_exponent);

  /// The number +-d.ddd x 10^exponent, with d.ddd spelled by `digits`.
  Decimal(bool negative, std::string_view digits, long exponent);

  [[nodiscard]] bool is_zero() const { return digits_.empty(); }
  [[nodiscard]] bool is_negative() const { return negative_; }
  /// The significant digits as written: no leading zeros, trailing ones kept. Empty for zero.
  [[nodiscard]] const std::string& digits() const { return digits_; }
  /// The power of ten of the leading digit.
  [[nodiscard]] long exponent() const { return exponent_; }

  [[nodiscard]] Decimal doubled() const;
  [[nodiscard]] Decimal times_power_of_ten(long power) const;
  [[nodiscard]] Decimal without_trailing_zeros() const;

  /// Positional notation where that adds no false digit and few zeros, otherwise scientific.
  [[nodiscard]] std::string text() const;
  /// The same number with no trailing zeros after the point, and 500 rather than 5e2.
  [[nodiscard]] std::string short_text() const;

  friend std::strong_ordering operator<=>(const Decimal& a, const Decimal& b);
  friend bool operator==(const Decimal& a, const Decimal& b) { return std::is_eq(a <=> b); }

 private:
  bool negative_ = false;
  std::string digits_;
  long exponent_ = 0;
};

// Exact, so that a comparison of inputs always has an answer.
Decimal operator-(const Decimal& x);
Decimal operator+(const Decimal& a, const Decimal& b);
Decimal operator-(const Decimal& a, const Decimal& b);
Decimal operator*(const Decimal& a, const Decimal& b);

namespace detail {

/// The text is a number, but with more digits or a larger exponent than the limits allow.
struct NumberTooLarge : std::domain_error {
  using std::domain_error::domain_error;
};

/// Someone's text, quoted for a message: shortened, with control characters escaped.
std::string quoted(std::string_view text);

}  // namespace detail
}  // namespace ttspin
