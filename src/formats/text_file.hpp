// Text as people's machines save it.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <functional>
#include <istream>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ttspin::detail {

// Bytes on their way from a file to lines of text.

/// Fills the start of the buffer and returns how far; 0 only at the end. Throws std::domain_error.
using ByteSource = std::function<std::size_t(std::span<char>)>;

ByteSource file_bytes(const std::string& path);
/// The same, with "-" for standard input.
ByteSource named_bytes(const std::string& path);
/// The stream must outlive the source.
ByteSource stream_bytes(std::istream& in);

/// Unpacks gzip and turns UTF-16 and UTF-32 into UTF-8, as the first bytes show.
ByteSource decoded(ByteSource source);

/// A nameless file in TMPDIR, or else in /tmp; null if there can be none. The caller closes it.
std::FILE* temporary_file();

/// Writing beyond this would end the process with a signal.
std::size_t largest_file_size();

/// What a search in a text gives if it finds nothing.
inline constexpr std::size_t no_match = std::string_view::npos;

/// Enough for 70 values of 10 000 digits, twice over.
inline constexpr std::size_t longest_line = 2 << 20;

/// The lines of UTF-8 or UTF-16 text, plain or gzipped, with or without a byte-order mark and with
/// any line ending, in constant memory. Typographic minus signs and spaces become plain ones.
/// Throws std::domain_error for what is not text, as soon as it shows.
class LineReader {
 public:
  explicit LineReader(ByteSource source) : source_(decoded(std::move(source))) {}

  /// Valid until the next call; nothing at the end.
  std::optional<std::string_view> next();
  /// Of the line that next() gave last, counted from 0.
  [[nodiscard]] std::size_t index() const { return count_ - 1; }

 private:
  /// Returns whether there was more.
  bool refill();

  ByteSource source_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t count_ = 0;
  bool is_exhausted_ = false;
  bool follows_return_ = false;
  std::string plain_;
};

inline bool contains(std::string_view text, char c) { return text.find(c) != no_match; }
inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != no_match;
}
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);
bool has_digit(std::string_view text);
/// False beyond either end.
inline bool has_digit_at(std::string_view text, std::size_t place) {
  return place < text.size() && text[place] >= '0' && text[place] <= '9';
}
bool has_letter(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
std::string replaced_all(std::string text, std::initializer_list<std::string_view> from,
                         std::string_view to);
inline std::string with_underscores(std::string_view name) { return replaced(name, "-", "_"); }
std::string without(std::string_view characters, std::string_view text);
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
/// The runs of characters between spaces and tabs.
std::vector<std::string> words_of(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// With commas between them, and beyond `most` only their number.
std::string listed(std::vector<std::string> items, std::size_t most);

/// The number of names if it is not among them.
template <std::ranges::random_access_range Names>
std::size_t index_of(std::string_view name, const Names& names) {
  return std::ranges::find(names, name) - names.begin();
}

template <class Value>
concept Formattable = fmt::is_formattable<const Value&>::value;

template <Formattable... Values>
std::domain_error refusal(fmt::format_string<const Values&...> cause, const Values&... values) {
  return std::domain_error(fmt::format(cause, values...));
}

/// An error at line number `index` + 1.
std::domain_error error_at_line(std::size_t index, const std::string& cause);
template <Formattable First, Formattable... Rest>
std::domain_error error_at_line(std::size_t index,
                                fmt::format_string<const First&, const Rest&...> cause,
                                const First& first, const Rest&... rest) {
  return error_at_line(index, fmt::format(cause, first, rest...));
}
/// `limit` is `most` in words, with what is counted.
inline void require_at_most(std::size_t count, std::size_t most, std::size_t index,
                            const char* limit) {
  if (count > most) throw error_at_line(index, "more than the limit of {}", limit);
}
/// Calls read(), and names the line in any error.
template <std::invocable Read>
auto at_line(std::size_t index, Read read) try {
  return read();
} catch (const std::domain_error& error) {
  throw error_at_line(index, error.what());
}
/// Calls read(), and names the subject in any error.
template <std::invocable Read>
auto about(std::string_view subject, Read read) try {
  return read();
} catch (const std::domain_error& error) {
  throw refusal("{}: {}", subject, error.what());
}
/// The error, with the name of the file or of standard input before it.
std::domain_error error_in_file(const std::string& path, const std::domain_error& error);

}  // namespace ttspin::detail
