#include "check/readers/point_claims.hpp"

#include <algorithm>

#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

/// Without "GeV^ -2" and its like, whose power would count as a number.
std::string without_powers_of_gev(std::string_view text) {
  constexpr auto units =
      std::to_array<std::string_view>({"1/gev", "gev^", "gev**", "gev-", "gev\u207b"});
  const std::string lower = lower_case(text);
  std::string rest;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = text[at] == '(' || text[at] == '[' ? at + 1 : at;
    const auto* unit = std::ranges::find_if(
        units, [&](std::string_view u) { return lower.compare(start, u.size(), u) == 0; });
    rest += unit == units.end() ? text[at] : ' ';
    at = unit == units.end()
             ? at + 1
             : text.find_first_not_of(" ^*(){}]-0123456789\u00b2", start + unit->size());
  }
  return rest;
}

/// A number, with or without an error and a unit.
bool is_quantity(std::string_view value) { return is_number(parts_of(value, is_unit).value); }

bool mentions(const NumberedLine& line, std::string_view word) {
  return contains(lower_case(line.text), word);
}

/// "1.6 x 10^-2" as 1.6e-2, and "( 1.6 , 0.0 )" as one word.
std::string with_plain_numbers(std::string text) {
  if (const std::size_t open = text.rfind('(');
      open != no_match && complex_parts(trimmed(text.substr(open))))
    text = text.substr(0, open) + replaced(text.substr(open), " ", "");
  return replaced_all(std::move(text), {" x 10^", " \u00d7 10^", " * 10^", "x10^", "\u00d710^"},
                      "e");
}

/// Whether these words, right after a value, go on with its number.
bool continue_a_number(const std::vector<std::string>& words) {
  if (words.empty()) return false;
  const std::string& first = words[0];
  return first == "x" || first.starts_with("\u00d7") || first == "-" ||
         first.find_first_of("*/+^") == 0 ||
         (first.find_first_of("eEdD") == 0 && is_number(first.substr(1)));
}

/// "ME" for "ME[3]" and for "Point 3: ME".
std::string without_counter(const Cells& words) {
  const bool is_counted = words.size() > 2 && has_digit(words[1]) &&
                          is_one_of(lower_case(words[0]), {"point", "event"});
  const std::string rest = joined({words.begin() + (is_counted ? 2 : 0), words.end()}, " ");
  std::string_view name = rest;
  if (const std::size_t open = name.find_last_not_of("0123456789]");
      name.ends_with(']') && open != no_match && name[open] == '[')
    name = name.substr(0, open);
  return meaning_of(name).role == Meaning::Role::result ? std::string(name) : joined(words, " ");
}

/// Powers of GeV are dropped, but for a contact term, whose own unit is another.
Assignments values_in(const std::string& line, const CheckSettings& settings) {
  const auto is_contact = [&](const Assignment& found) {
    const Meaning meaning = meaning_of(renamed(joined(found.label, " "), settings));
    return meaning.role == Meaning::Role::input &&
           entry_of(meaning.input).unit == Unit::per_tev_squared;
  };
  const std::string bare = without_powers_of_gev(line);
  Assignments found = assignments_in(with_plain_numbers(line), is_unit);
  if (bare == line) return found;
  if (std::ranges::none_of(found.all, is_contact))
    return assignments_in(with_plain_numbers(bare), is_unit);
  for (Assignment& other : found.all) {
    if (is_contact(other)) continue;
    other.label = words_of(without_powers_of_gev(joined(other.label, " ")));
    other.value = std::string(trimmed(without_powers_of_gev(other.value)));
  }
  return found;
}

bool names_result(const std::string& label, const CheckSettings& settings) {
  const std::string name = renamed(label, settings);
  return meaning_of(name).role == Meaning::Role::result ||
         is_one_of(lower_case(name), {"lo", "-lo"});
}

/// Whether a part of the line that is no labelled number could be a result.
bool hides_result(const NumberedLine& line, const CheckSettings& settings) {
  if (classify(line.text).is_comment || has_unreadable_input(line.text)) return false;
  const Assignments found = values_in(std::string(without_comment(line.text)), settings);
  if (starts_with_result(line, settings) &&
      (found.all.empty() ? has_digit(line.text.substr(line.text.find_first_of("=:")))
                         : !is_quantity(found.all[0].value)))
    return true;
  const auto is_stray = [](const Assignment& a) {
    return (a.label.empty() || !is_quantity(a.value)) && holds_measured_number(a.value);
  };
  return std::ranges::any_of(found.all, is_stray) ||
         std::ranges::any_of(found.last_words, holds_measured_number);
}

/// With a value that stands alone on its line behind the label on the line above.
std::vector<NumberedLine> with_values_pulled_up(const std::vector<NumberedLine>& lines,
                                                const CheckSettings& settings) {
  std::vector<NumberedLine> whole;
  for (const NumberedLine& line : lines) {
    if (!whole.empty() && whole.back().index + 1 == line.index &&
        is_quantity(trimmed(without_powers_of_gev(line.text)))) {
      const Assignments above = values_in(whole.back().text, settings);
      const std::string label = joined(above.last_words, " ");
      if (above.all.empty() && !is_without_numbers(meaning_of(renamed(label, settings)).role)) {
        whole.back().text = label + " = " + line.text;
        continue;
      }
    }
    whole.push_back(line);
  }
  return whole;
}

void add_values(const NumberedLine& line, bool is_over_born, bool is_result_file,
                const CheckSettings& settings, PointLines& sorted) {
  const Assignments found = values_in(line.text, settings);
  std::size_t numbers = 0;
  for (std::size_t i = 0; i < found.all.size(); ++i) {
    const auto& [words, value, has_sign] = found.all[i];
    LabelledValue labelled{line, without_counter(words), value, has_sign};
    if (is_choice(labelled.label) && !option_value(labelled.label, value).empty())
      sorted.choices.push_back(labelled);
    if (!is_quantity(value)) continue;
    ++numbers;
    const std::string name = renamed(labelled.label, settings);
    if (name == labelled.label &&
        (is_over_born || (is_result_file && !has_sign && words.size() == 1)) &&
        meaning_of(name + " / born").role == Meaning::Role::result)
      labelled.label += " / born";
    const Meaning::Role role = meaning_of(renamed(labelled.label, settings)).role;
    const bool is_result = names_result(labelled.label, settings);
    const bool is_last = i + 1 == found.all.size();
    if ((is_result || role == Meaning::Role::input) &&
        continue_a_number(is_last ? found.last_words : found.all[i + 1].label) &&
        (!is_last || has_digit(joined(found.last_words, ""))))
      throw error_at_line(line.index, "the value of " + detail::quoted(labelled.label) +
                                          " goes on after " + value + "; write it as one number");
    // In "born, finite = 1, 2" the value beside a label is not its own.
    if (is_result && found.has_loose_words && !is_last && found.all[i + 1].label.empty()) continue;
    (is_result ? sorted.results : sorted.others).push_back(std::move(labelled));
  }
  // Even without a number, these say what the result is of.
  const bool names_process =
      mentions(line, " > ") || mentions(line, "->") || mentions(line, "helicit");
  if ((numbers == 0 && (has_digit(without_powers_of_gev(line.text)) || names_process)) ||
      std::ranges::any_of(found.last_words, has_digit) ||
      (numbers < found.all.size() && has_unreadable_input(line.text)))
    sorted.unread.push_back(line);
}

}  // namespace

bool starts_with_result(const NumberedLine& line, const CheckSettings& settings) {
  const std::size_t sign = line.text.find_first_of("=:");
  return sign != no_match &&
         names_result(std::string(trimmed(line.text.substr(0, sign))), settings);
}

bool could_be_result(const LabelledValue& value, const CheckSettings& settings) {
  constexpr long digits_of_a_result = 5;
  const std::string name = renamed(value.label, settings);
  return name != "-" && meaning_of(name).role != Meaning::Role::input &&
         !classify(value.line.text).is_comment && holds_measured_number(value.line.text) &&
         holds_measured_number(value.value) &&
         (!is_bookkeeping(name) ||
          read_number(parts_of(value.value, is_unit).value).digits >= digits_of_a_result);
}

PointLines sorted_lines(const PastedPoint& point, const CheckSettings& settings) {
  const auto has = [&](std::string_view word) {
    return std::ranges::any_of(point.other_lines,
                               [&](const NumberedLine& l) { return mentions(l, word); });
  };
  // MadLoop's result.dat has the loop over Born x alpha_s / 2 pi, and does not say so.
  const bool is_result_file = has("aso2pi") || point.particles[0].labels == Cells{"PS"};
  PointLines sorted{
      {}, {}, {}, is_result_file || has("madloop") || has("phase-space point specification")};
  bool is_over_born = false;
  for (const NumberedLine& line : with_values_pulled_up(point.other_lines, settings)) {
    if (mentions(line, "contribution") || mentions(line, "normali")) {
      is_over_born = mentions(line, "normali") && mentions(line, "born*");
      if (is_over_born && !contains(line.text, '=')) continue;
    }
    add_values(line, is_over_born, is_result_file, settings, sorted);
    if (hides_result(line, settings)) sorted.unread_results.push_back(line);
  }
  return sorted;
}

}  // namespace ttspin::detail
