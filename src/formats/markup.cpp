#include "formats/markup.hpp"

#include <algorithm>
#include <utility>

namespace ttspin::detail {

bool is_tag(std::string_view text, std::string_view name) {
  return text.starts_with(name) && (text.size() == name.size() || text[name.size()] == '>' ||
                                    text[name.size()] == ' ' || text[name.size()] == '\t');
}

std::string_view after_tag(std::string_view text) {
  return trimmed(text.substr(std::min(text.find('>'), text.size() - 1) + 1));
}

std::string_view attribute_of(std::string_view text, std::string_view name) {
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

std::string_view MarkupLines::without_comments(std::string_view line) {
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

std::optional<std::string_view> MarkupLines::next() {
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

}  // namespace ttspin::detail
