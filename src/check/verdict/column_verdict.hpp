// From the cells of a column to its verdict.
#pragma once

#include <span>

#include "check/comparison/comparison.hpp"

namespace ttspin::detail {

/// [column][row]
using Findings = std::vector<std::vector<Finding>>;

Findings compare_rows(const Comparison& judge, const Table& table,
                      const std::function<void(std::size_t, std::size_t)>& progress = {});

/// Three tests of pulls that should be independent and standard normal: their chi^2, their mean and
/// the largest. The p-value is Bonferroni's, which holds however the three depend on each other.
PullStatistics pull_statistics(std::span<const double> pulls);

struct Standards {
  const CheckSettings& settings;
  /// The false-alarm rate that each column with errors may use.
  double false_alarm;
  bool is_ours;
};

/// Fills the verdict, the counts, the digits and the statistics, and for "unsure" the cause.
/// Returns the worst row.
std::size_t judge_column(std::span<const Finding> cells, const Standards& standards,
                         ColumnReport& report);

}  // namespace ttspin::detail
