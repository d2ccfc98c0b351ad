// The time of a user's function beside ttspin's.
#pragma once

#include <chrono>
#include <concepts>
#include <string>

#include "ttspin/numeric/standard.hpp"

namespace ttspin {

/// The mean time of one call in nanoseconds, over the same inputs; 0 if it was not measured.
struct CallTimes {
  double theirs = 0;
  double ours = 0;

  /// Such as "each call takes 1.2 us, and ttspin's 80 ns".
  [[nodiscard]] std::string text() const;
};

namespace detail {

/// Calls each index once. The first call may set things up, so it counts only if it is alone.
template <std::invocable<std::size_t> Call>
double time_for_each(std::size_t count, const Call& call) {
  const std::size_t first = count > 1 ? 1 : 0;
  if (first > 0) call(0);
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = first; i < count; ++i) call(i);
  const std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - start;
  return count == 0 ? 0 : elapsed.count() / static_cast<double>(count - first);
}

}  // namespace detail
}  // namespace ttspin
