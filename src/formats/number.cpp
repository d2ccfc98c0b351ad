#include "formats/number.hpp"

#include <algorithm>
#include <array>

#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

/// Results reach further than inputs: a coefficient can be v^8.
constexpr long largest_exponent = 10 * Decimal::max_exponent;
constexpr std::string_view decimal_digits = "0123456789";

bool is_failure(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  constexpr auto words = std::to_array<std::string_view>(
      {"nan", "nanq", "nans", "qnan", "snan", "inf", "infinity", "indeterminate", "complexinfinity",
       "null", "overflow[]", "#num!", "#div/0!", "#value!", "#n/a", "#ref!", "#name?", "\u221e"});
  return std::ranges::find(words, text) != words.end() || text.starts_with("nan(") ||
         text.starts_with("1.#") || text.starts_with("directedinfinity[") ||
         (!text.empty() && text.find_first_not_of('*') == std::string_view::npos);
}

/// Rewrites the other spellings as C's.
std::string in_c_notation(std::string text) {
  if (const std::size_t mark = text.find('`'); mark != std::string::npos) {
    text.erase(mark, text.find_first_not_of("`0123456789.", mark) - mark);
  }
  for (const std::string_view times_ten : {"*^", "*10^"}) {
    if (const std::size_t at = text.find(times_ten); at != std::string::npos)
      text.replace(at, times_ten.size(), "e");
  }
  std::ranges::replace_if(
      text, [](char c) { return c == 'd' || c == 'q'; }, 'e');
  // Fortran drops the letter to make room for an exponent of three digits.
  const std::size_t sign = text.find_last_of("+-");
  const bool is_bare_exponent = sign != std::string::npos && sign > 0 &&
                                text.find('e') == std::string::npos && text.find('.') < sign &&
                                text.size() - sign > 3;
  if (is_bare_exponent) text.insert(sign, "e");
  return text;
}

PrintedNumber read_hexadecimal(const std::string& text) {
  constexpr long double_digits = 17;
  const auto significand =
      static_cast<long>(std::min(text.find('p'), text.size()) - text.find('x')) - 2;
  PrintedNumber number{PrintedNumber::Kind::finite,
                       exact_number(text, largest_exponent),
                       std::max(double_digits, significand * 6 / 5),
                       0,
                       true,
                       true};
  number.last_place = number.value.exponent() + 1 - number.digits;
  return number;
}

}  // namespace

bool marks_failure(std::string_view cell) { return is_failure(detail::lower_case(cell)); }

PrintedNumber read_number(std::string_view cell) {
  if (cell.empty()) return {};
  std::string text = detail::lower_case(cell);
  if (is_failure(text)) return {PrintedNumber::Kind::failed, {}};
  if (text.find("0x") <= 1) return read_hexadecimal(text);

  const bool is_percentage = text.ends_with('%');
  if (is_percentage) text = detail::trimmed(std::string_view(text).substr(0, text.size() - 1));
  std::ranges::replace(text, ',', '.');
  text = in_c_notation(std::move(text));
  PrintedNumber number{PrintedNumber::Kind::finite, {}};
  try {
    number.value = Decimal(text, largest_exponent).times_power_of_ten(is_percentage ? -2 : 0);
  } catch (const std::domain_error& error) {
    if (std::string_view(error.what()).find("limit") != std::string_view::npos) throw;
    throw std::domain_error(detail::quoted(cell) + " is not a number");
  }
  number.has_exponent = text.find('e') != std::string::npos;
  number.digits = std::ssize(number.value.digits());
  number.last_place = number.value.exponent() + 1 - number.digits;
  if (number.value.is_zero()) {
    const std::size_t point = std::min(text.find('.'), text.size() - 1);
    number.last_place = -static_cast<long>(
        std::min(text.find_first_not_of(decimal_digits, point + 1), text.size()) - point - 1);
  }
  return number;
}

}  // namespace ttspin::detail
