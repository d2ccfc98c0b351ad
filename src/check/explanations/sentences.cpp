// What the search has found, in words. What the data cannot tell apart becomes one entry.
#include <fmt/core.h>

#include "check/explanations/search.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

constexpr std::string_view passing = "it would pass ";
constexpr std::size_t most_shown = 3;

std::string with(const std::string& words) {
  return words.starts_with("without") ? words : "with " + words;
}

/// Without the flags, which would promise a pass.
std::string in_words(const Guesses& guesses) {
  std::vector<std::string> parts;
  for (const auto& [hypothesis, number] : guesses) {
    const std::string meaning = hypothesis->meaning(number);
    if (!meaning.empty()) parts.push_back(meaning);
    for (const auto& [name, value] :
         meaning.empty() ? hypothesis->change(number).options : Options())
      parts.push_back(name == "rename" ? "the column " + detail::quoted(value)
                                       : fmt::format("{} = {}", name, value));
  }
  return joined(parts, " and ");
}

std::string with_flags(const std::string& meaning, const Options& options,
                       const CheckSettings& settings) {
  std::vector<std::string> flags;
  for (const auto& [name, value] : options)
    flags.push_back(
        settings.spelled(name, name == "rename" ? settings.with(options).rename : value));
  if (meaning.empty() || flags.empty()) return meaning + joined(flags, " ");
  return meaning + " (" + joined(flags, " ") + ")";
}

/// What follows "it would pass", and the options that make it so.
Explanation worded(const Supposition& supposition, const CheckSettings& settings) {
  const Guesses& guesses = supposition.guesses;
  if (supposition.outcome == Subject::Outcome::agrees) return {with(in_words(guesses))};
  auto [options, map] = change_of(guesses);
  const CheckSettings changed = settings.with(options);
  std::vector<std::string> replaced;
  for (const auto& [name, value] : settings.options) {
    if (!changed.options.contains(name)) replaced.push_back(name);
  }
  if (!replaced.empty())
    return {with(in_words(guesses)) + " in place of the given " + joined(replaced, " and ")};

  if (map != ValueMap()) {
    std::vector<std::string> parts;
    for (const auto& [hypothesis, number] : guesses)
      parts.push_back(with(
          with_flags(hypothesis->meaning(number), hypothesis->change(number).options, settings)));
    return {joined(parts, " and ")};
  }
  const auto is_bare = [](const Guess& guess) {
    return guess.hypothesis->meaning(guess.number).empty();
  };
  const std::string text = with(with_flags(
      std::ranges::all_of(guesses, is_bare) ? "" : in_words(guesses), options, settings));
  if (options.contains("rename")) options["rename"] = changed.rename;
  return {text, options};
}

/// Values without errors that both pass are the same, and others must be within one error in all.
bool predict_alike(const std::vector<Residual>& a, const std::vector<Residual>& b, double reach) {
  double chi_squared = 0;
  for (std::size_t i = 0; i < a.size() && a.size() == b.size(); ++i) {
    const double distance = (a[i].difference - b[i].difference) / a[i].unit;
    chi_squared += a[i].is_pull || std::abs(distance) > reach ? square(distance) : 0;
  }
  return a.size() == b.size() && chi_squared < 1;
}

/// Which further rows would give different values under the two; empty if none that is tried.
std::string_view rows_to_tell(Subject& subject, const Supposition& a, const Supposition& b) {
  constexpr double beyond_rounding = 30;
  constexpr auto probes = std::to_array<std::tuple<Input, const char*, std::string_view>>(
      {{Input::v, "0.43", "at other energies"},
       {Input::v, "0.97", "at other energies"},
       {Input::cos_theta, "-0.61", "at other angles"},
       {Input::cos_min, "0.37", "with a cut on the angle"},
       {Input::pol_e, "0.71", "with another polarisation of the electrons"},
       {Input::pol_p, "-0.53", "with another polarisation of the positrons"}});
  for (const auto& [input, value, words] : probes) {
    try {
      const auto first = subject.residuals_at(change_of(a.guesses), input, value);
      const auto second = subject.residuals_at(change_of(b.guesses), input, value);
      if (first.size() == second.size() && !predict_alike(first, second, beyond_rounding))
        return words;
    } catch (const std::domain_error&) {
      continue;  // These results have no such input.
    }
  }
  return {};
}

/// The first of `found`, and those like it, which it takes out. Any of them with options of its own
/// is also added to `repeats`.
Explanation merged(Subject& subject, std::vector<Supposition>& found,
                   std::vector<Explanation>& repeats) {
  constexpr std::size_t most_merged = 4;
  const Supposition head = found[0];
  found.erase(found.begin());
  Explanation entry = worded(head, subject.settings());
  std::vector<std::string> readings = {entry.text};
  std::set<std::string> further_rows;
  std::erase_if(found, [&](const Supposition& other) {
    if (other.outcome != head.outcome) return false;
    Explanation own = worded(other, subject.settings());
    const Change change = change_of(other.guesses);
    const bool is_same = change == change_of(head.guesses);
    if (!is_same &&
        (other.evidence < head.evidence - slight_evidence || readings.size() == most_merged ||
         !predict_alike(head.residuals, other.residuals, std::numeric_limits<double>::max())))
      return false;
    const std::string_view rows = is_same ? "" : rows_to_tell(subject, head, other);
    // The same thing once more needs no second name, unless that adds a cause.
    const bool is_named = is_same ? other.guesses.back().hypothesis->is_always_named ||
                                        (change.map.factor && other.guesses.size() == 1)
                                  : !rows.empty() || !other.has_piece() || head.has_piece();
    // Its flags stand once.
    if (is_named && is_same && readings.size() == 1) readings[0] = with(in_words(head.guesses));
    if (is_named && std::ranges::count(readings, own.text) == 0) readings.push_back(own.text);
    if (!rows.empty()) further_rows.emplace(rows);
    if (entry.options.empty()) std::swap(entry.options, own.options);
    if (!is_same && !own.options.empty())
      repeats.push_back({std::string(passing) + own.text, own.options, false});
    return true;
  });
  entry.text = head.outcome == Subject::Outcome::passes
                   ? std::string(passing) + joined(readings, ", or ")
                   : "it would agree " + joined(readings, ", or ") + ", but still be unsure";
  if (!further_rows.empty())
    entry.text += fmt::format(" (rows {} would tell which)",
                              joined({further_rows.begin(), further_rows.end()}, " or "));
  return entry;
}

/// Of the worst cell. They count as they did `before`, so that a prediction of zero gains none.
double least_digits(const std::vector<Residual>& cells, const std::vector<Residual>& before) {
  double least = std::numeric_limits<double>::max_digits10;
  for (std::size_t i = 0; i < cells.size(); ++i)
    least = std::min(least, std::log10(std::min(cells[i].scale, before[i].scale) /
                                       std::abs(cells[i].difference)));
  return std::max(least, 0.0);
}

/// Nothing unless it gains a digit, or the values have errors.
std::optional<Explanation> as_closest(const Supposition& closest,
                                      const std::vector<Residual>& before) {
  const std::vector<Residual>& after = closest.residuals;
  const bool has_errors = std::ranges::any_of(before, &Residual::is_pull);
  if (after.size() != before.size() ||
      (!has_errors && least_digits(after, before) < least_digits(before, before) + 1))
    return std::nullopt;
  const std::string gain =
      has_errors ? fmt::format("chi2 falls from {:.3g} to {:.3g} for {} values",
                               Fitted{0, before}.cost(), Fitted{0, after}.cost(), before.size())
                 : fmt::format("{:.1f} digits agree in place of {:.1f}",
                               least_digits(after, before), least_digits(before, before));
  return {{fmt::format("nothing that was tried passes; it comes closest {}, where {}",
                       with(in_words(closest.guesses)), gain)}};
}

}  // namespace

Findings explanations_of(Subject& subject) {
  const std::vector<Hypothesis> all = hypotheses(subject.facts(), subject.settings());
  // An integral over the gluon takes a thousand times longer than all else.
  auto found = search(subject, all, !subject.facts().query.resolves_gluon());
  if (!found.empty() && found[0].outcome == Subject::Outcome::disagrees)
    return {{}, as_closest(found[0], subject.residuals({}, Subject::Extent::spread))};
  std::ranges::stable_partition(
      found, [](const Supposition& s) { return s.outcome == Subject::Outcome::passes; });
  std::vector<Explanation> explanations;
  std::vector<Explanation> repeats;
  while (!found.empty()) {
    explanations.push_back(merged(subject, found, repeats));
    explanations.back().is_shown = explanations.size() <= most_shown;
  }
  explanations.insert(explanations.end(), repeats.begin(), repeats.end());
  return {explanations};
}

std::vector<Explanation> local_explanations_of(Subject& subject, const std::string& column) {
  std::vector<Hypothesis> all = hypotheses(subject.facts(), subject.settings());
  std::erase_if(all, [](const Hypothesis& h) { return !h.can_be_local && !h.is_convention; });
  std::vector<Explanation> explanations;
  for (const Supposition& found : search(subject, all, false)) {
    if (found.outcome == Subject::Outcome::passes)
      explanations.push_back({column + " alone would pass " + with(in_words(found.guesses)),
                              {},
                              explanations.size() < most_shown});
  }
  return explanations;
}

std::string cause_from(const std::vector<Explanation>& explanations) {
  std::string cause;
  bool follows_passing = false;
  for (const auto& [text, options, is_shown] : explanations) {
    if (!is_shown) continue;
    const bool is_passing = text.starts_with(passing);
    cause += cause.empty()                   ? text
             : is_passing && follows_passing ? "; or " + text.substr(passing.size())
                                             : "; " + text;
    follows_passing = is_passing;
  }
  return cause;
}

}  // namespace ttspin::detail
