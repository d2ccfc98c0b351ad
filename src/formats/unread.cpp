#include "formats/text_table.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

constexpr auto bookkeeping_stems = std::to_array<std::string_view>(
    {"time",  "cpu",  "elapsed", "seed", "event", "nev",    "point", "npt",    "run",  "job",
     "batch", "date", "version", "chan", "sel",   "code",   "call",  "iter",   "chi2", "chisq",
     "chi^2", "dof",  "\u03c7",  "prob", "effic", "status", "count", "sample", "lumi", "eval"});

/// A word between any punctuation, with "=" for each "=" or ": ".
Cells loose_words(std::string_view line) {
  std::string text = replaced(replaced(without_comment(line), "=", " = "), ": ", " = ");
  const bool has_decimal_commas = !contains(text, '.');
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_decimal =
        has_decimal_commas && has_digit_at(text, i - 1) && has_digit_at(text, i + 1);
    if (contains(";|&()[]{}<>~\"'$?", text[i]) || (text[i] == ',' && !is_decimal)) text[i] = ' ';
  }
  return words_of(text);
}

struct LooseNumber {
  bool is_measured;
  long digits;
};

/// The number that the word starts with, after any marks.
std::optional<LooseNumber> loose_number(std::string_view word) {
  if (marks_failure(word) && !word.starts_with('*')) return LooseNumber{true, 0};
  const auto is_alphanumeric = [](unsigned char c) { return std::isalnum(c) != 0; };
  const std::size_t first = std::ranges::find_if(word, is_alphanumeric) - word.begin();
  if (!has_digit_at(word, first)) return std::nullopt;
  std::string text(word.substr(first > 0 && word[first - 1] == '.' ? first - 1 : first));
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const std::size_t length =
      std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data();
  const std::string_view number = std::string_view(text).substr(0, length);
  const std::string_view rest = std::string_view(text).substr(length);
  const bool is_measured = number.find_first_of(".eE") < length - 1;
  if (rest.find_first_of(is_measured ? "." : ":/-_") == 0 && has_digit(rest)) {
    // A date, a time or a version, unless it is long enough for numbers that have run together.
    constexpr long digits_of_two_numbers = 8;
    const long digits = std::ranges::count_if(text, is_alphanumeric);
    return is_measured && digits >= digits_of_two_numbers ? std::optional(LooseNumber{true, digits})
                                                          : std::nullopt;
  }
  const std::string_view mantissa = number.substr(0, number.find_first_of("eE"));
  return LooseNumber{is_measured, std::ranges::count_if(mantissa, is_alphanumeric)};
}

/// What the numbers of a line are like.
struct NumberCensus {
  std::size_t words = 0;
  std::size_t numbers = 0;
  std::size_t words_with_digits = 0;
  bool has_neighbours = false;
  /// The most digits of a measured number that no name claims for an input or a setting.
  std::optional<long> free_digits;
  bool names_result = false;
};

NumberCensus census_of(const Cells& words, const Vocabulary& vocabulary) {
  NumberCensus census;
  std::string_view label;
  bool has_sign = false;
  for (const std::string& word : words) {
    has_sign = has_sign || word == "=";
    if (word == "=" || vocabulary.is_unit(word)) continue;
    ++census.words;
    census.words_with_digits += has_digit(word) ? 1 : 0;
    const std::optional<LooseNumber> number = loose_number(word);
    if (number) {
      census.has_neighbours = census.has_neighbours || (label.empty() && census.numbers > 0);
      ++census.numbers;
      const NameKind kind = vocabulary.kind_of(label);
      const bool is_claimed = !label.empty() && kind != NameKind::result &&
                              (has_sign || kind == NameKind::input || is_bookkeeping(label));
      census.names_result = census.names_result || (kind == NameKind::result && has_sign);
      if (number->is_measured && !is_claimed)
        census.free_digits = std::max(census.free_digits.value_or(0), number->digits);
    }
    label = number ? std::string_view() : word;
    has_sign = false;
  }
  return census;
}

}  // namespace

bool could_be_row(std::string_view line, std::size_t width, bool is_below_header,
                  const Vocabulary& vocabulary) {
  constexpr long digits_of_a_result = 5;
  const Cells words = loose_words(line);
  if (words.empty() ||
      is_one_of(lower_case(words[0]), {"total", "sum", "mean", "average", "integral"}))
    return false;
  const NumberCensus census = census_of(words, vocabulary);
  if (loose_number(words[0]) && (is_below_header || census.free_digits ||
                                 (census.numbers == census.words && census.numbers > 1)))
    return true;
  if (!census.free_digits) return census.names_result && census.has_neighbours;
  const bool has_its_shape = census.words == width && 2 * census.numbers >= width &&
                             (is_below_header || has_digit(words[0]));
  const bool has_its_numbers = census.words_with_digits > 1 &&
                               2 * census.words_with_digits >= width &&
                               census.free_digits >= digits_of_a_result;
  return has_its_shape || has_its_numbers || census.has_neighbours ||
         (census.numbers > 1 && census.names_result);
}

bool holds_measured_number(std::string_view line) {
  return std::ranges::any_of(loose_words(line), [](const std::string& word) {
    return loose_number(word).value_or(LooseNumber{}).is_measured;
  });
}

bool is_bookkeeping(std::string_view name) {
  const std::string lower = lower_case(name);
  return std::ranges::any_of(bookkeeping_stems,
                             [&](std::string_view stem) { return contains(lower, stem); });
}

}  // namespace ttspin::detail
