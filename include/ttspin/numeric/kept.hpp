#pragma once

#include <atomic>
#include <concepts>
#include <memory>

#include "ttspin/numeric/standard.hpp"

namespace ttspin::detail {

/// A value that a const member makes when it is first needed. Threads that come at once may each
/// make it, and all then use the first. A copy starts empty. Value may be incomplete.
template <class Value>
class Kept {
 public:
  Kept() = default;
  Kept(const Kept& /*other*/) noexcept {}
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it only forgets
  Kept& operator=(const Kept& /*other*/) noexcept {
    delete owner_.exchange(nullptr);
    return *this;
  }
  ~Kept() { delete owner_.load(); }

  /// Null if `make` returns null.
  template <std::invocable Make>
  const Value* get(const Make& make) const {
    Owner* first = owner_.load();
    if (first != nullptr) return first->get();
    auto made = std::make_unique<Owner>(make());
    return (owner_.compare_exchange_strong(first, made.get()) ? made.release() : first)->get();
  }

 private:
  using Owner = std::shared_ptr<const Value>;

  mutable std::atomic<Owner*> owner_ = nullptr;
};

}  // namespace ttspin::detail
