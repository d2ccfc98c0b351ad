// The way through for tables and points: read, compare, judge, explain, report.
#pragma once

#include "check/explanations/subject.hpp"

namespace ttspin::detail {

/// `claims` are what the reader gave for these settings.
CheckReport judge(Claims claims, const ClaimReader& reader, CheckSettings settings);

}  // namespace ttspin::detail
