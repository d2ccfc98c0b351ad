// What the deviations of one column show by themselves, where no change can be put to the test.
#pragma once

#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// Rows that deviate together, as from one seed. Empty if they do not.
std::string correlation_of(const JudgedColumn& column);

/// For a column that nothing explains: cancellation, single precision and the like. Empty if it
/// shows none of these.
std::string pattern_of(const JudgedTable& judged, std::size_t column, int min_digits);

}  // namespace ttspin::detail
