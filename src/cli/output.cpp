#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <charconv>
#include <csignal>
#include <iostream>
#include <memory>
#include <system_error>
#include <tuple>

#include "formats/text_file.hpp"
#include "ttspin/numeric/decimal.hpp"

namespace ttspin::cli {
namespace {

namespace fs = std::filesystem;

/// One file is written at a time.
std::atomic<const char*> unfinished_file = nullptr;

extern "C" void remove_unfinished_file(int signal) {
  if (const char* path = unfinished_file.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void clean_up_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // Under nohup a hang-up must stay ignored.
    if (std::signal(signal, remove_unfinished_file) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  // A limit on file sizes then shows as a failed write.
  std::signal(SIGXFSZ, SIG_IGN);
}

fs::path real_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::canonical(fs::absolute(path, ignored).parent_path(), ignored);
}

/// As /dev/fd/3 and /proc/self/fd/1 do.
bool names_a_descriptor(const fs::path& path) {
  const fs::path folder = real_folder(path);
  return folder == "/dev/fd" ||
         (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

/// Follows links, even to a file that does not exist yet, but not through a descriptor.
fs::path end_of_links(fs::path path) {
  constexpr int most_links = 64;
  std::error_code error;
  for (int i = 0; i < most_links && !names_a_descriptor(path); ++i) {
    const fs::path next = fs::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / next;
  }
  return path;
}

/// The descriptor of this process that the path names, or that already writes to the same file.
std::optional<int> open_descriptor_for(const fs::path& path, const struct stat* file) {
  if (names_a_descriptor(path) && real_folder(path) == real_folder("/dev/fd/0")) {
    const std::string number = path.filename();
    int descriptor = -1;
    std::from_chars(number.data(), number.data() + number.size(), descriptor);
    return descriptor;
  }
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat open_file {};
    if (file != nullptr && fstat(descriptor, &open_file) == 0 && open_file.st_dev == file->st_dev &&
        open_file.st_ino == file->st_ino) {
      return descriptor;
    }
  }
  return std::nullopt;
}

mode_t default_permissions() {
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

}  // namespace

Output::Output(const std::optional<std::string>& path) : descriptor_(STDOUT_FILENO) {
  if (!path || *path == "-") return;
  name_ = detail::quoted(*path);
  if (path->empty()) throw std::domain_error("out = '': needs a file name");
  const fs::path end = end_of_links(*path);
  struct stat existing {};
  const bool exists = stat(path->c_str(), &existing) == 0;
  if (!exists && errno != ENOENT) fail();
  const auto shared = open_descriptor_for(end, exists ? &existing : nullptr);
  // A device, a pipe or another process's open file must not be replaced.
  if (shared || (exists && (!S_ISREG(existing.st_mode) || names_a_descriptor(end)))) {
    // Whoever opened it chose whether to append, and may write to it again.
    descriptor_ = shared ? fcntl(*shared, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                         : open(path->c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && access(path->c_str(), W_OK) != 0) fail();
  target_ = end;
  temporary_ = (target_.parent_path() / ".ttspin-XXXXXX").string();
  clean_up_on_signals();
  descriptor_ = mkostemp(temporary_.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail();
  unfinished_file = temporary_.c_str();
  // Only root can give a file away; for anyone else it stays theirs.
  if (exists) std::ignore = fchown(descriptor_, existing.st_uid, existing.st_gid);
  fchmod(descriptor_, exists ? existing.st_mode & ACCESSPERMS : default_permissions());
}

Output::~Output() {
  if (descriptor_ != STDOUT_FILENO) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  unfinished_file = nullptr;
}

void Output::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(written);
  }
}

void Output::commit(std::string_view text) {
  write(text);
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  unfinished_file = nullptr;
  temporary_.clear();
}

void Output::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + name_);
}

void write_whole(const std::optional<std::string>& path, std::string_view text) {
  Output(path).commit(text);
}

std::optional<Output> open_plot(const std::optional<std::string>& path) {
  if (!path) return std::nullopt;
  if (!detail::lower_case(*path).ends_with(".svg"))
    throw detail::refusal("plot = {}: the picture is SVG, so its name must end in .svg",
                          detail::quoted(*path));
  return std::optional<Output>(std::in_place, path);
}

fs::path output_directory(const std::optional<std::string>& path) {
  if (!path || path->empty()) throw std::domain_error("--out DIR is required");
  std::error_code error;
  fs::create_directories(*path, error);
  if (!error && access(path->c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) throw std::system_error(error, "cannot use the directory " + detail::quoted(*path));
  return *path;
}

detail::ProgressReport progress_line(std::string what) {
  static constexpr std::string_view erase_line = "\r\033[K";
  if (isatty(STDERR_FILENO) == 0) return {};
  const std::shared_ptr<std::string> shown(new std::string, [](const std::string* last) {
    if (!last->empty()) std::cerr << erase_line;
    delete last;
  });
  // Without a total it shows the count.
  return [shown, what = std::move(what)](std::size_t done, std::size_t total) {
    const std::size_t permille = total == 0 ? 0 : 1000 * done / total;
    const std::string text =
        total == 0 ? std::to_string(done) : fmt::format("{}.{} %", permille / 10, permille % 10);
    if (text != *shown) std::cerr << fmt::format("{}{}: {}", erase_line, what, *shown = text);
  };
}

}  // namespace ttspin::cli
