#include "check/judge.hpp"

#include <algorithm>

#include "check/explanations/hypotheses.hpp"
#include "check/explanations/patterns.hpp"
#include "check/report/reports.hpp"

namespace ttspin::detail {
namespace {

/// What holds for one column only: if nothing explains the table, its own explanations or pattern.
class ColumnExplainer {
 public:
  ColumnExplainer(const ClaimReader& reader, const Judgement& judgement,
                  const CheckSettings& settings, bool is_explained)
      : reader_(reader), judgement_(judgement), settings_(settings), is_explained_(is_explained) {
    judgement.for_each_column([&](const JudgedTable& /*table*/, std::size_t /*i*/) { ++columns_; });
  }

  /// Adds them to the table's, and returns them as the column's cause.
  std::string explain(const JudgedTable& judged, std::size_t i, std::vector<Explanation>& all) {
    constexpr std::size_t most_searches = 16;
    const ResultColumn& column = judged.table.results[i];
    std::vector<Explanation> own;
    if (!is_explained_ && columns_ > 1 && ++searches_ <= most_searches &&
        !judged.comparison.reference().is_estimated()) {
      TableSubject alone(reader_, judgement_, settings_, &column);
      own = local_explanations_of(alone, column.name);
    }
    std::ranges::copy(own, std::back_inserter(all));
    std::string pattern = correlation_of(judged.columns[i]);
    if (pattern.empty() && !is_explained_ && own.empty())
      pattern = pattern_of(judged, i, settings_.min_digits);
    if (pattern.empty()) return cause_from(own);
    all.push_back({column.name + ": " + pattern});
    own.push_back({pattern});
    return cause_from(own);
  }

 private:
  const ClaimReader& reader_;
  const Judgement& judgement_;
  const CheckSettings& settings_;
  bool is_explained_;
  std::size_t columns_ = 0;
  std::size_t searches_ = 0;
};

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
  TableSubject subject(reader, judgement, settings);
  std::vector<Explanation> found = explanations_of(subject);
  CheckReport report = report_of(judgement, settings);
  report.explanations = std::move(found);
  for (const JudgedTable& judged : judgement.tables) {
    if (report.explanations.empty())
      report.explanations = density_pattern_of(judged, settings.min_digits);
  }
  const std::string shared = cause_from(report.explanations);
  ColumnExplainer explainer(reader, judgement, settings, !shared.empty());
  auto column = report.columns.begin();
  judgement.for_each_column([&](const JudgedTable& judged, std::size_t i) {
    ColumnReport& shown = *column++;
    if (!shown.disagrees) return;
    for (const std::string& part : {shared, explainer.explain(judged, i, report.explanations)})
      shown.cause += shown.cause.empty() || part.empty() ? part : "; " + part;
  });
  if (const auto loss = lost_digits(reader, judgement, settings, report.explanations.empty())) {
    report.explanations.insert(report.explanations.begin(), *loss);
    for (auto shown = report.columns.begin(); shown != column; ++shown) {
      if (shown->disagrees) shown->cause += (shown->cause.empty() ? "" : "; ") + loss->text;
    }
  }
  for (; column != report.columns.end(); ++column)
    report.explanations.push_back({column->name + ": " + column->cause});
  return report;
}

}  // namespace ttspin::detail
