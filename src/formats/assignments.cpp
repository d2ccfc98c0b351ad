#include <algorithm>
#include <utility>

#include "formats/number.hpp"
#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

/// Each "=" and ":" becomes the word "=", and the end of a clause the word ";".
Cells tokens_of(std::string_view line) {
  std::string spaced(line);
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == ',' && !(has_digit_at(line, i - 1) && has_digit_at(line, i + 1)))
      spaced[i] = ';';
  }
  spaced = replaced_all(replaced(spaced, ";", " ; "), {"\"", "'"}, " ");
  spaced = replaced(replaced(spaced, ":", "="), "=", " = ");
  Cells tokens = with_errors_attached(words_of(replaced(spaced, "^ -", "^-")));
  // Programs frame their output with these.
  std::erase_if(
      tokens, [](const std::string& word) { return word.find_first_not_of("|#!>{}") == no_match; });
  return tokens;
}

/// The word as a number, without the punctuation of a sentence; empty if it is none.
std::string number_in(std::string word, bool (*is_unit)(std::string_view)) {
  for (int tries = 0; tries < 3 && !word.empty(); ++tries, word.pop_back()) {
    if (is_number(parts_of(word, is_unit).value)) return word;
    if (word.find_last_of(".)]}") != word.size() - 1) break;
  }
  return "";
}

/// The word as the unit of the number before it; empty if it is none. An unknown unit of energy
/// counts too, so that its number is never taken without it.
std::string unit_in(std::string word, bool (*is_unit)(std::string_view)) {
  if (word.ends_with('.')) word.pop_back();
  if (word.size() > 2 && (word.front() == '(' || word.front() == '[')) word.erase(0, 1);
  if (!is_unit(word) && (word.ends_with(')') || word.ends_with(']'))) word.pop_back();
  const std::size_t start = word.find_first_not_of("1/kMGT");
  const bool is_energy = start != no_match && word.compare(start, 2, "eV") == 0;
  return is_energy || is_unit(word) ? word : "";
}

/// The words from `first` on that are a value's unit. In "per GeV^2" or "1 / GeV^2" they are
/// several, which leaves the value unreadable rather than bare.
Cells unit_words(const Cells& tokens, std::size_t first, bool (*is_unit)(std::string_view)) {
  constexpr std::size_t most_words = 4;
  Cells words;
  for (std::size_t i = first; i < std::min(first + most_words, tokens.size()); ++i) {
    const std::string unit = unit_in(tokens[i], is_unit);
    if (i == first && !unit.empty()) return {unit};
    words.push_back(tokens[i]);
    if (has_digit(unit) || contains(lower_case(tokens[i]), "ev^")) return words;
    if (!is_one_of(tokens[i], {"in", "per", "1", "/", ";"})) break;
  }
  return {};
}

}  // namespace

Assignments assignments_in(std::string_view line, bool (*is_unit)(std::string_view)) {
  const Cells tokens = tokens_of(line);
  const auto is = [&](std::size_t i, std::string_view word) {
    return i < tokens.size() && tokens[i] == word;
  };
  Assignments found;
  Assignment open;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (is(i, "=")) continue;
    if (is(i, ";")) {
      found.has_loose_words = found.has_loose_words || !std::exchange(open, {}).label.empty();
      continue;
    }
    open.has_sign = i > 0 && is(i - 1, "=");
    // Stars frame a title more often than they stand for an overflow.
    if (open.has_sign || (!is(i + 1, "=") && !tokens[i].starts_with('*')))
      open.value = number_in(tokens[i], is_unit);
    if (open.value.empty() && open.has_sign && (i + 1 == tokens.size() || is(i + 1, ";")))
      open.value = tokens[i];
    if (open.value.empty()) {
      open.label.push_back(tokens[i]);
      continue;
    }
    const Cells unit = unit_words(tokens, i + 1, is_unit);
    for (const std::string& word : unit) open.value += " " + word;
    i += unit.size();
    found.all.push_back(std::exchange(open, {}));
  }
  found.has_loose_words = found.has_loose_words || !open.label.empty();
  found.last_words = std::move(open.label);
  return found;
}

}  // namespace ttspin::detail
