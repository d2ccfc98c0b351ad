#include "formats/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>

namespace ttspin::detail {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

/// Stops early on an endless line, such as that of /dev/zero.
std::string read_bytes(std::istream& in) {
  std::string bytes;
  std::vector<char> chunk(1 << 16);
  std::size_t line_start = 0;
  while (in.read(chunk.data(), std::ssize(chunk)) || in.gcount() > 0) {
    const std::string_view fresh(chunk.data(), in.gcount());
    const std::size_t line_end = fresh.find_last_of("\r\n");
    if (line_end != std::string_view::npos) line_start = bytes.size() + line_end;
    bytes += fresh;
    // UTF-16 needs two bytes for a character.
    if (bytes.size() - line_start > 2 * longest_line) {
      throw error_at_line(std::ranges::count(bytes, '\n'), "longer than the limit of 2 MiB");
    }
  }
  if (in.bad()) throw std::domain_error("cannot be read");
  return bytes;
}

/// Null for anything that needs no conversion. Plain letters in UTF-16 have a zero byte.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\xff\xfe"))
    return bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes[0] != 0 && bytes[1] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[1] != 0 ? "UTF-16BE" : nullptr;
}

std::string to_utf8(std::string bytes) {
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) return bytes;
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
  }
  text.resize(text.size() - to_left);
  if (from_left > 0)
    throw error_at_line(std::ranges::count(text, '\n'), std::string("broken ") + encoding);
  return text;
}

std::string with_plain_punctuation(std::string_view line) {
  constexpr auto replacements =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"\u2212", "-"},
                                                                    {"\u2013", "-"},
                                                                    {"\u00a0", " "},
                                                                    {"\u202f", " "},
                                                                    {"\u2009", " "},
                                                                    {"\u201c", "\""},
                                                                    {"\u201d", "\""},
                                                                    {"\u200b", ""},
                                                                    {utf8_mark, ""},
                                                                    {"\x1a", ""}});
  std::string plain;
  plain.reserve(line.size());
  while (!line.empty()) {
    const auto* found = line[0] >= ' ' && line[0] <= '~'
                            ? replacements.end()
                            : std::ranges::find_if(replacements, [&](const auto& r) {
                                return line.starts_with(r.first);
                              });
    const bool is_special = found != replacements.end();
    plain += is_special ? found->second : line.substr(0, 1);
    line.remove_prefix(is_special ? found->first.size() : 1);
  }
  return plain;
}

}  // namespace

std::vector<std::string> read_lines(std::istream& in) {
  const std::string text = to_utf8(read_bytes(in));
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const auto is_break = [](char c) { return c == '\n' || c == '\r'; };
    const std::string_view rest = std::string_view(text).substr(start);
    const std::string_view line(rest.begin(), std::ranges::find_if(rest, is_break));
    if (line.size() > longest_line)
      throw error_at_line(lines.size(), "longer than the limit of 2 MiB");
    if (line.find('\0') != std::string_view::npos) {
      throw error_at_line(lines.size(), "a zero byte: this is not a text file");
    }
    lines.push_back(with_plain_punctuation(line));
    start += line.size() + (rest.substr(line.size()).starts_with("\r\n") ? 2 : 1);
  }
  return lines;
}

std::vector<std::string> read_lines(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw std::domain_error("is a directory");
  std::ifstream in(path, std::ios::binary);
  if (!in) throw std::domain_error(std::generic_category().message(errno));
  return read_lines(in);
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\f");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\f") + 1 - first);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    words.emplace_back(text.substr(0, text.find_first_of(" \t")));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::domain_error error_at_line(std::size_t index, const std::string& cause) {
  return std::domain_error("line " + std::to_string(index + 1) + ": " + cause);
}

}  // namespace ttspin::detail
