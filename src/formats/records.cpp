// Values that each stand behind their name, as programs print them without a table.
#include <algorithm>
#include <set>

#include "formats/layouts.hpp"
#include "formats/numbered_lines.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {
namespace {

struct Field {
  std::string name;
  std::string value;
  NameKind kind;
};

/// For a word as it stands in a line, such as "sigma*" or "mass=173".
NameKind kind_of_word(std::string_view word, const Vocabulary& vocabulary) {
  return vocabulary.kind_of(word.substr(0, word.find_first_of("=:*")));
}

/// None unless each number of the line has a name, and some name is known or could be a result's.
std::vector<Field> fields_of(std::string_view text, const Vocabulary& vocabulary) {
  if (classify(text).is_comment) return {};
  const Assignments found = assignments_in(without_comment(text), vocabulary.is_unit);
  if (std::ranges::any_of(found.last_words, has_digit)) return {};
  std::vector<Field> fields;
  bool matters = false;
  for (const auto& [label, value, has_sign] : found.all) {
    std::string name = joined(label, " ");
    if (vocabulary.kind_of(name) == NameKind::unknown) {
      if (!has_letter(name) || holds_measured_number(name)) return {};
      // As in "at sqrt_s = 500", and in "sigma is 795.3".
      if (vocabulary.kind_of(label.back()) == NameKind::input)
        name = label.back();
      else if (kind_of_word(label[0], vocabulary) == NameKind::result)
        return {};
    }
    fields.push_back({name, value, vocabulary.kind_of(name)});
    matters = matters || fields.back().kind != NameKind::unknown ||
              (has_sign && holds_measured_number(value) && !is_bookkeeping(name));
  }
  return matters ? fields : std::vector<Field>();
}

bool has_kind(const std::vector<Field>& fields, NameKind kind) {
  return std::ranges::count(fields, kind, &Field::kind) > 0;
}

bool could_be_record(std::string_view text, bool is_among_records, const Vocabulary& vocabulary) {
  const auto is_known = [&](const std::string& word) {
    const NameKind kind = kind_of_word(word, vocabulary);
    return kind == NameKind::input || kind == NameKind::result;
  };
  if (classify(text).is_comment || !has_digit(text)) return false;
  const Cells words = words_of(text);
  const bool is_in_place = is_among_records || contains(text, '=');
  if (!holds_measured_number(text)) return is_in_place && is_known(words[0]);
  return std::ranges::any_of(words, is_known) || (is_in_place && !is_bookkeeping(text));
}

/// A record ends where a name repeats, or where an input follows its results. An input keeps its
/// value until it is given again.
class Records {
 public:
  void add(const NumberedLine& line, const std::vector<Field>& fields) {
    const auto is_repeated = [&](const Field& field) {
      return field.kind != NameKind::other && given_.contains(field.name);
    };
    if (std::ranges::any_of(fields, is_repeated) ||
        (has_result_ && has_kind(fields, NameKind::input)))
      end_record();
    has_result_ = has_result_ || has_kind(fields, NameKind::result);
    for (const Field& field : fields) {
      // Each "error" belongs to the result before it, and a name may stand twice on a line.
      const bool follows = field.kind == NameKind::other || given_.contains(field.name);
      auto column = std::ranges::find(columns_.begin() + (follows ? next_column_ : 0),
                                      columns_.end(), field.name, &Field::name);
      restates_ = restates_ || column != columns_.end();
      if (column == columns_.end()) column = columns_.insert(column, field);
      column->value = field.value;
      given_.insert(field.name);
      next_column_ = column - columns_.begin() + 1;
    }
    require_at_most(columns_.size(), most_columns, line.index, "1000 names");
    open_lines_.push_back(line);
  }

  /// With the header first.
  Lines rows() && {
    // Inputs that first appear below the last result are a footer.
    if (has_result_ || restates_) end_record();
    Cells names;
    for (std::size_t i = 0; i < width_; ++i) names.push_back(columns_[i].name);
    for (NumberedLine& row : rows_)
      row.text.append(width_ - 1 - std::ranges::count(row.text, '\t'), '\t');
    if (!rows_.empty()) rows_.push_front({rows_.front().index, row_text(names)});
    std::ranges::move(open_lines_, std::back_inserter(rows_));
    return std::move(rows_);
  }

 private:
  void end_record() {
    const std::size_t line = open_lines_.front().index;
    Cells cells;
    for (Field& column : columns_) {
      cells.push_back(column.value);
      if (column.kind != NameKind::input) column.value.clear();
    }
    width_ = cells.size();
    if (width_ * rows_.size() > most_cells) throw error_at_line(line, too_many_cells);
    rows_.push_back({line, row_text(std::move(cells))});
    given_.clear();
    next_column_ = 0;
    open_lines_.clear();
    has_result_ = restates_ = false;
  }

  std::vector<Field> columns_;
  std::size_t width_ = 0;
  Lines rows_;
  // Of the open record.
  Lines open_lines_;
  std::set<std::string> given_;
  std::ptrdiff_t next_column_ = 0;
  bool has_result_ = false;
  bool restates_ = false;
};

}  // namespace

bool holds_records(FirstLines lines, const Vocabulary& vocabulary) {
  int excess = 0;
  for (const NumberedLine& line : lines) {
    const std::vector<Field> fields = fields_of(line.text, vocabulary);
    const bool is_row =
        fields.empty() && !classify(line.text).is_comment && looks_like_data(line.text, vocabulary);
    excess += has_kind(fields, NameKind::result) ? 1 : is_row ? -1 : 0;
  }
  return excess > 0;
}

Lines records_as_rows(Lines lines, const Vocabulary& vocabulary) {
  Records records;
  Lines others;
  std::set<std::size_t> lines_of_results;
  for (; !lines.empty(); lines.pop_front()) {
    const std::vector<Field> fields = fields_of(lines.front().text, vocabulary);
    if (has_kind(fields, NameKind::result)) lines_of_results.insert(lines.front().index);
    fields.empty() ? others.push_back(std::move(lines.front()))
                   : records.add(lines.front(), fields);
  }
  const Lines rows = std::move(records).rows();
  for (const auto& [index, text] : others) {
    const bool is_among = lines_of_results.upper_bound(index) != lines_of_results.end() &&
                          index > *lines_of_results.begin();
    // The reader of tables would take it for a row, and blame a header that the file does not have.
    const bool is_bare_number = !rows.empty() && index > rows.front().index &&
                                holds_number(trimmed(without_comment(text)), vocabulary);
    if (is_bare_number || could_be_record(text, is_among, vocabulary))
      throw error_at_line(
          index,
          "{} looks like the lines of results, but cannot be read; correct it, or put # before it",
          detail::quoted(trimmed(text)));
  }
  std::ranges::merge(rows, others, std::back_inserter(lines), std::less());
  return lines;
}

}  // namespace ttspin::detail
