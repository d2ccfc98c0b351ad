#include "formats/numbered_lines.hpp"

#include <memory>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t most_empty_lines = 1'000'000;

void count_empty_line(std::size_t& count, std::size_t index) {
  require_at_most(++count, most_empty_lines, index, "a million empty lines in a row");
}

class ListUnwrapper {
 public:
  ListUnwrapper(LineSource source, bool (*opens)(std::string_view))
      : source_(std::move(source)), opens_(opens) {}

  std::optional<NumberedLine> operator()() {
    while (ready_.empty()) {
      std::optional<NumberedLine> line = source_();
      if (!line && depth_ > 0)
        throw error_at_line(first_line_, "the list that opens here is never closed");
      if (!line || (depth_ == 0 && !opens_(line->text))) return line;
      take(*line);
    }
    NumberedLine next = std::move(ready_.front());
    ready_.pop_front();
    return next;
  }

 private:
  void take(const NumberedLine& line) {
    std::string_view text = line.text;
    if (depth_ == 0) {
      text.remove_prefix(text.find_first_of("{["));
      first_line_ = line.index;
      open_ = text[0];
    }
    const char close = open_ == '{' ? '}' : ']';
    // Mathematica breaks a long number with a backslash.
    const bool is_continued = text.ends_with('\\');
    text.remove_suffix(is_continued ? 1 : 0);
    for (const char c : text) {
      if (c != open_ && c != close) {
        row_.text += c == '\'' ? '"' : c;
        continue;
      }
      end_row(c == close && is_innermost_);
      row_.index = line.index;
      is_innermost_ = c == open_;
      depth_ = std::max(0, depth_ + (is_innermost_ ? 1 : -1));
    }
    if (!is_continued) row_.text += ' ';
    if (depth_ == 0) end_row(false);
    if (row_.text.size() > longest_line)
      throw error_at_line(row_.index, "a row longer than the limit of 2 MiB");
  }

  /// Between the rows there is mostly punctuation, but a number there must not get lost.
  void end_row(bool is_row) {
    if (is_row || has_digit(row_.text)) ready_.push_back(row_);
    row_.text.clear();
  }

  LineSource source_;
  bool (*opens_)(std::string_view);
  std::deque<NumberedLine> ready_;
  NumberedLine row_;
  std::size_t first_line_ = 0;
  int depth_ = 0;
  char open_ = '{';
  bool is_innermost_ = false;
};

}  // namespace

LineSource lines_of(ByteSource source) {
  const auto reader = std::make_shared<LineReader>(std::move(source));
  return [reader]() -> std::optional<NumberedLine> {
    for (std::size_t empty = 0; const auto line = reader->next();) {
      if (!trimmed(*line).empty()) return NumberedLine{reader->index(), std::string(*line)};
      count_empty_line(empty, reader->index());
    }
    return std::nullopt;
  };
}

LineSource source_of(std::deque<NumberedLine> first, LineSource rest) {
  return [first = std::move(first), rest = std::move(rest)]() mutable {
    if (first.empty()) return rest ? rest() : std::nullopt;
    std::optional<NumberedLine> next = std::move(first.front());
    first.pop_front();
    return next;
  };
}

std::vector<NumberedLine> peek(LineSource& source, std::size_t count) {
  constexpr std::size_t most_bytes = 1 << 20;
  std::vector<NumberedLine> first;
  std::optional<NumberedLine> line;
  for (std::size_t bytes = 0; first.size() < count && bytes < most_bytes && (line = source());)
    bytes += first.emplace_back(std::move(*line)).text.size();
  source = source_of({first.begin(), first.end()}, std::move(source));
  return first;
}

LineSource with_lists_unwrapped(LineSource source, bool (*opens)(std::string_view)) {
  return ListUnwrapper(std::move(source), opens);
}

bool opens_list(std::string_view line) {
  const std::size_t open = std::min(line.find('{'), line.find('['));
  if (open == no_match) return false;
  const std::string_view before = trimmed(line.substr(0, open));
  const std::string_view after = trimmed(line.substr(open + 1));
  if (!before.empty())
    return (before.ends_with('=') || before.ends_with("array(")) && after.starts_with(line[open]) &&
           !classify(line).is_comment;
  // "[GeV] [fb]" is a row of units, and "[12:00] started" a line of a log.
  const std::string_view ending = trimmed(line.substr(0, line.find_last_not_of(" \t,;") + 1));
  return line[open] == '{' || after.starts_with('[') ||
         (ending.find(']') == ending.size() - 1 && after.find_first_of("+-.0123456789") == 0 &&
          after.find_first_of(" ,") != no_match);
}

void TextBudget::spend(std::size_t line, std::string_view text) {
  constexpr std::size_t least_cost = 160;
  const std::size_t cost = std::max(text.size(), least_cost);
  require_at_most(cost, left_, line, "100 000 lines, or 16 MiB, beside the data");
  left_ -= cost;
}

const SourceLine* LineWindow::at(std::size_t place) {
  for (std::size_t empty = 0; place - first_ >= kept_.size();) {
    poll_interrupt();
    std::optional<NumberedLine> next = source_();
    if (!next) return nullptr;
    Kept& kept = kept_.emplace_back(Kept{std::move(next->text)});
    kept.line = classify(kept.whole, next->index);
    if (!kept.line.text.empty()) continue;
    kept_.pop_back();
    count_empty_line(empty, next->index);
  }
  return &kept_[place - first_].line;
}

void LineWindow::forget_before(std::size_t place) {
  for (; first_ < place && !kept_.empty(); ++first_) kept_.pop_front();
}

}  // namespace ttspin::detail
