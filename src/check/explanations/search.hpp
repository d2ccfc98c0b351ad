// Tries every hypothesis in the same way, and words those that work.
#pragma once

#include "check/explanations/subject.hpp"

namespace ttspin::detail {

/// Those without a free number first, and then by the digits of that number.
std::vector<Explanation> explanations_of(Subject& subject);

/// For a subject that is one column of a table, which has no explanation as a whole.
std::vector<Explanation> local_explanations_of(Subject& subject, const std::string& column);

/// As one sentence.
std::string cause_from(const std::vector<Explanation>& explanations);

}  // namespace ttspin::detail
