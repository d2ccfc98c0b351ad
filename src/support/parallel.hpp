// Plain threads, so that the library asks no OpenMP of the programs that link it.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

/// Hears of the steps done and of their number. It may be empty.
using ProgressReport = std::function<void(std::size_t, std::size_t)>;

/// What a job leaves to be done in order.
using Finish = std::function<void()>;

inline std::size_t available_cores() {
  // Batch systems say with this variable how many cores a job may use.
  if (const char* limit = std::getenv("OMP_NUM_THREADS")) {
    if (const long count = std::strtol(limit, nullptr, 10); count > 0) return count;
  }
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// Exceptions must not leave a thread, so a job's error becomes its finish.
inline Finish finish_of(const std::function<Finish(std::size_t)>& job, std::size_t index) noexcept {
  try {
    poll_interrupt();
    return job(index);
  } catch (...) {
    return [error = std::current_exception()] { std::rethrow_exception(error); };
  }
}

/// Runs job(0) to job(count - 1) on `threads` threads (0: all cores), and what each returns one at
/// a time and in order. Results and the first error are then the same for any number of threads.
inline void run_in_order(std::size_t count, int threads, const ProgressReport& progress,
                         const std::function<Finish(std::size_t)>& job) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::condition_variable turn_changed;
  std::size_t turn = 0;
  std::exception_ptr error;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      const Finish finish = finish_of(job, index);
      std::unique_lock lock(mutex);
      turn_changed.wait(lock, [&] { return turn == index || error; });
      if (error) return;
      try {
        if (finish) finish();
        if (progress) progress(index + 1, count);
      } catch (...) {
        error = std::current_exception();
        next = count;
      }
      ++turn;
      turn_changed.notify_all();
    }
  };
  {
    std::vector<std::jthread> helpers;
    const std::size_t wanted = std::min(count, threads > 0 ? threads : available_cores());
    while (helpers.size() + 1 < wanted) helpers.emplace_back(work);
    work();
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace ttspin::detail
