// From the findings in a table's cells to the evidence on each column, and its verdict.
#pragma once

#include <algorithm>
#include <map>
#include <span>

#include "check/comparison/comparison.hpp"
#include "check/readers/claims.hpp"
#include "check/verdict/verdict.hpp"

namespace ttspin::detail {

/// Three tests of pulls that should be independent and standard normal: their chi^2, their mean and
/// the largest. The p-value is Bonferroni's, which holds however the three depend on each other.
PullStatistics pull_statistics(std::span<const double> pulls);

struct JudgedColumn {
  /// For each row: its outcome, and its pull if that is statistical and otherwise its digits,
  /// or NaN if it is missing.
  std::vector<Finding::Outcome> outcomes{};
  std::vector<double> marks{};
  /// By row. Of a large table only the worst row is kept, and some thousand that are spread evenly.
  std::map<std::size_t, Finding> findings{};
  std::size_t worst_row = 0;
  /// No row is off by more than this, counted as the digits are.
  double rules_out = 0;
  bool predicts_only_zeros = true;
  /// Some row agrees only because the printed inputs may be rounded.
  bool needs_rounded_inputs = false;
  Evidence evidence{};
  std::optional<PullStatistics> statistics{};
  Ruling ruling{};

  [[nodiscard]] const Finding& worst() const { return findings.at(worst_row); }
  [[nodiscard]] std::size_t count(Finding::Outcome outcome) const {
    return std::ranges::count(outcomes, outcome);
  }
  [[nodiscard]] bool has_failed(std::size_t row) const {
    return Finding{outcomes[row]}.has_failed();
  }
};

struct JudgedTable {
  const Table& table;
  Comparison comparison;
  std::vector<JudgedColumn> columns{};
};

/// All claims, compared and judged.
struct Judgement {
  Judgement(Claims read, const CheckSettings& settings);
  Judgement(const Judgement&) = delete;
  Judgement& operator=(const Judgement&) = delete;

  /// Calls visit(table, index of the column).
  template <std::invocable<const JudgedTable&, std::size_t> Visit>
  void for_each_column(Visit visit) const {
    for (const JudgedTable& table : tables) {
      for (std::size_t i = 0; i < table.columns.size(); ++i) visit(table, i);
    }
  }

  /// Whether any column does, or any input is no number.
  [[nodiscard]] bool disagrees() const;

  Claims claims;
  std::vector<JudgedTable> tables;
  /// No column fails or is unsure, and if the check is strict, everything was compared.
  bool passed = false;
};

}  // namespace ttspin::detail
