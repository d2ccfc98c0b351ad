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
};

/// The settings must outlive it.
Vocabulary vocabulary_of(const CheckSettings& settings);

/// The table as text, with the header found by ttspin's names.
TextTable read_table(LineSource lines, const CheckSettings& settings);
inline TextTable read_table(ByteSource source, const CheckSettings& settings) {
  return read_table(lines_of(std::move(source)), settings);
}

/// Throws std::domain_error for what is broken or ambiguous. There may be no table.
Claims claims_of(const TextTable& text, const CheckSettings& settings);

/// Gives the names and the cells of a block their meaning. `order` is that of all its rows.
Table interpret(const TableBlock& block, std::optional<Order> order, const Provenance& provenance,
                const CheckSettings& settings, Claims& claims);

/// Nothing unless it is a positive number.
std::optional<Decimal> top_width(const Card& card);

/// Whether the line gives an input in a unit that does not fit, or bosons by an unknown name.
bool has_unreadable_input(std::string_view line);

/// Lines that could be `what`, such as "a row". They forbid a pass.
void add_unread_lines(const std::vector<NumberedLine>& lines, std::string_view what,
                      Claims& claims);

/// Shows the first of these lines, and counts the others.
void add_unused_lines(const std::vector<NumberedLine>& lines, Claims& claims);

}  // namespace ttspin::detail
