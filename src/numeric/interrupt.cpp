#include "ttspin/numeric/interrupt.hpp"

#include <utility>

namespace ttspin {
namespace {

thread_local const std::function<void()>* current_check = nullptr;

}  // namespace

InterruptCheck::InterruptCheck(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(current_check, &check_)) {}

InterruptCheck::~InterruptCheck() { current_check = outer_; }

void detail::poll_interrupt() {
  if (current_check != nullptr) (*current_check)();
}

}  // namespace ttspin
