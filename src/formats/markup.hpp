// The XML of event files. It is seldom well formed, so it is read line by line and not as a tree.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "formats/text_file.hpp"

namespace ttspin::detail {

/// Whether the text starts with this tag, which is given as "<event" or "</event".
inline bool is_tag(std::string_view text, std::string_view name) {
  return text.starts_with(name) && (text.size() == name.size() || text[name.size()] == '>' ||
                                    text[name.size()] == ' ' || text[name.size()] == '\t');
}

/// What follows the tag that the text starts with.
inline std::string_view after_tag(std::string_view text) {
  return trimmed(text.substr(std::min(text.find('>'), text.size() - 1) + 1));
}

/// Of the tag that the text starts with; empty if it has none of this name.
inline std::string_view attribute_of(std::string_view text, std::string_view name) {
  const std::string_view tag = text.substr(0, text.find('>'));
  for (std::size_t at = tag.find(name, 1); at != no_match; at = tag.find(name, at + 1)) {
    std::string_view rest = trimmed(tag.substr(at + name.size()));
    if ((tag[at - 1] != ' ' && tag[at - 1] != '\t') || !rest.starts_with('=')) continue;
    rest = trimmed(rest.substr(1));
    if (rest.starts_with('"') || rest.starts_with('\''))
      return trimmed(rest.substr(1, rest.find(rest[0], 1) - 1));
    return rest.substr(0, rest.find(' '));
  }
  return {};
}

/// The lines that are not empty once their comments are taken out.
class MarkupLines {
 public:
  explicit MarkupLines(ByteSource source) : lines_(std::move(source)) {}

  /// Valid until the next call; nothing at the end. Throws if the text ends inside a comment.
  std::optional<std::string_view> next() {
    if (!pending_.empty()) return std::exchange(pending_, {});
    while (const auto whole = lines_.next()) {
      const bool is_plain = !comment_ && !is_in_cdata_ && whole->find("<!") == no_match;
      const std::string_view line = is_plain ? *whole : without_comments(*whole);
      const auto* start = std::ranges::find_if(line, [](char c) { return c != ' ' && c != '\t'; });
      if (start != line.end()) return std::string_view(start, line.end());
    }
    if (comment_) throw error_at_line(*comment_, "the comment that starts here has no end, -->");
    return std::nullopt;
  }
  /// Makes next() give this first. It must be a part of the last line.
  void put_back(std::string_view rest) { pending_ = rest; }
  [[nodiscard]] std::size_t index() const { return lines_.index(); }

  /// Hears each line of a comment.
  std::function<void(std::string_view)> on_comment;

 private:
  std::string_view without_comments(std::string_view line) {
    const auto take_until = [&](std::size_t end, std::size_t dropped) {
      const std::string_view part = line.substr(0, end);
      line.remove_prefix(end == no_match ? line.size() : end + dropped);
      return part;
    };
    kept_.clear();
    while (!line.empty()) {
      if (comment_) {
        const std::size_t end = line.find("-->");
        const std::string_view comment = take_until(end, 3);
        if (on_comment) on_comment(comment);
        if (end != no_match) comment_.reset();
      } else if (is_in_cdata_) {
        const std::size_t end = line.find("]]>");
        kept_ += take_until(end == no_match ? end : end + 3, 0);
        is_in_cdata_ = end == no_match;
      } else if (line.starts_with("<!--")) {
        take_until(0, 4);
        kept_ += ' ';
        comment_ = index();
      } else {
        is_in_cdata_ = line.starts_with("<![CDATA[");
        kept_ += take_until(is_in_cdata_ ? 1 : line.find("<!", 1), 0);
      }
    }
    return kept_;
  }

  LineReader lines_;
  std::string_view pending_;
  std::string kept_;
  /// The line on which the open comment starts.
  std::optional<std::size_t> comment_;
  bool is_in_cdata_ = false;
};

}  // namespace ttspin::detail
