// Someone's table, understood but not yet judged.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "check/readers/names.hpp"
#include "check/readers/rounding.hpp"
#include "check/settings.hpp"
#include "formats/byte_source.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {

struct Column {
  /// As the table spells it.
  std::string header;
  /// In ttspin's units; an angle keeps its own.
  std::vector<PrintedNumber> cells;
  NumberFormat format{};
  const KnownUnit* unit = nullptr;
};

struct InputColumn : Column {
  Input input = Input::v;
  Conversion conversion = Conversion::none;
  /// An option, which is a column only so that its rounding to binary is allowed for.
  bool is_fixed = false;
  /// Each cell is exactly a double.
  bool holds_doubles = false;

  [[nodiscard]] std::string name() const { return std::string(name_of(input)); }
  /// The input that a printed number stands for, to about `digits` digits if it is not exact.
  [[nodiscard]] Decimal converted(const Decimal& printed, long digits) const;
};

struct ResultColumn : Column {
  const ResultEntry* entry = nullptr;
  /// The entry's name, with the order if the column has its own.
  std::string name;
  std::optional<Order> order{};
  /// A cross section over the width of its bin.
  bool is_per_cosine = false;
  /// Standard deviations; empty, or one for each row.
  std::vector<PrintedNumber> errors{};
  NumberFormat error_format{};
  /// A bound that ttspin's own table records.
  Decimal recorded_error{};
};

/// What the comments of a table say.
struct Provenance {
  /// Written by ttspin, whose comments then hold options and error estimates.
  bool is_ours = false;
  Options recorded;
  std::map<std::string, Decimal> error_estimates;
  /// Comments in someone else's table that look like inputs, and are not used.
  std::vector<std::string> ignored_comments;
};

Provenance provenance_of(const TextTable& text);

struct Table {
  std::vector<InputColumn> inputs;
  std::vector<ResultColumn> results;
  /// For each row, the index of its line.
  std::vector<std::size_t> lines;
  bool is_ours = false;
  /// The most digits that a result is printed with.
  long printed_digits = 0;
  /// What has no column.
  Options options;

  /// Null if no column gives it.
  [[nodiscard]] const InputColumn* column_of(Input input) const;
  /// A table of these rows, with the formats of the whole.
  [[nodiscard]] Table subset(const std::vector<std::size_t>& rows) const;
};

/// The table as text, with the header found by ttspin's names.
TextTable read_table(ByteSource source, const CheckSettings& settings);

/// Gives the names and the cells of a block their meaning, and adds to the report how it did, and
/// what it left out. Throws std::domain_error for what is broken or ambiguous.
Table interpret(TableBlock block, const Provenance& provenance, const CheckSettings& settings,
                CheckReport& report);

/// The header under the name that --rename gives it.
std::string renamed(std::string_view header, const CheckSettings& settings);

}  // namespace ttspin::detail
