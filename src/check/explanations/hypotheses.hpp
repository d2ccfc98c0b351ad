// The one list of what may explain a disagreement, the search through it, and what is said if
// that finds nothing.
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
  /// A fraction is a decimal if no simple one fits.
  enum class Numbers { decimal, fraction, whole } numbers = Numbers::decimal;
};

struct Hypothesis {
  /// Both take the free number, if there is one.
  std::function<Change(const Decimal&)> change;
  /// What follows "it would pass with", unless it starts with "without". Empty if the options say
  /// it all.
  std::function<std::string(const Decimal&)> meaning;
  std::optional<Range> free{};
  /// A free number is not sought once a fixed one of the same family works.
  std::string_view family{};
  /// So usual that the search goes on from it even if it gains nothing.
  bool is_convention = false;
  /// It can be true of one column and not of the others.
  bool can_be_local = false;
  /// It is named even beside another that comes to the same change.
  bool is_always_named = false;
  /// The first is what the file itself suggests, and a detail lies inside one coefficient. The more
  /// there are of a kind, the less each counts.
  enum class Kind { suggested, usual, piece, detail } kind = Kind::usual;
};

std::vector<Hypothesis> hypotheses(const Facts& facts, const CheckSettings& settings);

/// One without a free number.
Hypothesis fixed(Change change, std::string meaning = {});

/// Those that change the inputs, and those that change the values or their reading.
void add_input_hypotheses(const Facts& facts, const CheckSettings& settings,
                          std::vector<Hypothesis>& all);
void add_value_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);
/// Those that put a slip into one piece of the calculation.
void add_piece_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);

/// As " in O_ll": the results that disagree, unless all do.
std::string where_of(const Facts& facts);

/// The name for --rename that reverses the sign of a column.
std::string negated(const std::string& spelling);
/// Adds theirs=ours to the option `rename`.
void add_renaming(Change& change, const std::string& theirs, const std::string& ours);

// The free number of a hypothesis.

/// Empty where the calculation does not exist.
using Residuals = std::function<std::vector<Residual>(double, Subject::Extent)>;

/// The residuals at one number, and how they change with it.
struct Fitted {
  double x = 0;
  std::vector<Residual> residuals{};
  std::vector<double> slopes{};

  /// The sum of the squares in their units; infinite without residuals.
  [[nodiscard]] double cost() const;
  /// What is left of other residuals once the number has followed them, to first order.
  [[nodiscard]] std::vector<Residual> leaves(std::vector<Residual> others) const;
};

/// The least squares near `x`, or without it anywhere in the range.
Fitted fitted(const Residuals& residuals, const Range& range, Subject::Extent extent,
              std::optional<double> x = std::nullopt);

/// Whether the verdict could be a pass, as far as rough residuals can tell.
bool could_pass(const std::vector<Residual>& residuals);

/// The numbers that are worth a full check, the simplest first, since a round one is likely the
/// true one. `before` are the residuals without any hypothesis.
std::vector<Decimal> fitted_numbers(const Fitted& best, const Range& range,
                                    const std::vector<Residual>& before);

/// To so many significant digits.
Decimal rounded(double x, int digits);
/// As "3/4" if it is a simple fraction.
std::string fraction_text(const Decimal& x);
/// How many it takes to single the number out of its range.
double digits_of(const Decimal& x, const Range& range);

// Tries every hypothesis in the same way, and words those that work.

struct Findings {
  /// The best first.
  std::vector<Explanation> explanations;
  /// If there is none: the change that gains the most digits, if any does.
  std::optional<Explanation> closest{};
};

Findings explanations_of(Subject& subject);

/// For a subject that is one column of a table, which has no explanation as a whole.
std::vector<Explanation> local_explanations_of(Subject& subject, const std::string& column);

/// Those that the text shows, as one sentence.
std::string cause_from(const std::vector<Explanation>& explanations);

// What the deviations of one column show by themselves, where no change can be put to the test.

/// Rows that deviate together, as from one seed. Empty if they do not.
std::string correlation_of(const JudgedColumn& column);

/// For a column that nothing explains: cancellation, single precision and the like. Empty if it
/// shows none of these.
std::string pattern_of(const JudgedTable& judged, std::size_t column, int min_digits);

/// Its size, whether it is a ratio or a sum, and how it depends on the inputs. Empty for fewer than
/// three values.
std::string description_of(const JudgedTable& judged, std::size_t column, int min_digits);

/// Digits that were lost before the table was printed, with the option that allows for that: that
/// the values were rounded or were floats, if they show it. If nothing else explains the table,
/// also what they merely admit, and that the inputs were rounded.
std::optional<Explanation> lost_digits(const ClaimReader& reader, const Judgement& judgement,
                                       const CheckSettings& settings, bool is_unexplained);

// The conventions in which two right density matrices can differ.

/// The transpose, and each other order of the helicities.
void add_density_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);

/// Says so if the table's matrices are right but for their traces, or disagree in nothing that
/// other spin axes would leave as it is. Otherwise empty.
std::vector<Explanation> density_pattern_of(const JudgedTable& judged, int min_digits);

}  // namespace ttspin::detail
