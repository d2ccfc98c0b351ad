// Digits that were lost before the table was printed, and the options that allow for that.
#pragma once

#include "check/explanations/table_subject.hpp"

namespace ttspin::detail {

/// That the values were rounded or were floats, if they show it. If nothing else explains the
/// table, also what they merely admit, and that the inputs were rounded.
std::optional<Explanation> lost_digits(const ClaimReader& reader, const Judgement& judgement,
                                       const CheckSettings& settings, bool is_unexplained);

}  // namespace ttspin::detail
