// Numbers as a language prints its own objects.
#include <algorithm>

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {

std::string_view unwrapped(std::string_view cell) {
  constexpr auto makers =
      std::to_array<std::string_view>({"", "float", "float32", "float64", "float128", "longdouble",
                                       "complex128", "array", "Array", "tensor", "mpf", "Decimal"});
  constexpr int deepest = 4;
  for (int depth = 0; depth < deepest && (cell.ends_with(')') || cell.ends_with(']')); ++depth) {
    const std::size_t open = cell.find(cell.back() == ')' ? '(' : '[');
    const std::string_view maker = cell.substr(cell.starts_with("np.") ? 3 : 0);
    if (open == no_match ||
        std::ranges::count(makers, maker.substr(0, maker.find(cell[open]))) == 0)
      break;
    cell = cell.substr(open + 1, cell.size() - open - 2);
    cell = trimmed(cell.substr(0, cell.find(", dtype=")));
    if (cell.size() > 2 && cell.front() == '\'' && cell.back() == '\'')
      cell = cell.substr(1, cell.size() - 2);
  }
  return cell;
}

std::optional<std::array<std::string, 2>> complex_parts(std::string_view cell) {
  if (cell.empty() || std::string_view(")]jiIm").find(cell.back()) == no_match) return std::nullopt;
  std::string text(unwrapped(cell));
  std::erase(text, ' ');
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
    if ((text[sign] == '+' || text[sign] == '-') &&
        std::string_view("eEdD^").find(text[sign - 1]) == no_match)
      return as_parts(text.substr(0, sign), text.substr(sign));
  }
  return as_parts("0", text);
}

}  // namespace ttspin::detail
