// What a cell can hold beside its number: an error, a unit, a decimal comma, or the wrapping in
// which a language prints its own objects.
#include <algorithm>
#include <cctype>

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

/// Takes a unit off the end of the text, if there is one.
std::string take_unit(std::string& text, bool (*is_unit)(std::string_view)) {
  // The digits of TeV^-2 and 1/TeV^2 are not the number's.
  for (const std::size_t limit : {no_match, text.find_last_of("vV")}) {
    const std::size_t last = text.find_last_of("0123456789.)]", limit);
    std::string tail(trimmed(std::string_view(text).substr(last + 1)));
    if (last == no_match || !is_unit(tail)) continue;
    text.resize(last + 1);
    if (tail.starts_with('/') && text.ends_with(" 1")) text.resize(text.size() - 2);
    return tail;
  }
  return "";
}

/// "795.82(79)", "7.9582(79)e2" or "795.82(0.79)".
void split_brackets(CellParts& parts) {
  const std::size_t open = parts.value.find('(');
  const std::size_t close = parts.value.find(')');
  if (open == no_match || open == 0 || close == no_match || close < open) return;
  const std::string inner = parts.value.substr(open + 1, close - open - 1);
  const std::string head(trimmed(std::string_view(parts.value).substr(0, open)));
  const std::string tail = parts.value.substr(close + 1);
  if (!is_number(inner) || !is_number(head + tail)) return;
  parts.value = head + tail;
  const bool is_in_last_digits = inner.find_first_not_of("0123456789") == no_match;
  parts.error =
      inner +
      (is_in_last_digits ? "e" + std::to_string(read_number(parts.value).last_place) : tail);
}

void split_plus_minus(CellParts& parts, std::string_view sign) {
  std::string text = parts.value;
  // "(7.958 +- 0.008)e2" has one exponent for both.
  std::string exponent;
  if (const std::size_t close = text.find(')'); text.starts_with('(') && close != no_match) {
    exponent = trimmed(std::string_view(text).substr(close + 1));
    text = text.substr(1, close - 1);
  }
  const std::size_t at = text.find(sign);
  if (at == no_match) return;
  parts.value = std::string(trimmed(std::string_view(text).substr(0, at))) + exponent;
  parts.error = std::string(trimmed(std::string_view(text).substr(at + sign.size()))) + exponent;
  // A sign with nothing after it is a broken cell, and no exact value.
  if (parts.error.empty()) parts.error = sign;
}

/// "795.8^+0.8_-0.9" in either order, "795.8 +0.8 -0.9" or "795.8+0.8/-0.9". Returns whether it is.
bool split_sides(CellParts& parts) {
  std::vector<std::string> pieces(1);
  for (const char c : without("^_{} /", parts.value)) {
    const std::string& last = pieces.back();
    if ((c == '+' || c == '-') && has_digit_at(last, last.size() - 1)) pieces.emplace_back();
    pieces.back() += c;
  }
  if (pieces.size() != 3 || pieces[1][0] == pieces[2][0] || !std::ranges::all_of(pieces, is_number))
    return false;
  // An exponent at the end alone may or may not be meant for all three.
  if (read_number(pieces[1]).has_exponent != read_number(pieces[2]).has_exponent) return false;
  if (pieces[1][0] == '-') std::swap(pieces[1], pieces[2]);
  parts = {pieces[0], pieces[1].substr(1), parts.unit, pieces[2].substr(1)};
  return true;
}

/// Takes "^+3.1%_-2.6%" off the end, in either order. Without per cent, or as "+-3%", it is a band
/// only if the value has an error of its own.
bool take_band(std::string& text) {
  for (const std::string_view sign : plus_minus_signs) {
    const std::size_t at = text.find(sign);
    if (at == no_match || !text.ends_with('%') || !trimmed(text.substr(0, at)).ends_with(')'))
      continue;
    text = std::string(trimmed(text.substr(0, at)));
    return true;
  }
  std::size_t start = text.size();
  std::string signs;
  for (int side = 0; side < 2; ++side) {
    do {
      start = start == 0 ? no_match : text.find_last_of("+-", start - 1);
    } while (start != no_match && start > 0 && std::tolower(text[start - 1]) == 'e');
    if (start == no_match || start == 0) return false;
    signs += text[start];
  }
  const std::size_t end = text.find_last_not_of("^_{ ", start - 1) + 1;
  const std::string value = text.substr(0, end);
  const bool has_error = contains(value, '(') || has_plus_minus(value);
  const std::size_t percents = std::count(text.begin() + start, text.end(), '%');
  const std::size_t tail = text.find_first_not_of("+-.,0123456789eE%^_{}/ ", start);
  if (signs[0] == signs[1] || !has_digit(text.substr(start + 1, 2)) || text[start + 1] == '-' ||
      text[start + 1] == '/' || (percents != 2 && (percents != 0 || !has_error)))
    return false;
  text = value + (tail == no_match ? "" : " " + text.substr(tail));
  return true;
}

/// The real part, if the imaginary one is no more than the rounding of a double.
std::string real_number(std::string_view cell) {
  constexpr long negligible_digits = 14;
  const auto parts = complex_parts(cell);
  if (!parts) {
    const std::string_view inner = unwrapped(cell);
    // A spreadsheet may write a negative number as (0.5).
    const bool is_plain = is_number(inner) && !contains(inner, ',') && !cell.starts_with('(');
    return std::string(is_plain ? inner : cell);
  }
  const PrintedNumber re = read_number((*parts)[0]);
  const PrintedNumber im = read_number((*parts)[1]);
  const bool is_real =
      im.kind == PrintedNumber::Kind::finite &&
      (im.value.is_zero() || im.value.exponent() + negligible_digits <= re.value.exponent());
  return is_real && !(re.value.is_zero() && !im.value.is_zero()) ? (*parts)[0] : std::string(cell);
}

}  // namespace

bool has_plus_minus(std::string_view cell) {
  return std::ranges::any_of(plus_minus_signs,
                             [&](std::string_view sign) { return contains(cell, sign); });
}

CellParts parts_of(std::string_view cell, bool (*is_unit)(std::string_view)) {
  CellParts parts{std::string(cell), "", ""};
  const auto is_plain = [](char c) { return (c >= '-' && c <= '9') || c == 'e' || c == 'E'; };
  if (std::ranges::all_of(cell, is_plain)) return parts;
  if (cell.starts_with("Around[") && cell.ends_with(']') && contains(cell, ',')) {
    parts.value = cell.substr(cell.find('[') + 1, cell.size() - cell.find('[') - 2);
    split_plus_minus(parts, ",");
    return parts;
  }
  parts.value = real_number(cell);
  parts.has_band = take_band(parts.value);
  parts.unit = take_unit(parts.value, is_unit);
  const auto* sign = std::ranges::find_if(
      plus_minus_signs, [&](std::string_view s) { return contains(parts.value, s); });
  if (sign == plus_minus_signs.end()) {
    if (!split_sides(parts)) split_brackets(parts);
    return parts;
  }
  split_plus_minus(parts, *sign);
  // In "795.8 +- 0.1%" the unit is the error's alone.
  const std::string own = take_unit(parts.value, is_unit);
  if (own.empty() && (parts.unit != "%" || cell.starts_with('('))) return parts;
  if (parts.unit != own) parts.error += parts.unit;
  parts.unit = own;
  return parts;
}

void DecimalMarks::see(const std::string& cell, std::size_t line) {
  if (!point_ && contains(cell, '.')) point_ = line;
  const std::size_t comma = cell.find(',');
  if (comma == no_match) return;
  if (!comma_) comma_ = {line, cell};
  const std::size_t first = cell.find_first_not_of("+-");
  const bool could_be_thousands =
      cell.size() == comma + 4 && comma > first && comma - first <= 3 && cell[first] != '0';
  is_decimal_comma_ = is_decimal_comma_ || !could_be_thousands;
}

void DecimalMarks::merge(const DecimalMarks& other) {
  if (!point_) point_ = other.point_;
  if (!comma_) comma_ = other.comma_;
  is_decimal_comma_ = is_decimal_comma_ || other.is_decimal_comma_;
}

void DecimalMarks::require_unambiguous() const {
  if (!comma_) return;
  const auto& [line, cell] = *comma_;
  if (point_) {
    throw error_at_line(line,
                        "{} has a comma, but line {} has a decimal point; use one decimal mark and "
                        "no thousands separator",
                        detail::quoted(cell), *point_ + 1);
  }
  if (is_decimal_comma_) return;
  throw error_at_line(
      line,
      "{} is ambiguous: a decimal comma, or thousands; write it with a point, or without the comma",
      detail::quoted(cell));
}

std::string_view unwrapped(std::string_view cell) {
  constexpr int deepest = 4;
  for (int depth = 0; depth < deepest && (cell.ends_with(')') || cell.ends_with(']')); ++depth) {
    const std::size_t open = cell.find(cell.back() == ')' ? '(' : '[');
    const std::string_view maker = cell.substr(cell.starts_with("np.") ? 3 : 0);
    if (open == no_match ||
        !is_one_of(maker.substr(0, maker.find(cell[open])),
                   {"", "float", "float32", "float64", "float128", "longdouble", "complex128",
                    "array", "Array", "tensor", "mpf", "Decimal"}))
      break;
    cell = cell.substr(open + 1, cell.size() - open - 2);
    cell = trimmed(cell.substr(0, cell.find(", dtype=")));
    if (cell.size() > 2 && cell.front() == '\'' && cell.back() == '\'')
      cell = cell.substr(1, cell.size() - 2);
  }
  return cell;
}

std::optional<std::array<std::string, 2>> complex_parts(std::string_view cell) {
  if (cell.empty() || !contains(")]jiIm", cell.back())) return std::nullopt;
  std::string text = without(" ", unwrapped(cell));
  const auto as_parts = [](const std::string& re, const std::string& im) {
    return is_number(re) && is_number(im) ? std::optional(std::array{re, im}) : std::nullopt;
  };
  if (const auto pair = split(text, ','); pair.size() == 2) {
    const bool is_fortran = cell.starts_with('(') && std::ranges::count(text, '.') == 2;
    return is_fortran ? as_parts(pair[0], pair[1]) : std::nullopt;
  }
  constexpr auto units = std::to_array<std::string_view>({"*I", "im", "j", "i", "I"});
  const auto* unit = std::ranges::find_if(units, [&](auto u) { return text.ends_with(u); });
  if (unit == units.end()) return std::nullopt;
  text.resize(text.size() - unit->size());
  for (std::size_t sign = text.size(); sign-- > 1;) {
    if (contains("+-", text[sign]) && !contains("eEdD^", text[sign - 1]))
      return as_parts(text.substr(0, sign), text.substr(sign));
  }
  return as_parts("0", text);
}

}  // namespace ttspin::detail
