// One cell against its right value.
#pragma once

#include <cstdint>

#include "check/comparison/geometry.hpp"
#include "check/readers/value_map.hpp"

namespace ttspin::detail {

struct Finding {
  enum class Outcome : std::uint8_t {
    missing,       ///< the cell is empty, or the momenta determine no digit of it
    not_a_number,  ///< NaN or the like where there is a value, or the reverse
    undecided,     ///< the right value could not be found precisely enough
    passed,
    failed,
    statistical,  ///< it has an error, so only its whole column can be judged
  };

  /// What would make a value that fails right, though it could hide a cancellation too.
  enum class Excuse : std::uint8_t {
    none,
    last_bit,    ///< an input that was neither the printed number nor the binary one nearest to it
    few_digits,  ///< a value that was rounded to fewer digits than its neighbours
  };

  Outcome outcome = Outcome::missing;
  /// It passes only if the printed inputs are rounded, which is a guess.
  bool needs_guess = false;
  /// The digits that agree, and the significant ones that the printed numbers can show.
  double digits = 0;
  double shown_digits = 0;

  /// What digits are counted against.
  double scale = 0;

  // These are over that.

  /// The right value, and theirs less that.
  double size = 0;
  double deviation = 0;
  /// How far rounding can have moved their value, and the inputs' part in that.
  double rounding = 0;
  double leeway = 0;
  /// One standard deviation, if it has an error.
  double precision = 0;

  double pull = 0;
  /// With the benefit of every doubt: rounded inputs, and an error that was rounded down.
  double lenient_pull = 0;
  Excuse excuse = Excuse::none;

  [[nodiscard]] bool has_failed() const {
    return outcome == Outcome::failed || outcome == Outcome::not_a_number;
  }
};

/// Sets a table's cells against right values, allowing for the rounding of both inputs and values.
class Comparison {
 public:
  /// The table must outlive it.
  Comparison(const Table& table, const Options& options, int min_digits, InputRounding rounding);

  /// One for each result column. Enclosures settle a row that clearly passes or fails, unless
  /// `wants_balls`, which give more digits and the inputs' leeway. An error names the row's line.
  [[nodiscard]] std::vector<Finding> row(std::size_t row, bool wants_balls = false) const;

  [[nodiscard]] const Reference& reference() const { return reference_; }
  /// Both are empty unless the table has momenta.
  [[nodiscard]] const std::vector<RowGeometry>& geometry() const { return geometry_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  /// For each row, the digits that its momenta determine.
  [[nodiscard]] std::vector<double> determined_digits() const;
  /// Whether rounding is allowed for in this input column.
  [[nodiscard]] bool is_rounded(std::size_t input) const;

 private:
  /// How far the right value may have moved with the inputs: for certain, by a guess, and with
  /// their last bits.
  template <Number T>
  struct Leeway {
    T certain{};
    T guessed{};
    T of_last_bits{};
  };

  template <Number T>
  [[nodiscard]] Finding finding(std::size_t column, std::size_t row, const Expected<T>& expected,
                                Leeway<T> leeway) const;
  /// Completes the finding for a value without an error.
  template <Number T>
  void judge_digits(const ResultColumn& result, const PrintedNumber& cell,
                    const Expected<T>& expected, const T& error, const Leeway<T>& leeway,
                    Finding& found) const;
  /// Replaces the findings that fail by any that pass at the inputs as a binary type holds them.
  void try_binary_inputs(std::size_t row, std::vector<Finding>& all) const;
  template <Number T>
  [[nodiscard]] std::vector<Finding> findings(std::size_t row,
                                              const std::vector<Expected<T>>& expected,
                                              bool has_leeway) const;
  /// Nothing unless enclosures settle each cell.
  [[nodiscard]] std::optional<std::vector<Finding>> sifted(std::size_t row) const;
  [[nodiscard]] bool is_clear(const Finding& cell) const;
  template <Number T>
  [[nodiscard]] std::vector<Leeway<T>> leeways(std::size_t row,
                                               const std::vector<Expected<T>>& expected) const;
  /// How far each result moves when an input moves by `distance`, to either side.
  template <Number T>
  [[nodiscard]] std::vector<T> response(std::size_t row, std::size_t input, const Decimal& distance,
                                        const std::vector<Expected<T>>& expected) const;
  [[nodiscard]] Decimal input_rounding(std::size_t input, std::size_t row) const;
  [[nodiscard]] bool has_rounded_momenta(std::size_t row) const;
  [[nodiscard]] bool looks_rounded(std::size_t input) const;

  const Table& table_;
  int min_digits_;
  InputRounding rounding_;
  /// The printed digits, and no fewer than those of a double.
  long storage_digits_;
  Decimal storage_epsilon_;
  Reference reference_;
  std::vector<RowGeometry> geometry_;
  std::vector<Limit> limits_;
  /// For each input column, whether its whole numbers were chosen rather than rounded.
  std::vector<bool> has_exact_wholes_;
  std::vector<bool> is_rounded_;
};

/// A cell in double, for fits.
struct QuickCell {
  Residual residual;
  /// As in Expected, and its value for no slip.
  std::function<double(const Slips&)> slipped;
  double unslipped;
};

/// Every cell that holds a number. leeway(column, row) is Finding::leeway.
std::vector<QuickCell> quick_cells(const Table& table, const Options& options, int min_digits,
                                   const std::function<double(std::size_t, std::size_t)>& leeway,
                                   bool wants_pieces);

}  // namespace ttspin::detail
