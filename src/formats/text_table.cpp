#include "formats/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "formats/layouts.hpp"
#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t most_blocks = 100;
/// A row takes memory of its own.
constexpr std::size_t least_cells_of_a_row = 4;

/// Where a row has its errors: "a +- b" as one cell or as two, or "a +b -c" as one.
enum class Errors { attached, apart, two_sided };

/// How the rows under one header are written. The first row settles it.
struct RowLayout {
  char separator = ' ';
  Errors errors = Errors::attached;
  /// R's row names and the index that pandas prints have no name above them.
  bool has_index = false;
  /// Fortran's list-directed output breaks a long row.
  bool is_wrapped = false;
};

class Reader {
 public:
  Reader(LineWindow& lines, const Vocabulary& vocabulary)
      : lines_(lines), vocabulary_(vocabulary) {}

  TextTable read() && {
    auto [header, first_row] = find_header(lines_, vocabulary_);
    for (; place_ < first_row; ++place_) {
      if (place_ == header.place || as_units(line(), header, vocabulary_)) continue;
      add_text_line(header);
    }
    start_block(std::move(header));
    for (; lines_.at(place_) != nullptr; lines_.forget_before(++place_)) read_line();
    table_.stray_lines.resize(sure_strays_);
    for (auto& [index, labels] : row_labels_) {
      TableBlock& block = table_.blocks[index];
      labels.fill_up(block.lines.size());
      if (block.units.size() == block.names.size()) block.units.emplace(block.units.begin());
      block.names.emplace(block.names.begin());
      block.cells.insert(block.cells.begin(), std::move(labels));
    }
    std::erase_if(table_.blocks, [](const TableBlock& block) { return block.lines.empty(); });
    if (table_.blocks.empty() && !table_.unread_lines.empty())
      throw error_at_line(table_.unread_lines.front(),
                          "this line does not split into the {} cells that the header on line {} "
                          "names, nor does any other; print a separator between any two numbers",
                          width(), header_.line + 1);
    if (table_.blocks.empty())
      throw error_at_line(header_.line, "no rows follow the header, so nothing was compared");
    return std::move(table_);
  }

 private:
  [[nodiscard]] const SourceLine& line() const { return *lines_.at(place_); }
  [[nodiscard]] std::size_t width() const { return header_.names.size(); }

  void add_remark(std::string_view text, bool is_comment) {
    budget_.spend(line().index, text);
    table_.remarks.push_back({line().index, std::string(text), is_comment, has_rows_});
  }

  void add_text_line(const Header& header) {
    add_remark(line().text, line().is_comment);
    if (!line().is_comment &&
        could_be_row(line().text, header.names.size(), line().index >= header.line, vocabulary_))
      table_.unread_lines.push_back(line().index);
  }

  /// Empty cells at the end still leave their separators.
  [[nodiscard]] bool fills_width(std::size_t count, char separator) const {
    return count == width() ||
           (count < width() && separator != ' ' &&
            std::ranges::count(line().text, separator) + 1 >= std::ssize(header_.names));
  }

  [[nodiscard]] Cells split(std::string_view text, const RowLayout& layout) const {
    Cells cells = cells_of(without_comment(text), layout.separator, vocabulary_.is_unit);
    if (layout.errors == Errors::two_sided)
      return with_sides_attached(with_errors_attached(std::move(cells)));
    if (!has_plus_minus(text)) return cells;
    return layout.errors == Errors::apart ? with_errors_apart(std::move(cells))
                                          : with_errors_attached(std::move(cells));
  }

  [[nodiscard]] std::size_t numbers_in(const Cells& cells) const {
    return std::ranges::count_if(
        cells, [&](const std::string& cell) { return holds_number(cell, vocabulary_); });
  }

  void start_block(Header header) {
    header_ = std::move(header);
    layout_.reset();
    // Two columns of one name, such as "error", belong to their neighbours.
    const auto may_move = [&](const std::string& name) {
      return std::ranges::count(header_.names, name) == 1 && !lower_case(name).starts_with("err");
    };
    auto found = std::ranges::find_if(table_.blocks, [&](const TableBlock& block) {
      return block.units == header_.units &&
             (block.names == header_.names ||
              (block.units.empty() && std::ranges::is_permutation(block.names, header_.names) &&
               std::ranges::all_of(block.names, may_move)));
    });
    if (found == table_.blocks.end()) {
      require_at_most(table_.blocks.size() + 1, most_blocks, header_.line, "100 different headers");
      TableBlock block{
          header_.line, header_.names, header_.units, {}, std::vector<PackedTexts>(width())};
      if (header_.is_listing) block = {header_.line, {}, {}, {header_.line}, {}, true};
      found = table_.blocks.insert(found, std::move(block));
    }
    block_ = found - table_.blocks.begin();
    places_.clear();
    for (std::size_t i = 0; i < width(); ++i)
      places_.push_back(found->names == header_.names ? i
                                                      : index_of(header_.names[i], found->names));
  }

  /// Takes the line as a new header, if it is one.
  bool starts_again() {
    if (header_.is_listing || !vocabulary_.names.empty()) return false;
    Header header = as_header(line(), vocabulary_);
    if (header.known == 0 || header.is_listing || numbers_in(header.names) > 0) return false;
    const bool is_like_first =
        header.names.size() == width() && header.names[0] == header_.names[0];
    const bool is_well_known = header.known == header.names.size() ||
                               (header.has_input && 2 * header.known > header.names.size());
    if (!is_like_first && !(is_well_known && header.known > 1)) return false;
    budget_.spend(line().index, line().text);
    const SourceLine* below = lines_.at(place_ + 1);
    if (auto units = below == nullptr ? std::nullopt : as_units(*below, header, vocabulary_)) {
      header.units = std::move(*units);
      ++place_;
    }
    if (header.units.empty() && header.names == header_.names) header.units = header_.units;
    start_block(std::move(header));
    return true;
  }

  /// numpy does not make the rows follow the header's separator, so each is tried.
  [[nodiscard]] RowLayout layout_of_row() const {
    RowLayout best{header_.separator};
    std::pair<int, std::size_t> best_rank{};
    for (const char separator : header_.separator + std::string(separators)) {
      for (const Errors errors : {Errors::attached, Errors::apart, Errors::two_sided}) {
        const Cells cells = split(line().text, {separator, errors});
        const std::size_t numbers = numbers_in(cells);
        const bool has_index = cells.size() == width() + 1 && vocabulary_.names.empty() &&
                               (line().text.starts_with('"') || is_one_of(cells[0], {"0", "1"}) ||
                                !is_number(cells[0])) &&
                               numbers >= width() &&
                               (separator != ',' || contains(line().text, '.'));
        const bool is_wrapped =
            separator == ' ' && numbers == cells.size() && numbers < width() && numbers > 1;
        const bool is_full = fills_width(cells.size(), separator);
        const std::pair rank{is_full ? 3 : has_index ? 2 : is_wrapped ? 1 : 0, numbers};
        if (rank.first == 0 || rank <= best_rank) continue;
        best_rank = rank;
        best = {separator, errors, has_index, is_wrapped};
      }
    }
    return best;
  }

  /// A title, a message or a footer, as opposed to a row with a broken cell.
  [[nodiscard]] bool is_text(const Cells& cells, const RowLayout& layout) const {
    if (header_.is_listing)
      return cells.size() != width() &&
             vocabulary_.kind_of(cells.empty() ? "" : cells[0]) == NameKind::unknown;
    if (cells.empty() || cells[0].empty() || holds_number(cells[0], vocabulary_)) return false;
    const std::size_t numbers = numbers_in(cells);
    if (cells.size() != width() + (layout.has_index ? 1 : 0) || numbers == 0) return true;
    // In a table whose rows start with a number, "Total 12 34" is a footer if no row follows.
    return !starts_with_label_ && has_rows_ && has_letter(cells[0].substr(0, 1)) &&
           (numbers + 1 < width() || is_among_last_lines());
  }

  [[nodiscard]] bool is_among_last_lines() const {
    constexpr std::size_t longest_footer = 100;
    for (std::size_t place = place_; place < place_ + longest_footer; ++place) {
      const SourceLine* later = lines_.at(place);
      if (later == nullptr) return true;
      if (!later->is_comment && trimmed(later->text).find_first_of("+-.0123456789") == 0) break;
    }
    return false;
  }

  void read_line() {
    if (line().is_comment) {
      if (!starts_again()) add_text_line(header_);
      return;
    }
    RowLayout layout = layout_ ? *layout_ : layout_of_row();
    Cells cells = split(line().text, layout);
    // Rows that were added later may have another separator.
    if (layout_ && cells.size() == 1 && width() > 1 && !header_.is_listing) {
      const RowLayout other = layout_of_row();
      if (Cells more = split(line().text, other);
          numbers_in(more) == width() && more.size() == width()) {
        layout = other;
        cells = std::move(more);
      }
    }
    if (is_text(cells, layout) || (!cells.empty() && cells[0].empty() && numbers_in(cells) == 0)) {
      if (starts_again()) return;
      add_text_line(header_);
      if (has_rows_) table_.stray_lines.push_back(line().index);
      // What starts like a row is no footer.
      if (has_digit(trimmed(line().text).substr(0, 2))) sure_strays_ = table_.stray_lines.size();
      return;
    }
    if (!layout_) starts_with_label_ = !cells.empty() && !holds_number(cells[0], vocabulary_);
    layout_ = layout;
    const std::size_t index = line().index;
    if (const std::size_t mark = line().text.find(" #"); mark != no_match)
      add_remark(trimmed(line().text.substr(mark + 2)), true);
    if (layout.has_index && !cells.empty()) take_label(cells);
    if (layout.is_wrapped) gather_wrapped(cells, layout);
    require_width(cells.size(), index, layout.separator);
    cells.resize(width());
    header_.is_listing ? add_listed(cells, index) : add_row(cells, index);
    has_rows_ = true;
    budget_.earn(width());
    cells_ += std::max(width(), least_cells_of_a_row);
    bytes_ += line().text.size();
    if (cells_ > most_cells || bytes_ > most_table_bytes)
      throw error_at_line(index, too_many_cells);
    sure_strays_ = table_.stray_lines.size();
  }

  void take_label(Cells& cells) {
    if (!header_.is_listing) {
      PackedTexts& labels = row_labels_[block_];
      labels.fill_up(table_.blocks[block_].lines.size());
      labels.push_back(cells[0]);
    }
    cells.erase(cells.begin());
  }

  void gather_wrapped(Cells& cells, const RowLayout& layout) {
    const std::size_t first_size = cells.size();
    while (cells.size() < width()) {
      const SourceLine* below = lines_.at(place_ + 1);
      if (below == nullptr || below->is_comment) break;
      const Cells more = split(below->text, layout);
      if (numbers_in(more) < more.size() || cells.size() + more.size() > width()) break;
      cells.insert(cells.end(), more.begin(), more.end());
      ++place_;
    }
    if (cells.size() < width()) cells.resize(first_size);
  }

  void require_width(std::size_t count, std::size_t index, char separator) const {
    if (fills_width(count, separator)) return;
    std::string advice = has_rows_ ? "" : "; " + vocabulary_.naming_advice;
    if (separator == ',' && count > width())
      advice = " (decimal commas need another separator, or quotes)";
    const std::string source = vocabulary_.names.empty()
                                   ? fmt::format("the header on line {} has", header_.line + 1)
                                   : "the names given are";
    throw error_at_line(index, "{} cells, but {} {}{}", count, source, width(), advice);
  }

  void add_row(const Cells& cells, std::size_t index) {
    TableBlock& block = table_.blocks[block_];
    block.lines.push_back(index);
    for (std::size_t i = 0; i < width(); ++i) block.cells[places_[i]].push_back(cells[i]);
  }

  void add_listed(const Cells& cells, std::size_t index) {
    if (cells == header_.names) return;  // Files were joined.
    TableBlock& block = table_.blocks[block_];
    require_at_most(block.names.size() + 1, most_columns, index, "1000 names");
    std::string value = cells[place_of("value", header_.names)];
    if (const std::size_t error = place_of("error", header_.names);
        error < width() && !cells[error].empty())
      value += "+-" + cells[error];
    block.names.push_back(cells[place_of("name", header_.names)]);
    block.cells.emplace_back().push_back(value);
  }

  LineWindow& lines_;
  const Vocabulary& vocabulary_;
  TextTable table_;
  TextBudget budget_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
  /// By block, for rows that start with a cell that has no name above it.
  std::map<std::size_t, PackedTexts> row_labels_;
  std::size_t place_ = 0;
  Header header_;
  std::optional<RowLayout> layout_;
  std::size_t block_ = 0;
  /// Where each column of the header goes in the block.
  std::vector<std::size_t> places_;
  bool has_rows_ = false;
  bool starts_with_label_ = false;
  /// The stray lines beyond so many are a footer unless another row follows.
  std::size_t sure_strays_ = 0;
};

Lines all_lines(const LineSource& source) {
  constexpr std::size_t bytes_for_a_line = 64;
  std::size_t bytes = 0;
  Lines lines;
  while (std::optional<NumberedLine> line = source()) {
    poll_interrupt();
    bytes += line->text.size() + bytes_for_a_line;
    require_at_most(bytes, most_table_bytes / 4, line->index,
                    "256 MiB in this layout; write it as CSV");
    lines.push_back(std::move(*line));
  }
  return lines;
}

/// Applies the steps that the first lines call for.
LineSource in_rows_and_columns(LineSource source, const Vocabulary& vocabulary) {
  constexpr std::size_t lines_to_tell = 100;
  const std::vector<NumberedLine> raw = peek(source, lines_to_tell);
  if (is_json(raw)) return source_of(json_as_rows(all_lines(source)));
  // Names that are given stand for the columns as the file has them.
  const bool is_named = !vocabulary.names.empty();
  if (!is_named && holds_frame(raw, vocabulary))
    return source_of(frames_as_rows(all_lines(source), vocabulary));
  source = with_fields_apart(with_lists_unwrapped(without_latex(std::move(source)), opens_list));
  const std::vector<NumberedLine> first = peek(source, lines_to_tell);
  if (is_named || has_plain_header(first, vocabulary)) return source;
  if (is_transposed(first, vocabulary))
    return source_of(transposed_as_rows(all_lines(source), vocabulary));
  return holds_records(first, vocabulary)
             ? source_of(records_as_rows(all_lines(source), vocabulary))
             : source;
}

}  // namespace

TableBlock TableBlock::with_rows(const std::function<bool(std::size_t)>& is_kept) const {
  TableBlock part{header_line, names,   units,     {}, std::vector<PackedTexts>(cells.size()),
                  is_listing,  content, value_name};
  for (std::size_t row = 0; row < lines.size(); ++row) {
    if (!is_kept(row)) continue;
    part.lines.push_back(lines[row]);
    for (std::size_t i = 0; i < cells.size(); ++i) part.cells[i].push_back(cells[i][row]);
  }
  return part;
}

TextTable read_text_table(LineSource all, const Vocabulary& vocabulary) {
  constexpr std::size_t longest_preamble = 100;
  if (holds_histograms(peek(all, longest_preamble))) {
    LineWindow lines(with_fields_apart(std::move(all)));
    return read_histogram(lines, vocabulary);
  }
  if (!vocabulary.histogram.empty())
    throw refusal("{} needs a file in HwU, YODA or Rivet's flat form", vocabulary.histogram_option);
  LineWindow lines(in_rows_and_columns(std::move(all), vocabulary));
  return Reader(lines, vocabulary).read();
}

}  // namespace ttspin::detail
