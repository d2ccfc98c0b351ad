// What a reader makes of a file: claims that can be compared, and all that it did not understand.
#pragma once

#include "check/readers/table.hpp"

namespace ttspin::detail {

struct Leftover {
  /// What it is, and how to settle it, as a sentence.
  std::string text;
  /// Its name in the list of what was not compared. Empty for what is no data.
  std::string name{};
  /// It could be an error or an input, so that a disagreement may be ttspin's misreading.
  bool could_excuse = false;
  /// Each is a set of options under which it would be understood.
  std::vector<Options> remedies{};
  /// It could be a row or a result, and so forbids a pass.
  bool is_unread_data = false;
};

struct Claims {
  std::size_t rows = 0;
  std::vector<Table> tables;
  /// Columns of inputs that hold NaN or the like.
  std::vector<ColumnReport> failed_inputs;
  std::vector<Leftover> leftovers;
  /// The quark's width, if the file or its card gives one. ttspin does not use it.
  std::optional<Decimal> width;
  /// How each column was taken, and what else was decided.
  std::vector<std::string> readings;
  std::vector<std::string> notes;
  Provenance provenance;
};

/// The settings must outlive it.
Vocabulary vocabulary_of(const CheckSettings& settings);

/// The table as text, with the header found by ttspin's names.
TextTable read_table(LineSource lines, const CheckSettings& settings);

/// Throws std::domain_error for what is broken or ambiguous. There may be no table.
Claims claims_of(const TextTable& text, const CheckSettings& settings);

/// Gives the names and the cells of a block their meaning. `order` is that of all its rows.
Table interpret(const TableBlock& block, std::optional<Order> order, const CheckSettings& settings,
                Claims& claims);

/// Nothing unless it is a positive number.
std::optional<Decimal> top_width(const Card& card);

/// Whether the line gives an input in a unit that does not fit, or bosons by an unknown name.
bool has_unreadable_input(std::string_view line);

/// Lines that could be `what`, such as "a row". They forbid a pass.
void add_unread_lines(const std::vector<NumberedLine>& lines, std::string_view what,
                      Claims& claims);

/// Shows the first of these lines, and counts the others.
void add_unused_lines(const std::vector<NumberedLine>& lines, Claims& claims);

// What each column of a block is, given the kind of table that all of them make together.

struct NamedRole {
  /// As the table spells it, and after --rename.
  std::string header;
  std::string name;
  Meaning meaning;

  /// Throws std::domain_error; `cause` follows the column's name.
  [[noreturn]] void refuse(const TableBlock& block, const std::string& cause) const {
    throw error_at_line(block.header_line, "the column {} {}", detail::quoted(header), cause);
  }
  /// The option that would give it our name.
  [[nodiscard]] std::string renaming(const CheckSettings& settings, const std::string& ours) const {
    return settings.spelled("rename", header + "=" + ours);
  }
};

/// One for each column. What is unknown, or may mean two things, becomes a leftover.
std::vector<NamedRole> column_roles(const TableBlock& block, const CheckSettings& settings,
                                    Claims& claims);

// Settles where each input of a row comes from: a column, an option, a card or the table's record.

/// Fills table.options, and adds to the claims what it decided. Rows whose input is NaN or the like
/// are taken out, and become failures of that column.
void settle_inputs(Table& table, const CheckSettings& settings, Claims& claims);

/// The options with one row of the table added, which makes them a whole query.
Options with_row(const Table& table, Options options, std::size_t row = 0);

/// Leaves the inputs that the couplings follow from, so that they can change.
void drop_restated_couplings(Options& options);

// The comments, titles and footers of a table, and the inputs that they state.

/// A table that cannot be read without its remarks, such as gnuplot blocks under "# sqrt_s = 500",
/// takes its inputs from them. In any other they may be stale or rounded, so they are leftovers.
class RemarkInputs {
 public:
  /// All three must outlive it.
  RemarkInputs(const TextTable& text, const Provenance& provenance, const CheckSettings& settings);

  [[nodiscard]] bool are_columns() const { return !used_.empty(); }
  /// With a column for each input that is used.
  [[nodiscard]] TableBlock added_to(TableBlock block) const;
  /// Adds what was used to the readings, and every other line with a number to the leftovers.
  void account_for(Claims& claims) const;

 private:
  struct Statement {
    std::size_t line;
    std::string header;
    std::string value;
    /// Its line holds inputs and nothing else.
    bool is_alone;
  };

  void read(const TextTable::Remark& remark);
  [[nodiscard]] bool has_column(const std::string& name) const;
  [[nodiscard]] bool is_given(const std::string& name) const;
  [[nodiscard]] Leftover leftover(const std::string& name, const Statement& statement) const;

  const TextTable& text_;
  const Provenance& provenance_;
  const CheckSettings& settings_;
  /// By ttspin's name of the input, in the order of their lines.
  std::map<std::string, std::vector<Statement>> stated_;
  std::set<std::string> used_;
  /// The first row whose own comment states an input.
  std::optional<std::size_t> line_beside_row_;
};

}  // namespace ttspin::detail
