#include "formats/number.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

/// Results reach further than inputs: a coefficient can be v^8.
constexpr long largest_exponent = 10 * Decimal::max_exponent;

bool is_failure(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return is_one_of(text, {"nan", "nanq", "nans", "qnan", "snan", "inf", "infinity", "indeterminate",
                          "complexinfinity", "null", "overflow[]", "#num!", "#div/0!", "#value!",
                          "#n/a", "#ref!", "#name?", "\u221e"}) ||
         text.starts_with("nan(") || text.starts_with("1.#") ||
         text.starts_with("directedinfinity[") ||
         (!text.empty() && text.find_first_not_of('*') == no_match);
}

/// Rewrites the other spellings as C's.
std::string in_c_notation(std::string text) {
  if (const std::size_t mark = text.find('`'); mark != no_match) {
    text.erase(mark, text.find_first_not_of("`0123456789.", mark) - mark);
  }
  text = replaced_all(std::move(text), {"*^", "*10^"}, "e");
  std::ranges::replace_if(
      text, [](char c) { return c == 'd' || c == 'q'; }, 'e');
  // Fortran drops the letter to make room for an exponent of three digits.
  const std::size_t sign = text.find_last_of("+-");
  const bool is_bare_exponent = sign != no_match && sign > 0 && !contains(text, 'e') &&
                                text.find('.') < sign && text.size() - sign > 3;
  if (is_bare_exponent) text.insert(sign, "e");
  return text;
}

PrintedNumber read_hexadecimal(const std::string& text) {
  constexpr long double_digits = 17;
  const auto significand =
      static_cast<long>(std::min(text.find('p'), text.size()) - text.find('x')) - 2;
  const Decimal value = exact_number(text, largest_exponent);
  const long digits = std::max(double_digits, significand * 6 / 5);
  return {PrintedNumber::Kind::finite, value, digits, value.exponent() + 1 - digits, true, true};
}

PrintedNumber read_fraction(std::string_view text) {
  // Finer than the rounding of any type that a table is likely to come from.
  constexpr int digits = 60;
  const std::size_t bar = text.find('/');
  const WorkingPrecision scope(4L * digits);
  const Ball quotient =
      Ball(Decimal(trimmed(text.substr(0, bar)))) / Ball(Decimal(trimmed(text.substr(bar + 1))));
  if (!isfinite(quotient)) return {PrintedNumber::Kind::failed, {}};
  const Decimal value = rounded_midpoint(quotient, digits).without_trailing_zeros();
  return {PrintedNumber::Kind::finite, value, 0, 0, false, true};
}

/// The number in C's own notation, which is most of them.
PrintedNumber read_plain(std::string_view text) {
  PrintedNumber number{PrintedNumber::Kind::finite, Decimal(text, largest_exponent)};
  const std::size_t mark = std::min(text.find('e'), text.find('E'));
  number.has_exponent = mark != no_match;
  number.digits = std::ssize(number.value.digits());
  number.last_place = number.value.exponent() + 1 - number.digits;
  if (number.value.is_zero()) {
    const std::string_view mantissa = text.substr(0, mark);
    const std::size_t point = mantissa.find('.');
    number.last_place = point == no_match ? 0 : static_cast<long>(point) + 1 - std::ssize(mantissa);
  }
  return number;
}

bool is_in_c_notation(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool may_be_sign = i == 0 || text[i - 1] == 'e' || text[i - 1] == 'E';
    if ((c < '0' || c > '9') && c != '.' && c != 'e' && c != 'E' &&
        !(may_be_sign && (c == '-' || c == '+')))
      return false;
  }
  return true;
}

}  // namespace

PrintedNumber PrintedNumber::times_power_of_ten(long power) && {
  if (power != 0) value = value.times_power_of_ten(power);
  last_place += power;
  return std::move(*this);
}

bool marks_failure(std::string_view cell) { return is_failure(detail::lower_case(cell)); }

PrintedNumber read_number(std::string_view cell) try {
  if (cell.empty()) return {};
  if (is_in_c_notation(cell)) return read_plain(cell);
  std::string text = lower_case(cell);
  // R and pandas write these for a missing value.
  if (is_one_of(text, {"na", "n/a", "<na>"})) return {};
  if (is_failure(text)) return {PrintedNumber::Kind::failed, {}};
  if (text.find("0x") <= 1) return read_hexadecimal(text);
  if (contains(text, '/')) return read_fraction(text);
  std::ranges::replace(text, ',', '.');
  return read_plain(in_c_notation(std::move(text)));
} catch (const NumberTooLarge&) {
  throw;
} catch (const std::domain_error&) {
  throw std::domain_error(quoted(cell) + " is not a number");
}

bool is_number(std::string_view cell) try {
  // Exceptions are slow, and most words show at once that they are none.
  if (cell.find_first_of("+-.,0123456789") != 0) return marks_failure(cell);
  read_number(cell);
  return true;
} catch (const std::domain_error&) {
  return false;
}

}  // namespace ttspin::detail
