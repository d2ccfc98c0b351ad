// The judge of events against seeded samples. docs/events.md has the rates of a long run.
#pragma once

#include <cstdint>

namespace ttspin::test {

/// Judges so many right samples, and one with a fault for every twenty. Prints the rates, and
/// returns whether all targets are met.
bool judges_events_well(std::uint64_t count, std::uint64_t first_seed);

/// For each fault, how many of so many samples fail.
void print_power(int samples, int events);

}  // namespace ttspin::test
