// Fortran's fields of a fixed width, between which a long number leaves no space.
#include <algorithm>

#include "formats/layouts.hpp"
#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

/// Whether a number must start here, though the character before is no space.
bool starts_field(std::string_view text, std::size_t at) {
  if (text[at - 1] == '*' || text[at] == '*')
    return text[at] != text[at - 1] && (at < 2 || text[at - 1] != ' ') && text[at] != ' ' &&
           (text.substr(at).starts_with("**") || text.substr(0, at).ends_with("**"));
  if (!has_digit_at(text, at - 1) && (text[at - 1] != '.' || text[at] != '-')) return false;
  const std::size_t point = text.find_first_not_of("0123456789", at + (text[at] == '-' ? 1 : 0));
  if (point == no_match || text[point] != '.') return false;
  // An exponent has no point, and two digits.
  return text[at] == '-' || (at > 4 && point <= at + 1 && has_digit_at(text, at - 2) &&
                             contains("EeDd", text[at - 4]));
}

/// Cut where the fields of a line of the same length end, if that gives numbers.
std::string cut_like(const std::string& text, std::string_view above) {
  std::string cut;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i > 0 && above[i - 1] != ' ' && above[i] == ' ') cut += ' ';
    cut += text[i];
  }
  const Cells words = words_of(cut);
  const auto is_decimal = [](const std::string& word) {
    return contains(word, '.') && is_number(word);
  };
  return words.size() == words_of(above).size() && std::ranges::all_of(words, is_decimal) ? cut
                                                                                          : text;
}

bool has_two_points(std::string_view text) {
  for (std::size_t at = text.find('.'); at != no_match; at = text.find('.', at + 1)) {
    const std::size_t next = text.find_first_of(". ", at + 1);
    if (next != no_match && text[next] == '.') return true;
  }
  return false;
}

}  // namespace

LineSource with_fields_apart(LineSource source) {
  return [source = std::move(source), above = std::string()]() mutable {
    std::optional<NumberedLine> line = source();
    if (!line || line->text.find_first_not_of(" 0123456789.+-EeDd*") != no_match) return line;
    std::string& text = line->text;
    if (!has_two_points(text) && !contains(text, '*')) {
      above = text;
      return line;
    }
    if (text.size() == above.size()) text = cut_like(text, above);
    std::string spaced = text.substr(0, 1);
    for (std::size_t i = 1; i < text.size(); ++i)
      spaced.append(starts_field(text, i) ? " " : "") += text[i];
    // In 1.5+0.2-0.1 the signs belong to errors.
    if (std::ranges::all_of(words_of(replaced(spaced, "+-", " ")), is_number)) text = spaced;
    return line;
  };
}

}  // namespace ttspin::detail
