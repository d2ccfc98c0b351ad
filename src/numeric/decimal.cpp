#include "ttspin/numeric/decimal.hpp"

#include <gmp.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>

namespace ttspin {
namespace {

bool take(std::string_view& text, std::string_view one_of) {
  if (text.empty() || one_of.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool take_sign_is_minus(std::string_view& text) { return !take(text, "+") && take(text, "-"); }

std::string_view take_digits(std::string_view& text) {
  const auto* end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
  const std::string_view digits(text.begin(), end);
  text.remove_prefix(digits.size());
  return digits;
}

template <std::derived_from<std::domain_error> Error = std::domain_error>
[[noreturn]] void refuse(std::string_view text, const std::string& cause) {
  throw Error(detail::quoted(text) + " " + cause);
}

long last_place(const Decimal& x) { return x.exponent() + 1 - std::ssize(x.digits()); }

/// A whole number of units of 10^place.
std::string in_units(const Decimal& x, long place) {
  return (x.is_negative() ? "-0" : "0") + x.digits() + std::string(last_place(x) - place, '0');
}

/// The sum or the product of two whole numbers, times 10^place.
Decimal by_gmp(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const std::string& a,
               const std::string& b, long place) {
  std::string text(a.size() + b.size() + 2, '\0');
  __mpz_struct first;
  __mpz_struct second;
  mpz_init_set_str(&first, a.c_str(), 10);
  mpz_init_set_str(&second, b.c_str(), 10);
  operation(&first, &first, &second);
  std::string_view digits = mpz_get_str(text.data(), 10, &first);
  mpz_clears(&first, &second, nullptr);
  const bool negative = take_sign_is_minus(digits);
  return {negative, digits, place + std::ssize(digits) - 1};
}

}  // namespace

Decimal::Decimal(bool negative, std::string_view digits, long exponent) {
  const std::size_t first = digits.find_first_not_of('0');
  if (first == std::string_view::npos) return;
  negative_ = negative;
  digits_ = digits.substr(first);
  exponent_ = exponent - static_cast<long>(first);
}

Decimal::Decimal(std::string_view text, long exponent_limit) {
  std::string_view rest = text;
  const bool negative = take_sign_is_minus(rest);
  std::string digits(take_digits(rest));
  long exponent = std::ssize(digits) - 1;
  if (take(rest, ".")) digits += take_digits(rest);
  if (digits.empty()) refuse(text, "is not a finite decimal number");
  if (take(rest, "eE")) {
    const bool down = take_sign_is_minus(rest);
    const std::string_view power = take_digits(rest);
    if (power.empty()) refuse(text, "has no digits in its exponent");
    constexpr long ceiling = 1'000'000'000'000;
    long size = ceiling;  // from_chars leaves it if the digits overflow
    std::from_chars(power.data(), power.data() + power.size(), size);
    exponent += (down ? -1 : 1) * std::min(size, ceiling);
  }
  if (!rest.empty()) refuse(text, "has " + detail::quoted(rest) + " after the number");

  *this = Decimal(negative, digits, exponent);
  using detail::NumberTooLarge;
  if (digits_.size() > max_digits)
    refuse<NumberTooLarge>(text,
                           "has more than the limit of " + std::to_string(max_digits) + " digits");
  if (std::abs(exponent_) > exponent_limit)
    refuse<NumberTooLarge>(
        text, "has an exponent beyond the limit of +-" + std::to_string(exponent_limit));
}

Decimal Decimal::doubled() const {
  std::string digits = '0' + digits_;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const int carry = digits[i + 1] >= '5' ? 1 : 0;
    digits[i] = static_cast<char>('0' + (2 * (digits[i] - '0') + carry) % 10);
  }
  return {negative_, digits, exponent_ + 1};
}

Decimal Decimal::times_power_of_ten(long power) const {
  return {negative_, digits_, exponent_ + power};
}

Decimal Decimal::without_trailing_zeros() const {
  return {negative_, std::string_view(digits_).substr(0, digits_.find_last_not_of('0') + 1),
          exponent_};
}

std::string Decimal::text() const {
  constexpr long smallest_positional_exponent = -5;
  if (is_zero()) return "0";
  std::string result = negative_ ? "-" : "";
  const bool positional =
      exponent_ >= smallest_positional_exponent && exponent_ < std::ssize(digits_);
  if (positional && exponent_ < 0)
    return result + "0." + std::string(-exponent_ - 1, '0') + digits_;
  const std::size_t whole = positional ? exponent_ + 1 : 1;
  result.append(digits_, 0, whole);
  if (whole < digits_.size()) result.append(".").append(digits_, whole);
  return positional ? result : result + "e" + std::to_string(exponent_);
}

std::string Decimal::short_text() const {
  constexpr long largest_positional_exponent = 9;
  Decimal trimmed = without_trailing_zeros();
  if (!is_zero() && exponent_ <= largest_positional_exponent)
    trimmed.digits_.resize(std::max(std::ssize(trimmed.digits_), exponent_ + 1), '0');
  return trimmed.text();
}

std::strong_ordering operator<=>(const Decimal& a, const Decimal& b) {
  const auto sign = [](const Decimal& x) { return x.is_zero() ? 0 : x.negative_ ? -1 : 1; };
  if (sign(a) != sign(b)) return sign(a) <=> sign(b);
  const Decimal left = (a.negative_ ? b : a).without_trailing_zeros();
  const Decimal right = (a.negative_ ? a : b).without_trailing_zeros();
  if (left.exponent_ != right.exponent_) return left.exponent_ <=> right.exponent_;
  return left.digits_ <=> right.digits_;
}

Decimal operator-(const Decimal& x) { return {!x.is_negative(), x.digits(), x.exponent()}; }
Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }

Decimal operator+(const Decimal& a, const Decimal& b) {
  const long place = std::min(last_place(a), last_place(b));
  return by_gmp(mpz_add, in_units(a, place), in_units(b, place), place);
}

Decimal operator*(const Decimal& a, const Decimal& b) {
  return by_gmp(mpz_mul, in_units(a, last_place(a)), in_units(b, last_place(b)),
                last_place(a) + last_place(b));
}

std::string detail::quoted(std::string_view text) {
  constexpr std::size_t longest = 60;
  constexpr std::string_view hex = "0123456789abcdef";
  std::size_t length = std::min(text.size(), longest);
  // Cut between UTF-8 characters.
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string result = "'";
  for (const char c : text.substr(0, length)) {
    const auto code = static_cast<unsigned char>(c);
    if (code < ' ' || code == 0x7f) {
      result += {'\\', 'x', hex[code / 16], hex[code % 16]};
    } else {
      result += c;
    }
  }
  return result + (length < text.size() ? "...'" : "'");
}

}  // namespace ttspin
