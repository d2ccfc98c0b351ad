#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace ttspin::cli {

/// A line on stderr that rewrites itself, if stderr is a terminal.
class Progress {
 public:
  explicit Progress(std::string what);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::size_t done, std::size_t total);

 private:
  std::string what_;
  bool is_terminal_;
  int shown_permille_ = -1;
};

/// What a job leaves to be done in order.
using Finish = std::function<void()>;

/// Runs job(0) to job(count - 1) on `threads` threads (0: all cores), and what each returns one at
/// a time and in order. Results and the first error are then the same for any number of threads.
/// `what` labels the progress line; empty shows none.
void run_in_order(const std::string& what, std::size_t count, int threads,
                  const std::function<Finish(std::size_t)>& job);

}  // namespace ttspin::cli
