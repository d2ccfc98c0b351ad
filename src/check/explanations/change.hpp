// What a hypothesis supposes.
#pragma once

#include "check/comparison/value_map.hpp"
#include "ttspin/query/query.hpp"

namespace ttspin::detail {

struct Change {
  /// Beside the user's own. A `rename` joins theirs.
  Options options{};
  ValueMap map{};

  bool operator==(const Change&) const = default;
};

}  // namespace ttspin::detail
