// The prediction for a sample as smooth functions of the angle.
#pragma once

#include "check/comparison/spin_tally.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

/// First the distribution, and then these entries over the angles that the sample has.
std::vector<EventCurve> curves_of(const SpinTally& tally, const std::vector<long>& entries);

}  // namespace ttspin::detail
