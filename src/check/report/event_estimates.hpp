// From the sums over a sample of events to the numbers that users see.
#pragma once

#include "check/comparison/spin_tally.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

/// Fills in the entries, the markers and the bins.
void add_estimates(const SpinTally& tally, EventReport& report);

}  // namespace ttspin::detail
