// All that was read from a sample of events, whatever the options of the prediction are.
#pragma once

#include <map>

#include "check/readers/event_store.hpp"
#include "check/readers/top_pair.hpp"
#include "formats/les_houches.hpp"

namespace ttspin::detail {

/// Some of a sample's events.
struct Portion {
  std::size_t count = 0;
  /// The sum of the weights' sizes.
  double weight = 0;

  void add(double own_weight) { *this += {1, std::abs(own_weight)}; }
  void operator+=(const Portion& other) {
    count += other.count;
    weight += other.weight;
  }
};

/// By the reason why they are not used.
using Skipped = std::map<std::string_view, Portion>;

inline constexpr std::string_view zero_weight = "the weight is zero";

/// The upper triangle of a density matrix, row by row.
using DensityTriangle = std::array<Complex<double>, 10>;

struct DensityClaim {
  TopPair pair;
  DensityTriangle values;
  PrintedDigits value_digits;
  PrintedDigits momentum_digits;
  /// The event's place in the sample, counted from 1.
  std::size_t number = 0;
};

struct EventSample {
  /// Of the first file; the others give the same inputs.
  EventHeader header;
  EventStore<TopPair> pairs;
  EventStore<DensityClaim> densities;
  Portion all;
  /// Those in which no top pair was found.
  Skipped skipped;
  /// How many <density> lines each reason keeps from being compared.
  std::map<std::string_view, std::size_t> unread_densities;
  /// If not, the entries are those along l, in whatever basis.
  bool starts_with_decay = true;
  /// Two files start with the same event, so the errors are too small.
  bool repeats_events = false;

  [[nodiscard]] bool can_be_read_again() const { return pairs.is_whole() && densities.is_whole(); }
};

/// Why the event's <density> cannot be compared, or nothing.
std::string_view density_obstacle(const Event& event, const TopPair& pair);

}  // namespace ttspin::detail
