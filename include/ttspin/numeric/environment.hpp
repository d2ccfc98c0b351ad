#pragma once

#include <cfenv>

namespace ttspin {

/// Until the end of the scope this thread rounds to nearest, keeps subnormal numbers and traps
/// nothing, which ttspin's arithmetic assumes. Queries and the C interface do this by themselves.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() noexcept;
  ~DefaultFloatingPoint();
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  bool is_changed_;
  std::fenv_t hosts_;
};

}  // namespace ttspin
