// From the findings in a table's cells to the evidence on each column, and its verdict.
#pragma once

#include <span>

#include "check/comparison/comparison.hpp"
#include "check/readers/claims.hpp"
#include "check/verdict/verdict.hpp"

namespace ttspin::detail {

/// Three tests of pulls that should be independent and standard normal: their chi^2, their mean and
/// the largest. The p-value is Bonferroni's, which holds however the three depend on each other.
PullStatistics pull_statistics(std::span<const double> pulls);

struct JudgedColumn {
  /// For each row.
  std::vector<Finding> findings;
  std::size_t worst_row = 0;
  Evidence evidence{};
  std::optional<PullStatistics> statistics{};
  Ruling ruling{};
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

  Claims claims;
  std::vector<JudgedTable> tables;
  /// No column fails or is unsure, and if the check is strict, everything was compared.
  bool passed = false;
};

}  // namespace ttspin::detail
