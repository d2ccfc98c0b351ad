#pragma once

#include <cstddef>
#include <functional>

namespace ttspin::detail {

/// Hears of the steps done and of their number. It may be empty.
using ProgressReport = std::function<void(std::size_t, std::size_t)>;

/// What a job leaves to be done in order.
using Finish = std::function<void()>;

/// Runs job(0) to job(count - 1) on `threads` threads (0: all cores), and what each returns one at
/// a time and in order. Results and the first error are then the same for any number of threads.
void run_in_order(std::size_t count, int threads, const ProgressReport& progress,
                  const std::function<Finish(std::size_t)>& job);

}  // namespace ttspin::detail
