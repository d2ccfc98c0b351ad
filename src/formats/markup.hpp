// The XML of event files. It is seldom well formed, so it is read line by line and not as a tree.
#pragma once

#include <functional>

#include "formats/text_file.hpp"

namespace ttspin::detail {

/// Whether the text starts with this tag, which is given as "<event" or "</event".
bool is_tag(std::string_view text, std::string_view name);
/// What follows the tag that the text starts with.
std::string_view after_tag(std::string_view text);
/// Of the tag that the text starts with; empty if it has none of this name.
std::string_view attribute_of(std::string_view text, std::string_view name);

/// The lines that are not empty once their comments are taken out.
class MarkupLines {
 public:
  explicit MarkupLines(ByteSource source) : lines_(std::move(source)) {}

  /// Valid until the next call; nothing at the end. Throws if the text ends inside a comment.
  std::optional<std::string_view> next();
  /// Makes next() give this first. It must be a part of the last line.
  void put_back(std::string_view rest) { pending_ = rest; }
  [[nodiscard]] std::size_t index() const { return lines_.index(); }

  /// Hears each line of a comment.
  std::function<void(std::string_view)> on_comment;

 private:
  std::string_view without_comments(std::string_view line);

  LineReader lines_;
  std::string_view pending_;
  std::string kept_;
  /// The line on which the open comment starts.
  std::optional<std::size_t> comment_;
  bool is_in_cdata_ = false;
};

}  // namespace ttspin::detail
