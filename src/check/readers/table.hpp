// Someone's table, understood but not yet judged.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "check/readers/names.hpp"
#include "check/readers/value_map.hpp"
#include "check/settings.hpp"
#include "formats/packed_columns.hpp"
#include "formats/text_file.hpp"
#include "formats/text_table.hpp"

namespace ttspin::detail {

// What the spelling of a column says about how far its numbers were rounded.

/// Programs drop trailing zeros, so 0.5 among numbers of 16 digits is not rounded to one digit.
class NumberFormat {
 public:
  /// These numbers share the format too.
  void add(const PackedNumbers& numbers);

  /// The power of ten of the last digit that the format would have printed; nothing if printing
  /// cannot have changed the number.
  [[nodiscard]] std::optional<long> last_place(const PrintedNumber& number) const;

  /// Whether the number is shorter than its column's format, but may well have been typed so. A
  /// very short one among many digits is more likely what a cancellation left.
  [[nodiscard]] bool may_be_typed(const PrintedNumber& number) const;

  [[nodiscard]] long most_digits() const { return most_digits_; }
  /// The same without trailing zeros.
  [[nodiscard]] long most_needed_digits() const { return most_needed_digits_; }

 private:
  long most_digits_ = 0;
  long most_needed_digits_ = 0;
  std::optional<long> finest_place_;
  /// Every number ends at the same decimal place, as with %.6f.
  bool is_fixed_point_ = true;
};

/// Whether numbers were held in single precision.
class FloatSigns {
 public:
  void add(const PrintedNumber& number);
  /// That other numbers would all be floats to their last digits too; nothing if these are not.
  [[nodiscard]] std::optional<double> chance() const { return chance_; }

 private:
  std::optional<double> chance_ = 1;
  std::set<float> seen_;
};

/// Half a unit in that place.
Decimal half_unit(std::optional<long> place);

/// numpy prints 19 digits of a double, and Fortran 36 of a quad.
inline constexpr long most_digits_of_double = 21;

/// The relative spacing of the binary type that a table's digits suggest.
Decimal storage_epsilon(long printed_digits);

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
  [[nodiscard]] const InputColumn* column_of(Input input) const;
  /// A table of these rows, with the formats of the whole.
  [[nodiscard]] Table subset(const std::vector<std::size_t>& rows) const;
};

}  // namespace ttspin::detail
