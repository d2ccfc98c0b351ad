// From a judgement to the report that users see.
#pragma once

#include "check/verdict/column_verdict.hpp"
#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

/// All but the explanations. The columns come in the judgement's order, and failed inputs last.
/// Unless a column disagrees, and so needs explaining, the marks of the rows move into the report.
CheckReport report_of(Judgement& judgement, const CheckSettings& settings);

// What a reader should know about how a sample of events was taken.

/// What the spins were measured from.
std::string method_of(const EventVerdict& verdict);

std::vector<std::string> notes_on(const EventSample& sample, const EventVerdict& verdict,
                                  const CheckSettings& settings);

/// On all that a file holds and that was not used. It must have been read to its end.
std::vector<std::string> leftovers_of(const EventReader& reader, const EventSettings& settings);

}  // namespace ttspin::detail
