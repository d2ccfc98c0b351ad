#pragma once

#include "check/comparison/spin_tally.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

/// Bit 0: the top decays; bit 1: the antitop does.
using Decays = std::size_t;

/// What a mismatch is tried against: the usual slips with these beams, and then a grid.
std::vector<double> other_polarisations(const Setup<double>& setup);

/// Fills in the estimates, the chi^2 and any cause. Throws std::domain_error for too few events.
void judge_events(const SpinTally& tally, Decays decays, const Setup<double>& setup, Basis basis,
                  OptionStyle style, EventReport& report);

}  // namespace ttspin::detail
