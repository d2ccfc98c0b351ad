// JSON as rows: a number's place in a list, or a key that is a number, gives its row.
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "formats/layouts.hpp"
#include "formats/number.hpp"
#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

/// Takes the values one by one, and as they are spelled.
class JsonCells final : public nlohmann::json_sax<nlohmann::json> {
 public:
  bool null() override { return add("null"); }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return add(text); }
  bool string(string_t& text) override { return add(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(std::nullopt); }
  bool start_array(std::size_t /*size*/) override { return open(0); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& text) override {
    path_.back() = text;
    return true;
  }
  bool parse_error(std::size_t /*place*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    throw std::domain_error(std::string("is broken JSON: ") + error.what());
  }

  Lines lines() && {
    const bool is_ours = std::ranges::count(singles_, Cells{"ttspin"}, &Single::first) > 0;
    Lines all;
    const auto add_line = [&](std::string text) { all.push_back({all.size(), std::move(text)}); };
    if (is_ours) {
      for (const std::string& line : own_preamble()) add_line("# " + row_text({line}));
    }
    const bool is_listing = rows_.empty();
    if (is_listing) add_line("name\tvalue");
    for (const auto& [path, value] : singles_) {
      if (is_listing && (!is_ours || path[0] == "values")) {
        add_line(row_text({path.back(), value}));
      } else if (!is_ours) {
        add_line(row_text({path.back() + " = " + value}));
      }
    }
    for (std::string& name : names_) {
      if (headers_.contains(name)) name = headers_[name];
    }
    if (!is_listing) add_line(row_text(names_));
    for (; !rows_.empty(); rows_.pop_front()) {
      rows_.front().resize(names_.size());
      add_line(row_text(std::move(rows_.front())));
    }
    return all;
  }

 private:
  using Single = std::pair<Cells, std::string>;

  /// The comments of the same table in CSV.
  [[nodiscard]] Cells own_preamble() const {
    Cells lines(1);
    for (const auto& [path, value] : singles_) {
      if (path[0] == "ttspin") lines[0] = "ttspin " + value;
      if (is_one_of(path[0], {"format", "inputs", "errors"}))
        lines.push_back((path[0] == "errors" ? "error " : "") + path.back() + " = " + value);
    }
    return lines;
  }

  void step() {
    if (counts_.empty()) return;
    if (auto& count = counts_.back()) path_.back() = std::to_string((*count)++);
  }

  bool open(std::optional<std::size_t> count) {
    constexpr std::size_t deepest = 8;
    if (path_.size() == deepest) throw std::domain_error("JSON nested this deeply is no table");
    step();
    path_.emplace_back();
    counts_.push_back(count);
    return true;
  }

  bool close() {
    path_.pop_back();
    counts_.pop_back();
    return true;
  }

  bool add(const std::string& value) {
    step();
    // These describe the table of pandas, and the verdict on a point of ttspin's.
    if (is_one_of(path_[0], {"schema", "comparisons", "explanations", "notes"}) ||
        std::ranges::count(path_, "remarks") > 0)
      return true;
    const auto index = std::ranges::find_if(path_, is_number);
    if (path_.size() == 2 && path_[0] == "columns") {
      headers_[path_[1]] = value;
    } else if (index == path_.end() || path_.size() == 1) {
      singles_.emplace_back(path_, value);
    } else {
      const bool is_last = index + 1 == path_.end();
      std::string group = joined({path_.begin(), index - (is_last ? 1 : 0)}, " ");
      if (group == "rows" || group == "data") group.clear();
      const std::string row = group + ' ' + *index;
      if (index->find('.') != no_match) set(row, "key", *index);
      if (!group.empty()) set(row, "label", group);
      set(row, is_last ? *(index - 1) : joined({index + 1, path_.end()}, "_"), value);
    }
    return true;
  }

  void set(const std::string& row, const std::string& name, const std::string& value) {
    const std::size_t column = index_of(name, names_);
    if (column == names_.size()) names_.push_back(name);
    const std::size_t place = places_.emplace(row, rows_.size()).first->second;
    if (place == rows_.size()) rows_.emplace_back().reserve(names_.size());
    if (names_.size() > most_columns)
      throw std::domain_error("more than the limit of 1000 columns");
    if (names_.size() * rows_.size() > most_cells) throw std::domain_error(too_many_cells);
    Cells& cells = rows_[place];
    cells.resize(std::max(cells.size(), column + 1));
    if (!cells[column].empty() && cells[column] != value)
      throw std::domain_error("JSON with two values of " + detail::quoted(name) + " in one row");
    cells[column] = value;
  }

  /// The keys that lead to the present value, and for each list how many values it has had.
  Cells path_;
  std::vector<std::optional<std::size_t>> counts_;
  /// What is in no row.
  std::vector<Single> singles_;
  /// The names of numbered columns.
  std::map<std::string, std::string> headers_;
  Cells names_;
  std::map<std::string, std::size_t> places_;
  std::deque<Cells> rows_;
};

bool is_comment(const NumberedLine& line) { return trimmed(line.text).find_first_of("#/`") == 0; }

}  // namespace

bool is_json(FirstLines lines) {
  std::string start;
  for (const NumberedLine& line : lines.first(std::min<std::size_t>(lines.size(), 4)))
    start += is_comment(line) ? "" : replaced(trimmed(line.text), "'", "\"");
  if (start.starts_with('[')) start = std::string(trimmed(start.substr(1)));
  const std::size_t key_end = start.find('"', start.find('"') + 1);
  return start.starts_with('{') && key_end != no_match &&
         trimmed(start.substr(key_end + 1)).starts_with(':');
}

Lines json_as_rows(Lines lines) {
  Lines comments;
  for (const NumberedLine& line : lines) {
    if (is_comment(line) && !classify(line.text).text.empty()) comments.push_back(line);
  }
  std::erase_if(lines, is_comment);
  std::vector<std::size_t> indices;
  const bool has_object_per_line =
      lines.size() > 1 && lines[0].text.starts_with('{') && trimmed(lines[0].text).ends_with('}');
  std::string text = has_object_per_line ? "[" : "";
  for (; !lines.empty(); lines.pop_front()) {
    indices.push_back(lines.front().index);
    // Python writes these, though JSON has no such words.
    text += trimmed(
        replaced_all(std::move(lines.front().text), {"NaN", "-Infinity", "Infinity"}, "null"));
    text += !has_object_per_line ? '\n' : lines.size() > 1 ? ',' : ']';
  }
  // Python prints a dict with single quotes.
  if (!contains(text, '"')) std::ranges::replace(text, '\'', '"');
  JsonCells cells;
  nlohmann::json::sax_parse(std::exchange(text, {}), &cells);
  Lines rows = std::move(cells).lines();
  if (comments.empty()) return rows;
  // The comments stand above all rows, unless each row has a line of its own.
  const bool keeps_lines = has_object_per_line && rows.size() == indices.size() + 1;
  for (auto& [index, row] : rows)
    index = keeps_lines ? indices[index == 0 ? 0 : index - 1] : comments.back().index + 1 + index;
  std::ranges::merge(comments, rows, std::back_inserter(lines), std::less());
  return lines;
}

}  // namespace ttspin::detail
