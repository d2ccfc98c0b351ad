// The conventions in which two right density matrices can differ.
#pragma once

#include "check/explanations/hypotheses.hpp"
#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// The transpose, and each other order of the helicities.
void add_density_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);

/// Says so if the table's matrices disagree in their entries, but in nothing that other spin axes
/// would leave as it is. Otherwise empty.
std::vector<Explanation> other_axes_in(const JudgedTable& judged, int min_digits);

/// The same test for one matrix, whose entries may each be off by `error`.
bool differ_by_axes_alone(const DensityMatrix<double>& theirs, const DensityMatrix<double>& ours,
                          double error);

}  // namespace ttspin::detail
