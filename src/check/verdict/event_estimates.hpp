// From the sums over a sample of events to the numbers that users see.
#pragma once

#include "check/verdict/spin_tests.hpp"

namespace ttspin::detail {

/// Fills in the entries, the markers, the bins, the tests, and what they show. The report must have
/// its false-alarm rate.
void add_estimates(const SpinTally& tally, const SpinTests& tests, EventReport& report);

}  // namespace ttspin::detail
