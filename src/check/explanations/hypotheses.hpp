// The one list of what may explain a disagreement, and the search through it.
#pragma once

#include <functional>

#include "check/explanations/subject.hpp"

namespace ttspin::detail {

/// Where to look for a free number.
struct Range {
  double low = 0;
  double high = 0;
  bool is_logarithmic = false;
  /// The residuals are linear in it, so that one start will do and no bounds are needed.
  std::optional<double> start{};
};

struct Hypothesis {
  /// Both take the free number, if there is one.
  std::function<Change(const Decimal&)> change;
  /// What follows "it would pass with". Empty if the options say it all.
  std::function<std::string(const Decimal&)> meaning;
  std::optional<Range> free{};
  /// A free number is not sought once a fixed one of the same family works.
  std::string_view family{};
  /// So usual that it is also tried together with each other hypothesis, if none works alone.
  bool is_convention = false;
  /// It can be true of one column and not of the others.
  bool can_be_local = false;
  /// It is named even beside another that comes to the same change.
  bool is_always_named = false;
};

std::vector<Hypothesis> hypotheses(const Facts& facts, const CheckSettings& settings);

/// One without a free number.
Hypothesis fixed(Change change, std::string meaning = {});

/// Those that change the inputs, and those that change the values or their reading.
void add_input_hypotheses(const Facts& facts, const CheckSettings& settings,
                          std::vector<Hypothesis>& all);
void add_value_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);

/// The name for --rename that reverses the sign of a column.
std::string negated(const std::string& spelling);
/// Adds theirs=ours to the option `rename`.
void add_renaming(Change& change, const std::string& theirs, const std::string& ours);

// The free number of a hypothesis.

/// Empty where the calculation does not exist.
using Residuals = std::function<std::vector<Residual>(double, Subject::Extent)>;

/// Whether the verdict could be a pass, as far as rough residuals can tell. A value without an
/// error may be off by `reach` times its allowance.
bool could_pass(const std::vector<Residual>& residuals, double reach = 1.5);

/// The numbers that are worth a full check, the shortest first, since a round one is likely the
/// true one. `before` are the residuals of the sample without the hypothesis.
std::vector<Decimal> fitted_numbers(const Residuals& residuals, const Range& range,
                                    const std::vector<Residual>& before);

// Tries every hypothesis in the same way, and words those that work.

/// Those without a free number first, and then by the digits of that number.
std::vector<Explanation> explanations_of(Subject& subject);

/// For a subject that is one column of a table, which has no explanation as a whole.
std::vector<Explanation> local_explanations_of(Subject& subject, const std::string& column);

/// As one sentence.
std::string cause_from(const std::vector<Explanation>& explanations);

}  // namespace ttspin::detail
