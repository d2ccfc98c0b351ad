#include "formats/gnuplot.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <memory>
#include <system_error>
#include <vector>

#include "formats/text_file.hpp"
#include "ttspin/numeric/decimal.hpp"

namespace ttspin::detail {
namespace {

/// A file without a name, which cannot be left behind.
std::shared_ptr<std::FILE> scratch_file(std::string_view content) {
  std::shared_ptr<std::FILE> file;
  if (std::FILE* opened = temporary_file()) file.reset(opened, std::fclose);
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
  }
  return file;
}

std::string content_of(std::FILE* file) {
  std::string text(std::max<off_t>(lseek(fileno(file), 0, SEEK_END), 0), '\0');
  text.resize(std::max<ssize_t>(pread(fileno(file), text.data(), text.size(), 0), 0));
  return text;
}

/// The scripts are in UTF-8 with decimal points, whatever the user's locale is, or if there is
/// none.
std::vector<char*> environment_with(std::string& locale) {
  std::vector<char*> variables = {locale.data()};
  for (char** variable = environ; variable != nullptr && *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with("LC_ALL=")) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

/// Whether it is not known to have failed. A host that ignores SIGCHLD gets no status.
bool has_ended_well(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) != child) {
    if (errno != EINTR) return errno == ECHILD;
  }
  return status == 0;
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
  const std::array streams = {scratch_file(script), scratch_file(""), scratch_file("")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, fileno(streams.at(stream).get()), stream);
  std::string locale = "LC_ALL=C.UTF-8";
  std::string program = "gnuplot";
  std::string no_start_up_files = "-d";
  const std::array<char*, 3> arguments = {program.data(), no_start_up_files.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(),
                                 environment_with(locale).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) return std::nullopt;
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start gnuplot");

  const bool succeeded = has_ended_well(child);
  std::string svg = content_of(streams[STDOUT_FILENO].get());
  const std::string said = content_of(streams[STDERR_FILENO].get());
  // Without a status, the last message of a failure is all that tells it from a warning.
  const std::string last = said.substr(std::min(said.rfind("line "), said.size()));
  if (!succeeded || !contains(svg, "</svg>") || (!last.empty() && !contains(last, "warning"))) {
    throw std::runtime_error("gnuplot failed to draw a picture: " + detail::quoted(last));
  }
  return svg;
}

std::string drawn(std::string_view script) {
  if (auto picture = draw(script)) return std::move(*picture);
  throw std::runtime_error("there is no plot: " + std::string(gnuplot_missing));
}

}  // namespace ttspin::detail
