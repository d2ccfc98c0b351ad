#include "check/verdict/column_verdict.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "check/verdict/probability.hpp"
#include "support/parallel.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

double two_sided_tail(double pull) { return std::erfc(std::abs(pull) / std::numbers::sqrt2); }

std::vector<double> gathered(std::span<const Finding> cells, double Finding::*member) {
  std::vector<double> values;
  for (const Finding& cell : cells) {
    if (cell.outcome == Outcome::statistical) values.push_back(cell.*member);
  }
  return values;
}

std::vector<JudgedColumn> compared_rows(const Comparison& comparison, const Table& table,
                                        const ProgressReport& progress) {
  const std::size_t rows = table.lines.size();
  const std::size_t rows_per_job = std::clamp<std::size_t>(rows / 64, 1, 64);
  std::vector columns(table.results.size(), JudgedColumn{std::vector<Finding>(rows)});
  run_in_order((rows + rows_per_job - 1) / rows_per_job, 0, progress,
               [&](std::size_t job) -> Finish {
                 for (std::size_t row = job * rows_per_job;
                      row < std::min(rows, (job + 1) * rows_per_job); ++row) {
                   const std::vector<Finding> cells = comparison.row(row);
                   for (std::size_t i = 0; i < cells.size(); ++i)
                     columns[i].findings[row] = cells[i];
                 }
                 return {};
               });
  return columns;
}

std::size_t worst_row(std::span<const Finding> cells) {
  const auto rank = [](const Finding& cell) {
    constexpr std::array by_outcome = {5, 0, 2, 4, 1, 3};
    return std::pair(by_outcome.at(static_cast<std::size_t>(cell.outcome)),
                     cell.outcome == Outcome::statistical ? -std::abs(cell.pull) : cell.digits);
  };
  return std::ranges::min_element(cells, {}, rank) - cells.begin();
}

void weigh_pulls(JudgedColumn& column) {
  const std::vector<Finding>& cells = column.findings;
  const std::vector<double> pulls = gathered(cells, &Finding::pull);
  if (pulls.empty()) return;
  PullStatistics& statistics = column.statistics.emplace(pull_statistics(pulls));
  std::vector<double> precisions = gathered(cells, &Finding::precision);
  const std::vector<double> sizes = gathered(cells, &Finding::size);
  double separation = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) separation += square(sizes[i] / precisions[i]);
  std::ranges::sort(precisions);
  double weight = 0;
  for (const double precision : precisions) weight += square(precisions.front() / precision);
  statistics.precision = precisions.front() / std::sqrt(weight);
  statistics.row_precision = precisions[precisions.size() / 2];
  column.evidence.statistics = {
      .p_value = statistics.p_value,
      .lenient_p_value = pull_statistics(gathered(cells, &Finding::lenient_pull)).p_value,
      .separation = separation,
      .precision = statistics.precision,
      .worst_precision = precisions.back(),
      .predicts_zero = std::ranges::count(sizes, 0.0) == std::ssize(sizes)};
}

void weigh_digits(JudgedColumn& column) {
  Evidence::Digits digits{.agreeing = std::numeric_limits<double>::infinity()};
  std::vector<double> shown;
  for (const Finding& cell : column.findings) {
    if (cell.outcome != Outcome::passed) continue;
    shown.push_back(cell.shown_digits);
    digits.agreeing = std::min(digits.agreeing, cell.digits);
    digits.needs_guess = digits.needs_guess || cell.needs_guess;
  }
  if (shown.empty()) return;
  std::ranges::sort(shown);
  digits.shown = shown[shown.size() / 2];
  digits.least_shown = shown.front();
  column.evidence.digits = digits;
}

void judge_column(JudgedColumn& column, const Standards& standards) {
  const std::vector<Finding>& cells = column.findings;
  const auto count = [&](Outcome outcome) -> std::size_t {
    return std::ranges::count(cells, outcome, &Finding::outcome);
  };
  column.worst_row = worst_row(cells);
  column.evidence = {cells.size() - count(Outcome::missing),
                     count(Outcome::failed) + count(Outcome::not_a_number),
                     count(Outcome::undecided)};
  weigh_pulls(column);
  weigh_digits(column);
  column.ruling = ruling_on(column.evidence, standards);
}

void judge_table(JudgedTable& judged, const Standards& standards) {
  judged.columns =
      compared_rows(judged.comparison, judged.table, standards.settings.context.progress);
  std::map<std::size_t, std::vector<Finding>> proven_rows;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    JudgedColumn& column = judged.columns[i];
    // What is reported of a column, and so its verdict, rests on a proof.
    const std::size_t worst = worst_row(column.findings);
    if (!proven_rows.contains(worst)) proven_rows[worst] = judged.comparison.row(worst, true);
    column.findings[worst] = proven_rows[worst][i];
    judge_column(column, standards);
  }
}

}  // namespace

PullStatistics pull_statistics(std::span<const double> pulls) {
  PullStatistics statistics{pulls.size()};
  const auto count = static_cast<double>(pulls.size());
  for (const double pull : pulls) {
    statistics.chi_squared += square(pull);
    statistics.mean_pull += pull / count;
    if (std::abs(pull) > std::abs(statistics.largest_pull)) statistics.largest_pull = pull;
  }
  // Far out the tail is zero in double anyway, and Boost would report an overflow.
  constexpr double far_out = 1e4;
  const double tail = statistics.chi_squared < far_out * count
                          ? p_above_chi_squared(statistics.chi_squared, count)
                          : 0;
  const double smallest = std::min({tail, count * two_sided_tail(statistics.largest_pull),
                                    two_sided_tail(statistics.mean_pull * std::sqrt(count))});
  // For one row the three tests are the same.
  statistics.p_value = std::min(1.0, (pulls.size() == 1 ? 1 : 3) * smallest);
  return statistics;
}

Judgement::Judgement(Claims read, const CheckSettings& settings) : claims(std::move(read)) {
  std::size_t columns_with_errors = 0;
  for (const Table& table : claims.tables)
    columns_with_errors += std::ranges::count_if(
        table.results, [](const ResultColumn& c) { return !c.errors.empty(); });
  for (const Table& table : claims.tables) {
    tables.push_back({table, {table, table.options, settings.min_digits, settings.rounding}});
    judge_table(
        tables.back(),
        {settings,
         settings.false_alarm / static_cast<double>(std::max<std::size_t>(columns_with_errors, 1)),
         std::ranges::any_of(claims.leftovers, &Leftover::could_excuse), table.proven_digits,
         std::ranges::any_of(claims.leftovers, &Leftover::is_unread_data)});
  }
  bool is_all_compared =
      std::ranges::all_of(claims.leftovers, &std::string::empty, &Leftover::name);
  passed = claims.failed_inputs.empty();
  for_each_column([&](const JudgedTable& judged, std::size_t i) {
    const JudgedColumn& column = judged.columns[i];
    passed =
        passed && (column.ruling.verdict == Verdict::ok || column.ruling.verdict == Verdict::empty);
    is_all_compared = is_all_compared && column.evidence.compared == column.findings.size();
  });
  passed = passed && (is_all_compared || !settings.is_strict);
}

}  // namespace ttspin::detail
