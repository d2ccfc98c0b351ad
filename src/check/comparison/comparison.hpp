// One cell against its right value.
#pragma once

#include <limits>

#include "check/comparison/reference.hpp"

namespace ttspin::detail {

struct Finding {
  enum class Outcome {
    missing,
    not_a_number,  ///< NaN or the like where there is a value, or the reverse
    undecided,     ///< the right value could not be found precisely enough
    passed,
    failed,
    statistical,  ///< it has an error, so only its whole column can be judged
  };

  Outcome outcome = Outcome::missing;
  /// It passes only if the printed inputs are rounded, which is a guess.
  bool needs_guess = false;
  /// The digits that agree, and those that the rounding of the value lets one see.
  double digits = 0;
  double visible_digits = 0;
  /// Theirs over ours, and the relative difference that rounding or the error can explain.
  double ratio = std::numeric_limits<double>::quiet_NaN();
  double allowance = 0;
  /// The difference that passes without a guess; with an error, one standard deviation.
  double tolerance = 0;
  double pull = 0;
  /// With the benefit of every doubt: rounded inputs, and an error that was rounded down.
  double lenient_pull = 0;
  /// The error over what digits are counted against.
  double precision = 0;

  [[nodiscard]] bool has_failed() const {
    return outcome == Outcome::failed || outcome == Outcome::not_a_number;
  }
};

/// Sets a table's cells against right values, allowing for the rounding of both inputs and values.
class Comparison {
 public:
  /// The table must outlive it.
  Comparison(const Table& table, const Options& options, int min_digits, InputRounding rounding);

  /// One verdict for each result column. A row that clearly passes is not proven, unless
  /// `must_prove`. An error names the row's line.
  [[nodiscard]] std::vector<Finding> row(std::size_t row, bool must_prove = false) const;

  [[nodiscard]] const Reference& reference() const { return reference_; }
  /// For each input column.
  [[nodiscard]] const std::vector<bool>& rounded_inputs() const { return is_rounded_; }

 private:
  /// How far the right value may have moved with the inputs: for certain, and by a guess.
  template <Number T>
  struct Leeway {
    T certain{};
    T guessed{};
  };

  template <Number T>
  [[nodiscard]] Finding verdict(std::size_t column, std::size_t row, const Expected<T>& expected,
                                const Leeway<T>& leeway) const;
  [[nodiscard]] std::optional<std::vector<Finding>> sifted(std::size_t row) const;
  [[nodiscard]] bool is_clear(const Finding& cell) const;
  [[nodiscard]] std::vector<Leeway<Ball>> leeways(
      std::size_t row, const std::vector<Expected<Ball>>& expected) const;
  /// How far each result moves when an input moves by `distance`.
  [[nodiscard]] std::vector<Ball> response(std::size_t row, std::size_t input,
                                           const Decimal& distance,
                                           const std::vector<Expected<Ball>>& expected) const;
  [[nodiscard]] Decimal input_rounding(std::size_t input, std::size_t row) const;
  [[nodiscard]] bool looks_rounded(std::size_t input) const;

  const Table& table_;
  int min_digits_;
  InputRounding rounding_;
  /// The printed digits, and no fewer than those of a double.
  long storage_digits_;
  Decimal storage_epsilon_;
  Reference reference_;
  /// For each input column, whether its whole numbers were chosen rather than rounded.
  std::vector<bool> has_exact_wholes_;
  std::vector<bool> is_rounded_;
};

}  // namespace ttspin::detail
