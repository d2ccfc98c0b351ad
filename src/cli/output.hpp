#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/parallel.hpp"

namespace ttspin::cli {

/// Standard output, or a file that appears whole at commit() and not at all otherwise.
/// Links are followed; devices, pipes and files that are already open are written in place.
/// Every failure to write throws.
class Output {
 public:
  explicit Output(const std::optional<std::string>& path = std::nullopt);
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  void write(std::string_view text);
  /// After writing this last part.
  void commit(std::string_view text = {});

 private:
  [[noreturn]] void fail() const;

  std::string name_ = "standard output";
  int descriptor_;
  std::filesystem::path target_;
  std::string temporary_;
};

void write_whole(const std::optional<std::string>& path, std::string_view text);

/// The file of --plot, if there is one. It is opened at once, so that a bad name costs no work.
std::optional<Output> open_plot(const std::optional<std::string>& path);

/// Creates the directory that --out names, which is required.
std::filesystem::path output_directory(const std::optional<std::string>& path);

/// A line on stderr that rewrites itself, if stderr is a terminal. It goes with its last copy.
detail::ProgressReport progress_line(std::string what);

}  // namespace ttspin::cli
