#include "check/verdict/column_verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>

#include "support/parallel.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

/// Below this, rounded inputs can hide a wrong mass or coupling.
constexpr double digits_to_trust_a_guess = 5;
/// Below these, agreement shows nothing.
constexpr double fewest_visible_digits = 1.3;
constexpr double worst_precision = 0.1;

double two_sided_tail(double pull) { return std::erfc(std::abs(pull) / std::numbers::sqrt2); }

std::vector<double> gathered(std::span<const Finding> cells, double Finding::*member) {
  std::vector<double> values;
  for (const Finding& cell : cells) {
    if (cell.outcome == Outcome::statistical) values.push_back(cell.*member);
  }
  return values;
}

void doubt(ColumnReport& report, std::string advice) {
  if (report.verdict != Verdict::ok) return;
  report.verdict = Verdict::unsure;
  report.cause = std::move(advice);
}

void judge_pulls(std::span<const Finding> cells, const Standards& standards, ColumnReport& report) {
  const std::vector<double> pulls = gathered(cells, &Finding::pull);
  if (pulls.empty()) return;
  PullStatistics& statistics = report.statistics.emplace(pull_statistics(pulls));
  std::vector<double> precisions = gathered(cells, &Finding::precision);
  std::ranges::sort(precisions);
  double weight = 0;
  for (const double precision : precisions) weight += square(precisions.front() / precision);
  statistics.precision = precisions.front() / std::sqrt(weight);
  statistics.row_precision = precisions[precisions.size() / 2];

  if (statistics.p_value >= standards.false_alarm) {
    if (!(statistics.precision <= worst_precision))
      doubt(report, "its errors are too large to show anything; run until they are below 10 %");
  } else if (pull_statistics(gathered(cells, &Finding::lenient_pull)).p_value >=
             standards.false_alarm) {
    doubt(report,
          "it passes only if its errors or its inputs were rounded; print both with more digits");
  } else {
    constexpr double far_out = 3;
    report.verdict = Verdict::failed;
    report.failures += std::max<std::size_t>(
        1, std::ranges::count_if(pulls, [](double pull) { return std::abs(pull) > far_out; }));
  }
}

}  // namespace

Findings compare_rows(const Comparison& judge, const Table& table, const ProgressReport& progress) {
  const std::size_t rows = table.lines.size();
  const std::size_t rows_per_job = std::clamp<std::size_t>(rows / 64, 1, 64);
  Findings verdicts(table.results.size(), std::vector<Finding>(rows));
  run_in_order((rows + rows_per_job - 1) / rows_per_job, 0, progress,
               [&](std::size_t job) -> Finish {
                 for (std::size_t row = job * rows_per_job;
                      row < std::min(rows, (job + 1) * rows_per_job); ++row) {
                   const std::vector<Finding> cells = judge.row(row);
                   for (std::size_t i = 0; i < cells.size(); ++i) verdicts[i][row] = cells[i];
                 }
                 return {};
               });
  return verdicts;
}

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
                          ? boost::math::gamma_q(count / 2, statistics.chi_squared / 2)
                          : 0;
  const double smallest = std::min({tail, count * two_sided_tail(statistics.largest_pull),
                                    two_sided_tail(statistics.mean_pull * std::sqrt(count))});
  // For one row the three tests are the same.
  statistics.p_value = std::min(1.0, (pulls.size() == 1 ? 1 : 3) * smallest);
  return statistics;
}

std::size_t judge_column(std::span<const Finding> cells, const Standards& standards,
                         ColumnReport& report) {
  const CheckSettings& settings = standards.settings;
  const auto rank = [](const Finding& cell) {
    constexpr std::array by_outcome = {5, 0, 2, 4, 1, 3};
    return std::pair(by_outcome.at(static_cast<std::size_t>(cell.outcome)),
                     cell.outcome == Outcome::statistical ? -std::abs(cell.pull) : cell.digits);
  };
  const std::size_t worst = std::ranges::min_element(cells, {}, rank) - cells.begin();
  const auto count = [&](Outcome outcome) -> std::size_t {
    return std::ranges::count(cells, outcome, &Finding::outcome);
  };
  report.digits = cells[worst].digits;
  report.compared = cells.size() - count(Outcome::missing);
  report.failures = std::ranges::count_if(cells, &Finding::has_failed);
  report.verdict = report.failures > 0    ? Verdict::failed
                   : report.compared == 0 ? Verdict::empty
                                          : Verdict::ok;
  report.cause.clear();
  judge_pulls(cells, standards, report);

  if (count(Outcome::undecided) > 0)
    doubt(report, "ttspin is unable to find the right value precisely enough here");
  if (count(Outcome::passed) > 0 && !report.statistics) {
    if (report.digits < digits_to_trust_a_guess &&
        std::ranges::any_of(cells, &Finding::needs_guess)) {
      doubt(report, fmt::format("it passes only if the printed inputs are rounded; print them in "
                                "full, or give {} or {}",
                                settings.spelled("inputs", "rounded"),
                                settings.spelled("inputs", "exact")));
    }
    const double most_visible =
        std::ranges::max(cells, {}, &Finding::visible_digits).visible_digits;
    if (!standards.is_ours && most_visible < fewest_visible_digits && settings.min_digits > 1)
      doubt(report, "its values have too few digits to show anything; print more");
    report.is_limited_by_rounding =
        report.verdict == Verdict::ok && report.digits < settings.min_digits;
  }
  return worst;
}

}  // namespace ttspin::detail
