#include "formats/text_file.hpp"

#include <iconv.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <limits>
#include <memory>
#include <system_error>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t chunk_size = 1 << 16;

[[noreturn]] void refuse_for_errno() {
  throw std::domain_error(errno == EISDIR ? "is a directory"
                                          : std::generic_category().message(errno));
}

std::size_t read_from(int descriptor, std::span<char> buffer) {
  for (;;) {
    poll_interrupt();
    const ssize_t count = read(descriptor, buffer.data(), buffer.size());
    if (count >= 0) return count;
    if (errno != EINTR) refuse_for_errno();
  }
}

class Gunzip {
 public:
  explicit Gunzip(ByteSource source) : source_(std::move(source)) {
    constexpr int expect_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + expect_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() { inflateEnd(&stream_); }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;

  std::size_t operator()(std::span<char> buffer) {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = buffer.size();
    while (stream_.avail_out == buffer.size()) {
      if (stream_.avail_in == 0) {
        stream_.next_in = reinterpret_cast<Bytef*>(packed_.data());
        stream_.avail_in = source_(packed_);
      }
      if (is_between_members_ && stream_.avail_in == 0) return 0;
      // Tapes and some grid storage pad a file with zeros.
      if (is_between_members_ && *stream_.next_in == 0) {
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END)
        throw refusal("the gzip data are {}", status == Z_BUF_ERROR ? "cut off" : "damaged");
      // Joined gzip files are one file.
      is_between_members_ = status == Z_STREAM_END;
      if (is_between_members_) inflateReset(&stream_);
    }
    return buffer.size() - stream_.avail_out;
  }

 private:
  ByteSource source_;
  z_stream stream_{};
  std::vector<char> packed_ = std::vector<char>(chunk_size);
  bool is_between_members_ = false;
};

ByteSource transcoded(const ByteSource& source, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    throw refusal("this system cannot convert {}", encoding);
  const std::shared_ptr<void> converter(opened, iconv_close);
  std::vector<char> waiting(chunk_size);
  return [=, count = std::size_t{0}](std::span<char> buffer) mutable -> std::size_t {
    for (;;) {
      char* from = waiting.data();
      char* to = buffer.data();
      std::size_t room = buffer.size();
      errno = 0;
      iconv(converter.get(), &from, &count, &to, &room);
      const bool is_broken = errno == EILSEQ;
      std::copy_n(from, count, waiting.data());
      if (room < buffer.size()) return buffer.size() - room;
      const std::size_t fresh = is_broken ? 0 : source(std::span(waiting).subspan(count));
      if (fresh == 0 && count > 0) throw refusal("broken {}", encoding);
      if (fresh == 0) return 0;
      count += fresh;
    }
  };
}

/// The first bytes, which the source will still give.
std::string peek(ByteSource& source) {
  std::array<char, 6> first{};
  std::size_t size = 0;
  for (std::size_t count = 1; count > 0 && size < first.size(); size += count)
    count = source(std::span(first).subspan(size));
  std::string start(first.data(), size);
  source = [start, has_more = size == first.size(),
            rest = std::move(source)](std::span<char> buffer) mutable -> std::size_t {
    if (start.empty()) return has_more ? rest(buffer) : 0;
    const std::size_t count = start.copy(buffer.data(), buffer.size());
    start.erase(0, count);
    return count;
  };
  return start;
}

void refuse_other_packing(std::string_view start) {
  constexpr auto signatures = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"BZh9", "packed with bzip2"},
       {"\xfd\x37zXZ", "packed with xz"},
       {"\x28\xb5\x2f\xfd", "packed with zstd"},
       {"PK\x03\x04", "a zip archive or a spreadsheet"}});
  for (const auto& [signature, what] : signatures) {
    if (start.starts_with(signature))
      throw refusal("this is not a text file but {}; only plain and gzipped text is read", what);
  }
}

/// Null for anything that needs no conversion. Plain letters in UTF-16 have a zero byte.
const char* wide_encoding(std::string_view start) {
  if (start.size() < 4) return nullptr;
  if (start.starts_with("\xff\xfe"))
    return start[2] == 0 && start[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (start.starts_with("\xfe\xff")) return "UTF-16BE";
  if (start[0] != 0 && start[1] == 0) return "UTF-16LE";
  return start[0] == 0 && start[1] != 0 ? "UTF-16BE" : nullptr;
}

}  // namespace

ByteSource file_bytes(const std::string& path) {
  std::FILE* opened = std::fopen(path.c_str(), "re");
  if (opened == nullptr) refuse_for_errno();
  const std::shared_ptr<std::FILE> file(opened, std::fclose);
  return [file](std::span<char> buffer) { return read_from(fileno(file.get()), buffer); };
}

ByteSource named_bytes(const std::string& path) {
  if (path != "-") return file_bytes(path);
  return [](std::span<char> buffer) { return read_from(STDIN_FILENO, buffer); };
}

ByteSource stream_bytes(std::istream& in) {
  return [&in](std::span<char> buffer) -> std::size_t {
    if (in.read(buffer.data(), std::ssize(buffer)).bad()) throw std::domain_error("cannot be read");
    return in.gcount();
  };
}

ByteSource decoded(ByteSource source) {
  std::string start = peek(source);
  if (start.starts_with("\x1f\x8b")) {
    // std::function needs something that it can copy.
    source = std::bind_front(&Gunzip::operator(), std::make_shared<Gunzip>(std::move(source)));
    start = peek(source);
  }
  refuse_other_packing(start);
  const char* encoding = wide_encoding(start);
  return encoding == nullptr ? source : transcoded(source, encoding);
}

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
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_FSIZE, &limit);
  return std::min<rlim_t>(limit.rlim_cur, std::numeric_limits<std::size_t>::max());
}

}  // namespace ttspin::detail
