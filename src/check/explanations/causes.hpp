// Why a table does not pass, as far as its data show.
#pragma once

#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

struct Mismatch {
  const Table& table;
  const Comparison& judge;
  const Findings& verdicts;
  const Standards& standards;

  /// A few rows from all over the table, with each column's worst among them.
  [[nodiscard]] std::vector<std::size_t> sample_rows(std::size_t count) const;
  /// Whether every column of this other reading of the table passes.
  [[nodiscard]] bool passes(const Table& other, const Options& options) const;
};

/// Whether the cell is clearly off.
bool is_off(const Finding& cell);

/// The inputs that make the whole table pass, as in "matches with --mass 174.5"; empty if none
/// does, or if the table has too few rows to confirm a fit.
struct FittedCause {
  std::string text;
  /// It only scales the cross sections.
  bool is_normalisation = false;
  bool is_round = false;
};

FittedCause fitted_cause(const Mismatch& mismatch);

/// The pattern of one column's errors: a factor, a cancellation. Empty if there is none.
std::string constant_factor(const Mismatch& mismatch, std::size_t column);
std::string error_pattern(const Mismatch& mismatch, std::size_t column);

/// Gives each column that does not pass its cause, if the data show one.
void name_causes(const Mismatch& mismatch, std::span<ColumnReport> columns);

}  // namespace ttspin::detail
