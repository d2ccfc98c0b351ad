// The conventions in which two right density matrices can differ.
#pragma once

#include "check/explanations/hypotheses.hpp"
#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// The transpose, and each other order of the helicities.
void add_density_hypotheses(const Facts& facts, std::vector<Hypothesis>& all);

/// Says so if the table's matrices are right but for their traces, or disagree in nothing that
/// other spin axes would leave as it is. Otherwise empty.
std::vector<Explanation> density_pattern_of(const JudgedTable& judged, int min_digits);

/// For one matrix, whose entries may each be off by `error`.
bool differ_by_axes_alone(const DensityMatrix<double>& theirs, const DensityMatrix<double>& ours,
                          double error);

}  // namespace ttspin::detail
