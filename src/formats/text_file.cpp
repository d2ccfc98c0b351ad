#include "formats/text_file.hpp"

#include <utility>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin::detail {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

bool is_printable_ascii(char c) { return static_cast<unsigned char>(c - ' ') <= '~' - ' '; }

std::string with_plain_punctuation(std::string line) {
  line = replaced_all(std::move(line), {"\u2212", "\u2013"}, "-");
  line = replaced_all(std::move(line), {"\u00a0", "\u202f", "\u2009"}, " ");
  line = replaced_all(std::move(line), {"\u201c", "\u201d"}, "\"");
  return replaced_all(std::move(line), {"\u200b", utf8_mark, "\x1a"}, "");
}

std::string with_alphabet_moved(std::string_view text, char from, char to) {
  std::string moved(text);
  for (char& c : moved) {
    if (c >= from && c <= from + ('z' - 'a')) c = static_cast<char>(c - from + to);
  }
  return moved;
}

}  // namespace

bool LineReader::refill() {
  constexpr std::size_t chunk = 1 << 16;
  if (is_exhausted_) return false;
  buffer_.erase(0, std::exchange(start_, 0));
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + chunk);
  buffer_.resize(kept + at_line(count_, [&] { return source_(std::span(buffer_).subspan(kept)); }));
  is_exhausted_ = buffer_.size() == kept;
  return !is_exhausted_;
}

std::optional<std::string_view> LineReader::next() {
  std::size_t length = 0;
  const auto has_more = [&] { return start_ + length < buffer_.size() || refill(); };
  if (has_more() && std::exchange(follows_return_, false) && buffer_[start_] == '\n') ++start_;
  if (!has_more()) return std::nullopt;
  bool is_plain = true;
  do {
    const std::string_view rest = std::string_view(buffer_).substr(start_);
    length = std::find_if_not(rest.begin() + length, rest.end(), is_printable_ascii) - rest.begin();
    if (length > longest_line) throw error_at_line(count_, "longer than the limit of 2 MiB");
    if (length == rest.size()) continue;
    if (rest[length] == '\n' || rest[length] == '\r') break;
    is_plain = rest[length++] == '\t' && is_plain;
  } while (has_more());
  const std::string_view line = std::string_view(buffer_).substr(start_, length);
  start_ += length;
  if (start_ < buffer_.size()) follows_return_ = buffer_[start_++] == '\r';
  ++count_;
  if (is_plain) return line;
  if (contains(line, '\0')) throw error_at_line(index(), "a zero byte: this is not a text file");
  return plain_ = with_plain_punctuation(std::string(line));
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return index_of(word, words) < words.size();
}

bool has_digit(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

bool has_letter(std::string_view text) {
  return std::ranges::any_of(lower_case(text), [](char c) { return c >= 'a' && c <= 'z'; });
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\f");
  if (first == no_match) return {};
  return text.substr(first, text.find_last_not_of(" \t\f") + 1 - first);
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(from)) != no_match; text.remove_prefix(at + from.size()))
    result.append(text.substr(0, at)).append(to);
  return result.append(text);
}

std::string replaced_all(std::string text, std::initializer_list<std::string_view> from,
                         std::string_view to) {
  for (const std::string_view part : from) {
    if (contains(text, part)) text = replaced(text, part, to);
  }
  return text;
}

std::string without(std::string_view characters, std::string_view text) {
  std::string rest(text);
  std::erase_if(rest, [&](char c) { return contains(characters, c); });
  return rest;
}

std::string lower_case(std::string_view text) { return with_alphabet_moved(text, 'A', 'a'); }
std::string upper_case(std::string_view text) { return with_alphabet_moved(text, 'a', 'A'); }

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    words.emplace_back(text.substr(0, text.find_first_of(" \t")));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
    parts.emplace_back(text.substr(start, text.find(separator, start) - start));
  return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(&part == parts.data() ? "" : separator) += part;
  return text;
}

std::string listed(std::vector<std::string> items, std::size_t most) {
  const std::size_t more = items.size() - std::min(items.size(), most);
  items.resize(items.size() - more);
  return joined(items, ", ") + (more == 0 ? "" : " and " + std::to_string(more) + " more");
}

std::domain_error error_at_line(std::size_t index, const std::string& cause) {
  return refusal("line {}: {}", index + 1, cause);
}

std::domain_error error_in_file(const std::string& path, const std::domain_error& error) {
  return refusal("{}: {}", path == "-" ? "standard input" : detail::quoted(path), error.what());
}

}  // namespace ttspin::detail
