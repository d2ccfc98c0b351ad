#include "cli/output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <memory>

namespace ttspin::cli {
namespace {

constexpr std::string_view erase_line = "\r\033[K";

class Line {
 public:
  explicit Line(std::string what) : what_(std::move(what)) {}
  ~Line() {
    if (!shown_.empty()) std::cerr << erase_line;
  }
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  /// Without a total it shows the count.
  void show(std::size_t done, std::size_t total) {
    const std::size_t permille = total == 0 ? 0 : 1000 * done / total;
    const std::string text =
        total == 0 ? std::to_string(done) : fmt::format("{}.{} %", permille / 10, permille % 10);
    if (text != shown_) std::cerr << fmt::format("{}{}: {}", erase_line, what_, shown_ = text);
  }

 private:
  std::string what_;
  std::string shown_;
};

}  // namespace

detail::ProgressReport progress_line(std::string what) {
  if (isatty(STDERR_FILENO) == 0) return {};
  return [line = std::make_shared<Line>(std::move(what))](std::size_t done, std::size_t total) {
    line->show(done, total);
  };
}

}  // namespace ttspin::cli
