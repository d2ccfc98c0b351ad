#pragma once

namespace ttspin::detail {

/// Their value less ours, in double.
struct Residual {
  double difference = 0;
  /// One standard deviation, or for a value without an error all that is allowed for.
  double unit = 1;
  /// The same if the printed inputs are exact.
  double tight_unit = 1;
  bool is_pull = true;
};

}  // namespace ttspin::detail
