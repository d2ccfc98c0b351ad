#pragma once

#include "check/compare.hpp"
#include "check/reference.hpp"
#include "check/rounding.hpp"

namespace ttspin::detail {

/// Sets a table's cells against proven values, allowing for the rounding of both inputs and values.
class Judge {
 public:
  Judge(const Table& table, const Options& options, InputRounding rounding);

  /// One verdict for each result column. An error names the row's line.
  [[nodiscard]] std::vector<CellVerdict> row(std::size_t row) const;

  [[nodiscard]] const Reference& reference() const { return reference_; }
  /// For each input column.
  [[nodiscard]] const std::vector<bool>& rounded_inputs() const { return is_rounded_; }

 private:
  /// How far each result moves when an input moves by `distance`.
  [[nodiscard]] std::vector<Ball> response(std::size_t row, std::size_t input, const Ball& distance,
                                           const std::vector<Ball>& exact) const;
  [[nodiscard]] bool looks_rounded(std::size_t input) const;
  [[nodiscard]] Ball value_rounding(std::size_t column, std::size_t row) const;
  [[nodiscard]] CellVerdict verdict(std::size_t column, std::size_t row, const Ball& exact,
                                    const Ball& from_inputs) const;

  const Table& table_;
  NumberFormat all_results_;
  /// The printed digits, or those of the type that the table records.
  long storage_digits_;
  Reference reference_;
  std::vector<NumberFormat> input_formats_;
  std::vector<NumberFormat> result_formats_;
  std::vector<bool> is_rounded_;
};

}  // namespace ttspin::detail
