// What the deviations of one column show by themselves, where no change can be put to the test.
#pragma once

#include "check/explanations/hypotheses.hpp"
#include "check/explanations/subjects.hpp"
#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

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

/// For one matrix, whose entries may each be off by `error`.
bool differ_by_axes_alone(const DensityMatrix<double>& theirs, const DensityMatrix<double>& ours,
                          double error);

}  // namespace ttspin::detail
