
#include <fmt/core.h>

#include <algorithm>

#include "check/explanations/hypotheses.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/convert.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

using Extent = Subject::Extent;
using Outcome = Subject::Outcome;

constexpr std::string_view opening = "it would pass with ";

/// A hypothesis with its number, or several together.
struct Supposition {
  Change change{};
  /// The meaning and the options of each.
  std::vector<std::pair<std::string, Options>> parts{};
  /// Of its free number; -1 if it has none.
  long digits = -1;
  Outcome outcome = Outcome::disagrees;
  /// Of its last part.
  bool is_always_named = false;
};

/// Only conventions are joined to others, and a width is the only map among them.
Supposition joined_with(Supposition base, const Hypothesis& hypothesis,
                        const Decimal& number = {}) {
  Change more = hypothesis.change(number);
  base.parts.emplace_back(hypothesis.meaning(number), more.options);
  if (!more.map.width) more.map.width = base.change.map.width;
  base.change.map = more.map;
  for (const auto& [name, value] : more.options) {
    std::string& own = base.change.options[name];
    own = name == "rename" && !own.empty() ? own.append(",").append(value) : value;
  }
  base.is_always_named = hypothesis.is_always_named;
  if (hypothesis.free) base.digits = std::ssize(number.digits());
  return base;
}

class Search {
 public:
  Search(Subject& subject, std::vector<Hypothesis> all) : subject_(subject), all_(std::move(all)) {}

  /// Tries each hypothesis together with `base`.
  void try_all(const Supposition& base) {
    const std::vector<Residual> before = residuals(base.change, Extent::sample);
    if (before.empty()) return;
    std::set<std::string_view> settled;
    const auto is_open = [&](const Hypothesis& h) {
      return !h.is_convention || base.change == Change();
    };
    for (const Hypothesis& hypothesis : all_) {
      if (!hypothesis.free && is_open(hypothesis) && try_fixed(joined_with(base, hypothesis)))
        settled.insert(hypothesis.family);
    }
    settled.erase("");
    for (const Hypothesis& hypothesis : all_) {
      if (hypothesis.free && !settled.contains(hypothesis.family))
        try_free(base, hypothesis, *hypothesis.free, before);
    }
  }

  /// Each convention, and failing that each two, with every other hypothesis.
  void try_conventions() {
    std::vector<Supposition> singles;
    std::vector<Supposition> pairs;
    for (const Hypothesis& hypothesis : all_) {
      if (!hypothesis.is_convention) continue;
      for (const Supposition& single : singles) pairs.push_back(joined_with(single, hypothesis));
      singles.push_back(joined_with({}, hypothesis));
    }
    for (const Supposition& pair : pairs) try_fixed(pair);
    if (subject_.facts().is_slow) pairs.clear();
    for (const auto* bases : {&singles, &pairs}) {
      if (!found.empty()) return;
      for (const Supposition& base : *bases) try_all(base);
    }
  }

  std::vector<Supposition> found;

 private:
  std::vector<Residual> residuals(const Change& change, Extent extent) try {
    poll_interrupt();
    return subject_.residuals(change, extent);
  } catch (const std::domain_error&) {
    return {};
  }

  bool works(Supposition supposition) try {
    supposition.outcome = subject_.outcome(supposition.change);
    if (supposition.outcome == Outcome::disagrees) return false;
    found.push_back(std::move(supposition));
    return true;
  } catch (const std::domain_error&) {
    return false;
  }

  /// Two hypotheses that come to the same change are two readings of one explanation.
  bool try_fixed(const Supposition& supposition) {
    const auto twin = std::ranges::find(found, supposition.change, &Supposition::change);
    if (twin == found.end())
      return could_pass(residuals(supposition.change, Extent::sample)) &&
             could_pass(residuals(supposition.change, Extent::whole)) && works(supposition);
    if (supposition.is_always_named ||
        (supposition.change.map.factor && supposition.parts.size() == 1))
      twin->parts.back().first += ", or " + supposition.parts.back().first;
    return true;
  }

  void try_free(const Supposition& base, const Hypothesis& hypothesis, const Range& range,
                const std::vector<Residual>& before) {
    const Residuals at = [&](double x, Extent extent) {
      return residuals(joined_with(base, hypothesis, Decimal(to_text(x))).change, extent);
    };
    for (const Decimal& number : fitted_numbers(at, range, before)) {
      if (works(joined_with(base, hypothesis, number))) return;
    }
  }

  Subject& subject_;
  std::vector<Hypothesis> all_;
};

/// Without the flags, which would promise a pass.
std::string in_words(const Supposition& supposition) {
  std::vector<std::string> parts;
  for (const auto& [meaning, options] : supposition.parts) {
    if (!meaning.empty()) parts.push_back(meaning);
    for (const auto& [name, value] : meaning.empty() ? options : Options())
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

Explanation worded(const Supposition& supposition, const CheckSettings& settings) {
  if (supposition.outcome == Outcome::agrees)
    return {"it would agree with " + in_words(supposition) + ", but still be unsure"};
  const CheckSettings changed = settings.with(supposition.change.options);
  std::vector<std::string> replaced;
  for (const auto& [name, value] : settings.options) {
    if (!changed.options.contains(name)) replaced.push_back(name);
  }
  if (!replaced.empty())
    return {std::string(opening) + in_words(supposition) + " in place of the given " +
            joined(replaced, " and ")};

  std::vector<std::string> parts;
  if (supposition.change.map != ValueMap()) {
    for (const auto& [meaning, options] : supposition.parts)
      parts.push_back(with_flags(meaning, options, settings));
    return {std::string(opening) + joined(parts, " and ")};
  }
  Options options = supposition.change.options;
  const auto is_bare = [](const auto& part) { return part.first.empty(); };
  const std::string text =
      with_flags(std::ranges::all_of(supposition.parts, is_bare) ? "" : in_words(supposition),
                 options, settings);
  if (options.contains("rename")) options["rename"] = changed.rename;
  return {std::string(opening) + text, options};
}

void sort(std::vector<Supposition>& found) {
  std::ranges::stable_sort(found, {}, [](const Supposition& s) {
    return std::pair(s.outcome != Outcome::passes, s.digits);
  });
}

}  // namespace

std::vector<Explanation> explanations_of(Subject& subject) {
  Search search(subject, hypotheses(subject.facts(), subject.settings()));
  search.try_all({});
  // An integral over the gluon takes a thousand times longer than all else.
  if (search.found.empty() && !subject.facts().query.resolves_gluon()) search.try_conventions();
  sort(search.found);
  std::vector<Explanation> explanations;
  for (const Supposition& found : search.found)
    explanations.push_back(worded(found, subject.settings()));
  return explanations;
}

std::vector<Explanation> local_explanations_of(Subject& subject, const std::string& column) {
  std::vector<Hypothesis> all = hypotheses(subject.facts(), subject.settings());
  std::erase_if(all, [](const Hypothesis& h) { return !h.can_be_local && !h.is_convention; });
  Search search(subject, std::move(all));
  search.try_all({});
  sort(search.found);
  std::vector<Explanation> explanations;
  for (const Supposition& found : search.found) {
    if (found.outcome == Outcome::passes)
      explanations.push_back({column + " alone would pass with " + in_words(found)});
  }
  return explanations;
}

std::string cause_from(const std::vector<Explanation>& explanations) {
  std::string cause;
  bool follows_opening = false;
  for (const Explanation& explanation : explanations) {
    const bool has_opening = explanation.text.starts_with(opening);
    cause += cause.empty() ? explanation.text
             : has_opening && follows_opening
                 ? "; or with " + explanation.text.substr(opening.size())
                 : "; " + explanation.text;
    follows_opening = has_opening;
  }
  return cause;
}

}  // namespace ttspin::detail
