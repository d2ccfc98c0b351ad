#include "formats/temporary_file.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <limits>
#include <string>

namespace ttspin::detail {

std::FILE* temporary_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      std::string(folder == nullptr || *folder == 0 ? "/tmp" : folder) + "/ttspin-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) return nullptr;
  unlink(path.c_str());
  std::FILE* file = fdopen(descriptor, "w+b");
  if (file == nullptr) close(descriptor);
  return file;
}

std::size_t largest_file_size() {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
             ? limit.rlim_cur
             : std::numeric_limits<std::size_t>::max();
}

}  // namespace ttspin::detail
