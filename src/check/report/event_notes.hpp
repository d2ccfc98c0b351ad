// What a reader should know about how a sample of events was taken.
#pragma once

#include "check/verdict/event_verdict.hpp"

namespace ttspin::detail {

/// What the spins were measured from.
std::string method_of(const EventVerdict& verdict);

std::vector<std::string> notes_on(const EventSample& sample, const EventVerdict& verdict,
                                  const CheckSettings& settings);

/// On all that a file holds and that was not used. It must have been read to its end.
std::vector<std::string> leftovers_of(const EventReader& reader, const EventSettings& settings);

}  // namespace ttspin::detail
