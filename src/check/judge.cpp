#include "check/judge.hpp"

#include <algorithm>

#include "check/explanations/hypotheses.hpp"
#include "check/report/reports.hpp"

namespace ttspin::detail {
namespace {

void add_cause(ColumnReport& column, const std::string& part) {
  column.cause += column.cause.empty() || part.empty() ? part : "; " + part;
}

std::vector<double> ratios_of(const JudgedColumn& column) {
  std::vector<double> ratios(column.outcomes.size(), NAN);
  for (const auto& [row, cell] : column.findings) {
    if (cell.outcome >= Finding::Outcome::passed && cell.size != 0)
      ratios[row] = 1 + cell.deviation / cell.size;
  }
  return ratios;
}

/// Adds what holds for one column only: if nothing explains the table, its own explanations or
/// pattern. Returns `closest` if no column has an explanation, and a description of each that has
/// none.
std::vector<Explanation> explain_columns(const ClaimReader& reader, const Judgement& judgement,
                                         const CheckSettings& settings,
                                         std::optional<Explanation> closest, CheckReport& report) {
  constexpr std::size_t most_searches = 16;
  constexpr std::size_t most_shown = 3;
  const std::string shared = cause_from(report.explanations);
  const bool searches = shared.empty() &&
                        report.columns.size() > judgement.claims.failed_inputs.size() + 1 &&
                        !report.is_estimated;
  std::vector<Explanation> descriptions;
  std::size_t wrong = 0;
  auto column = report.columns.begin();
  judgement.for_each_column([&](const JudgedTable& judged, std::size_t i) {
    ColumnReport& shown = *column++;
    if (!shown.disagrees) return;
    std::vector<Explanation> own;
    if (searches && ++wrong <= most_searches)
      own = local_explanations_of(
          *table_subject(reader, judgement, settings, &judged.table.results[i]), shown.name);
    std::ranges::copy(own, std::back_inserter(report.explanations));
    const bool is_open = shared.empty() && own.empty();
    std::string pattern = correlation_of(judged.columns[i]);
    if (pattern.empty() && is_open) pattern = pattern_of(judged, i, settings.min_digits);
    if (!pattern.empty()) report.explanations.push_back({shown.name + ": " + pattern});
    for (const std::string& part : {shared, cause_from(own), pattern}) add_cause(shown, part);
    if (!is_open) return closest.reset();
    shown.ratios = ratios_of(judged.columns[i]);
    if (const std::string text = description_of(judged, i, settings.min_digits); !text.empty())
      descriptions.push_back({shown.name + ": " + text, {}, descriptions.size() < most_shown});
  });
  if (closest) descriptions.insert(descriptions.begin(), *closest);
  return descriptions;
}

}  // namespace

CheckReport judge(Claims claims, const ClaimReader& reader, CheckSettings settings) {
  // The same share of a float's digits as the usual mark is of a double's.
  constexpr int digits_of_floats = 4;
  if (!settings.is_min_digits_given && !claims.tables.empty() &&
      std::ranges::all_of(claims.tables, &Table::is_single_precision))
    settings.min_digits = digits_of_floats;
  Judgement judgement(std::move(claims), settings);
  if (!judgement.disagrees()) return report_of(judgement, settings);

  // First, since the search holds a second judgement, and the report a copy of the marks.
  auto [found, closest] = explanations_of(*table_subject(reader, judgement, settings));
  CheckReport report = report_of(judgement, settings);
  report.explanations = std::move(found);
  for (const JudgedTable& judged : judgement.tables) {
    if (report.explanations.empty())
      report.explanations = density_pattern_of(judged, settings.min_digits);
  }
  const auto descriptions = explain_columns(reader, judgement, settings, closest, report);
  auto column = report.columns.end() - std::ssize(judgement.claims.failed_inputs);
  const auto loss = lost_digits(reader, judgement, settings, report.explanations.empty());
  if (loss) report.explanations.insert(report.explanations.begin(), *loss);
  for (auto shown = report.columns.begin(); loss && shown != column; ++shown) {
    if (shown->disagrees) add_cause(*shown, loss->text);
  }
  if (!loss || loss->options.empty())
    std::ranges::copy(descriptions, std::back_inserter(report.explanations));
  for (; column != report.columns.end(); ++column)
    report.explanations.push_back({column->name + ": " + column->cause});
  return report;
}

}  // namespace ttspin::detail
