// Events that a program holds in arrays.
#pragma once

#include "check/readers/top_pair.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

// Both throw std::domain_error, which names the array and the place.

/// The number of events, which all arrays must fit.
std::size_t event_count(const EventArrays& arrays);
TopPair top_pair_at(const EventArrays& arrays, std::size_t index);

}  // namespace ttspin::detail
