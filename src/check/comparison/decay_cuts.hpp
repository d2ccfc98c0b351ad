// Cuts on the decay products: how they show in a sample, and what they leave of a decay.
// A decay's mirror image has all momenta reversed in the top's rest frame. Only the spin makes
// one of the two more likely than the other, so a cut shows in the images that it would remove.
#pragma once

#include "check/comparison/value_map.hpp"
#include "check/readers/event_sample.hpp"

namespace ttspin::detail {

bool mirror_image_passes(const Top& top, const std::vector<DecayCut>& cuts);

/// The edges of the sample beyond which many mirror images lie.
std::vector<DecayCut> cuts_seen_in(const EventStore<TopPair>& pairs);

/// As "pT > 20 GeV for charged leptons".
std::string text_of(const std::vector<DecayCut>& cuts);

}  // namespace ttspin::detail
