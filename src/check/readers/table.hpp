// Someone's table, understood but not yet judged.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "check/readers/names.hpp"
#include "check/readers/rounding.hpp"
#include "check/readers/value_map.hpp"
#include "check/settings.hpp"
#include "formats/packed_columns.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"
#include "ttspin/evaluate/proven.hpp"

namespace ttspin::detail {

struct Column {
  /// As the table spells it.
  std::string header;
  /// In ttspin's units; an angle keeps its own.
  PackedNumbers cells;
  NumberFormat format{};
  const KnownUnit* unit = nullptr;
  /// The header after --rename.
  std::string spelling{};
};

struct InputColumn : Column {
  Input input = Input::v;
  Conversion conversion = Conversion::none;
  /// An option, which is a column only so that its rounding to binary is allowed for.
  bool is_fixed = false;
  /// Each cell is exactly a double.
  bool holds_doubles = false;
  /// An angle from the other beam.
  bool is_reversed = false;

  [[nodiscard]] std::string name() const { return std::string(name_of(input)); }
  /// The input that a printed number stands for, to about `digits` digits if it is not exact.
  [[nodiscard]] Decimal converted(const Decimal& printed, long digits) const {
    if (conversion == Conversion::none) return printed;
    if (conversion == Conversion::beam_energy) return printed.doubled();
    // Next to the beam it is 1 - cos that needs those digits.
    const long all_digits =
        digits + 2 * (std::ssize(printed.digits()) +
                      std::clamp(-printed.exponent(), 0L, Decimal::max_exponent));
    const WorkingPrecision scope(bits_for_digits(all_digits) + limb_bits);
    const auto as_decimal = [&](const Ball& x) {
      return rounded_midpoint(x, static_cast<int>(std::min<long>(all_digits, Decimal::max_digits)))
          .without_trailing_zeros();
    };
    if (conversion == Conversion::square)
      return printed > Decimal() ? as_decimal(sqrt(Ball(printed))) : printed;
    const Ball angle(printed);
    const Ball cosine = cos(unit->symbol == degree_symbol ? angle * Ball::pi() / 180 : angle);
    if (cosine.contains_zero()) return {};
    return as_decimal(is_reversed ? -cosine : cosine);
  }
};

struct ResultColumn : Column {
  const ResultEntry* entry = nullptr;
  /// The entry's name, with the order if the column has its own.
  std::string name;
  std::optional<Order> order{};
  /// A cross section over the width of its bin.
  bool is_per_cosine = false;
  /// Standard deviations; empty, or one for each row.
  PackedNumbers errors{};
  /// If there are any, `errors` hold only upwards.
  PackedNumbers lower_errors{};
  /// A bound that ttspin's own table records.
  Decimal recorded_error{};
  /// The claim is that it vanishes, and the entry only gives the scale.
  bool is_zero = false;

  /// It disagrees, so that what the table's `supposed` does to results holds for it.
  bool is_suspect = false;
  /// The entry over 2 pi.
  bool is_per_solid_angle = false;
};

/// What the comments of a table say.
struct Provenance {
  /// Written by ttspin, whose comments then hold options and error estimates.
  bool is_ours = false;
  Options recorded;
  std::map<std::string, Decimal> error_estimates;
  /// The lines that all this comes from.
  std::set<std::size_t> lines;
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
  /// ttspin wrote it with so many proven digits.
  std::optional<int> proven_digits;

  /// By a hypothesis.
  ValueMap supposed{};

  /// The program held its momenta in single precision.
  bool is_single_precision = false;
  /// Its (hbar c)^2 over the exact one.
  std::optional<Decimal> conversion_ratio{};

  /// Null if no column gives it.
  [[nodiscard]] const InputColumn* column_of(Input input) const {
    const auto found = std::ranges::find(inputs, input, &InputColumn::input);
    return found == inputs.end() ? nullptr : &*found;
  }
  /// A table of these rows, with the formats of the whole.
  [[nodiscard]] Table subset(const std::vector<std::size_t>& rows) const {
    const auto picked = [&]<std::ranges::sized_range Range>(const Range& all) {
      Range some;
      for (std::size_t i = 0; i < rows.size() && !all.empty(); ++i) some.push_back(all[rows[i]]);
      return some;
    };
    Table part = *this;
    part.lines = picked(lines);
    for (InputColumn& column : part.inputs) column.cells = picked(column.cells);
    for (ResultColumn& column : part.results) {
      for (PackedNumbers* cells : {&column.cells, &column.errors, &column.lower_errors})
        *cells = picked(*cells);
    }
    return part;
  }
};

}  // namespace ttspin::detail
