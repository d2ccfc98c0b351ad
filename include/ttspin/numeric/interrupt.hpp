#pragma once

#include <functional>

#include "ttspin/numeric/standard.hpp"

namespace ttspin {

/// Until the end of the scope, long calculations on this thread call `check` every now and then.
/// What it throws ends the calculation and reaches the caller.
class InterruptCheck {
 public:
  explicit InterruptCheck(std::function<void()> check);
  ~InterruptCheck();
  InterruptCheck(const InterruptCheck&) = delete;
  InterruptCheck& operator=(const InterruptCheck&) = delete;

 private:
  std::function<void()> check_;
  const std::function<void()>* outer_;
};

namespace detail {

void poll_interrupt();

}  // namespace detail
}  // namespace ttspin
