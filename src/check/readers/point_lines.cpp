#include "check/readers/point_lines.hpp"

#include <algorithm>

#include "formats/assignments.hpp"
#include "formats/text_file.hpp"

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

bool mentions(const NumberedLine& line, std::string_view word) {
  return lower_case(line.text).find(word) != std::string::npos;
}

}  // namespace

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
  for (const NumberedLine& line : point.other_lines) {
    if (mentions(line, "contribution") || mentions(line, "normali")) {
      is_over_born = mentions(line, "normali") && mentions(line, "born*");
      if (is_over_born && line.text.find('=') == std::string::npos) continue;
    }
    const std::string text = without_powers_of_gev(line.text);
    const Assignments found = assignments_in(text, is_unit);
    std::size_t numbers = 0;
    for (const auto& [words, value, has_sign] : found.all) {
      if (!is_number(parts_of(value, is_unit).value) && !has_sign) continue;
      LabelledValue labelled{line, joined(words, " "), value, has_sign};
      const std::string name = renamed(labelled.label, settings);
      if (!is_number(parts_of(value, is_unit).value) &&
          meaning_of(name).role != Meaning::Role::result)
        continue;
      ++numbers;
      if (name == labelled.label &&
          (is_over_born || (is_result_file && !has_sign && words.size() == 1)) &&
          meaning_of(name + " / born").role == Meaning::Role::result)
        labelled.label += " / born";
      const Meaning::Role role = meaning_of(renamed(labelled.label, settings)).role;
      const bool is_result =
          role == Meaning::Role::result || lower_case(name) == "lo" || lower_case(name) == "-lo";
      (is_result ? sorted.results : sorted.others).push_back(std::move(labelled));
    }
    const std::string_view last_word =
        std::string_view(text).substr(text.find_last_of(" \t", text.find_last_not_of(" \t")) + 1);
    if (has_digit(text) && (numbers == 0 || (found.has_loose_words && has_digit(last_word))))
      sorted.unread.push_back(line);
  }
  return sorted;
}

}  // namespace ttspin::detail
