#include "cli/parallel.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <unistd.h>

#include <atomic>
#include <exception>
#include <iostream>

namespace ttspin::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

/// Exceptions must not leave a thread, so a job's error becomes its finish.
Finish caught(const std::function<Finish(std::size_t)>& job, std::size_t index) noexcept {
  try {
    return job(index);
  } catch (...) {
    return [error = std::current_exception()] { std::rethrow_exception(error); };
  }
}

}  // namespace

Progress::Progress(std::string what)
    : what_(std::move(what)), is_terminal_(!what_.empty() && isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (shown_permille_ >= 0) std::cerr << erase_line;
}

void Progress::show(std::size_t done, std::size_t total) {
  const auto permille = static_cast<int>(1000 * done / total);
  if (!is_terminal_ || permille == shown_permille_) return;
  shown_permille_ = permille;
  std::cerr << fmt::format("{}{}: {:.1f} %", erase_line, what_, permille / 10.0);
}

void run_in_order(const std::string& what, std::size_t count, int threads,
                  const std::function<Finish(std::size_t)>& job) {
  // An OpenMP loop cannot be left early, so a long one goes in stretches.
  constexpr std::size_t stretch = 1 << 12;
  Progress progress(what);
  std::exception_ptr error;
  std::atomic<bool> failed = false;
  for (std::size_t first = 0; first < count && !failed; first += stretch) {
    const std::size_t end = std::min(count, first + stretch);
#pragma omp parallel for ordered schedule(dynamic) \
    num_threads(threads > 0 ? threads : omp_get_max_threads())
    for (std::size_t index = first; index < end; ++index) {
      const Finish finish = failed ? Finish() : caught(job, index);
#pragma omp ordered
      if (!failed) {
        try {
          if (finish) finish();
          progress.show(index + 1, count);
        } catch (...) {
          error = std::current_exception();
          failed = true;
        }
      }
    }
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace ttspin::cli
