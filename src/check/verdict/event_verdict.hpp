// From the comparisons of a sample of events to the evidence for the shared verdict.
#pragma once

#include "check/comparison/spin_tally.hpp"
#include "check/verdict/spin_tests.hpp"
#include "check/verdict/verdict.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

struct EventVerdict {
  /// In the frame of the helicities that fits best.
  SpinTally spins;
  DensityTally::Sums densities;
  /// Nothing if only <density> lines are judged.
  std::optional<SpinTests> tests{};
  /// That of the helicities' other frame, if it was tried.
  std::optional<double> other_p_value{};
  Skipped skipped{};
  std::size_t used = 0;
  Ruling ruling{};
};

/// The spins must be tallied with the helicities in the pair's frame. `separation` replaces their
/// own. Throws std::domain_error if the events are too few for any verdict.
EventVerdict verdict_on(const EventSample& sample, SpinTally spins,
                        const DensityTally::Sums& densities, const CheckSettings& settings,
                        std::optional<double> separation = {});

/// From the sums over a sample of events to the numbers that users see.
/// Fills in the entries, the markers, the bins, the tests, and what they show. The report must have
/// its false-alarm rate.
void add_estimates(const SpinTally& tally, const SpinTests& tests, EventReport& report);

}  // namespace ttspin::detail
