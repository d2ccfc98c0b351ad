#include "formats/gnuplot.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <memory>
#include <system_error>

namespace ttspin::detail {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// A file without a name, which cannot be left behind.
std::unique_ptr<std::FILE, CloseFile> scratch_file(std::string_view content) {
  std::unique_ptr<std::FILE, CloseFile> file(std::tmpfile());
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
  }
  return file;
}

}  // namespace

std::string plot_style(int width, int height) {
  return fmt::format(
      "set encoding utf8\n"
      "set terminal svg size {},{} dynamic font 'sans-serif,14' background 'white'\n"
      "set grid linecolor '#dddddd' dashtype solid\n"
      "set linetype 1 linecolor '#d55e00' linewidth 2\n"
      "set linetype 2 linecolor '#0072b2' linewidth 2\n"
      "set linetype 3 linecolor '#009e73' linewidth 2\n"
      "set linetype 4 linecolor '#8e44ad' linewidth 2\n",
      width, height);
}

std::optional<std::string> draw(std::string_view script) {
  const auto input = scratch_file(script);
  const auto picture = scratch_file("");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(picture.get()), STDOUT_FILENO);
  std::string program = "gnuplot";
  std::string no_start_up_files = "-d";
  const std::array<char*, 3> arguments = {program.data(), no_start_up_files.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) return std::nullopt;
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start gnuplot");

  int status = 0;
  const bool succeeded = waitpid(child, &status, 0) == child && status == 0;
  std::string svg(std::max<off_t>(lseek(fileno(picture.get()), 0, SEEK_END), 0), '\0');
  const bool is_read = pread(fileno(picture.get()), svg.data(), svg.size(), 0) == std::ssize(svg);
  if (!succeeded || !is_read || svg.find("</svg>") == std::string::npos) {
    throw std::runtime_error("gnuplot failed to draw a picture");
  }
  return svg;
}

std::string drawn(std::string_view script) {
  if (auto picture = draw(script)) return std::move(*picture);
  throw std::runtime_error("there is no plot: " + std::string(gnuplot_missing));
}

}  // namespace ttspin::detail
