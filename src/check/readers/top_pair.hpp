// From an event's record to the directions that measure the two spins.
#pragma once

#include <optional>
#include <string_view>

#include "amplitudes/vector3.hpp"
#include "formats/les_houches.hpp"

namespace ttspin::detail {

struct TopPair {
  double weight = 0;
  /// Of the tops and of any partons beside them.
  double sqrt_s = 0;
  double cos_theta = 0;
  /// The mean of both.
  double mass = 0;
  bool has_partons = false;
  /// Whether the file's frame is not their rest frame.
  bool is_boosted = false;
  /// Of the charged lepton or the down-type quark in its top's rest frame, along (t, n, l).
  std::array<std::optional<Vector3<double>>, 2> analysers;
  /// As recorded.
  std::array<double, 2> helicities{};
};

/// Returns why the event cannot be used, or nothing.
std::string_view find_top_pair(const Event& event, TopPair& pair);

}  // namespace ttspin::detail
