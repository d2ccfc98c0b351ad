// From a judgement to the report that users see.
#pragma once

#include "check/comparison/limits.hpp"
#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// All but the explanations. The columns come in the judgement's order, and failed inputs last.
/// Unless a column disagrees, and so needs explaining, the marks of the rows move into the report.
CheckReport report_of(Judgement& judgement, const CheckSettings& settings);

}  // namespace ttspin::detail
