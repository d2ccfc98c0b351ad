// The free number of a hypothesis.
#pragma once

#include "check/explanations/hypotheses.hpp"

namespace ttspin::detail {

/// Empty where the calculation does not exist.
using Residuals = std::function<std::vector<Residual>(double, Subject::Extent)>;

/// Whether the verdict could be a pass, as far as rough residuals can tell. A value without an
/// error may be off by `reach` times its allowance.
bool could_pass(const std::vector<Residual>& residuals, double reach = 1.5);

/// The numbers that are worth a full check, the shortest first, since a round one is likely the
/// true one. `before` are the residuals of the sample without the hypothesis.
std::vector<Decimal> fitted_numbers(const Residuals& residuals, const Range& range,
                                    const std::vector<Residual>& before);

}  // namespace ttspin::detail
