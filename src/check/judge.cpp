#include "check/judge.hpp"

#include <algorithm>

#include "check/explanations/hypotheses.hpp"
#include "check/explanations/patterns.hpp"
#include "check/report/reports.hpp"

namespace ttspin::detail {
namespace {

void add_cause(ColumnReport& column, const std::string& part) {
  column.cause += column.cause.empty() || part.empty() ? part : "; " + part;
}

/// What holds for one column only: if nothing explains the table, its own explanations or pattern.
class ColumnExplainer {
 public:
  ColumnExplainer(const ClaimReader& reader, const Judgement& judgement,
                  const CheckSettings& settings, bool is_explained)
      : reader_(reader), judgement_(judgement), settings_(settings), is_explained_(is_explained) {
    judgement.for_each_column([&](const JudgedTable& /*table*/, std::size_t /*i*/) { ++columns_; });
  }

  /// Adds them to the table's and to the column's cause.
  void explain(const JudgedTable& judged, std::size_t i, std::vector<Explanation>& all,
               ColumnReport& shown) {
    constexpr std::size_t most_searches = 16;
    const ResultColumn& column = judged.table.results[i];
    std::vector<Explanation> own;
    if (!is_explained_ && columns_ > 1 && ++searches_ <= most_searches &&
        !judged.comparison.reference().is_estimated()) {
      TableSubject alone(reader_, judgement_, settings_, &column);
      own = local_explanations_of(alone, column.name);
    }
    std::ranges::copy(own, std::back_inserter(all));
    add_cause(shown, cause_from(own));
    const bool is_open = !is_explained_ && own.empty();
    has_explained_any |= !is_open;
    std::string pattern = correlation_of(judged.columns[i]);
    if (pattern.empty() && is_open) pattern = pattern_of(judged, i, settings_.min_digits);
    if (!pattern.empty()) all.push_back({column.name + ": " + pattern});
    add_cause(shown, pattern);
    if (is_open) describe(judged, i, shown);
  }

  /// Of the columns that nothing explains.
  std::vector<Explanation> descriptions;
  bool has_explained_any = false;

 private:
  void describe(const JudgedTable& judged, std::size_t i, ColumnReport& shown) {
    constexpr std::size_t most_shown = 3;
    const std::string text = description_of(judged, i, settings_.min_digits);
    if (!text.empty())
      descriptions.push_back({shown.name + ": " + text, {}, descriptions.size() < most_shown});
    shown.ratios.assign(shown.by_row.size(), NAN);
    for (const auto& [row, cell] : judged.columns[i].findings) {
      if (cell.outcome >= Finding::Outcome::passed && cell.size != 0)
        shown.ratios[row] = 1 + cell.deviation / cell.size;
    }
  }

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
  auto [found, closest] = explanations_of(subject);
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
    add_cause(shown, shared);
    explainer.explain(judged, i, report.explanations, shown);
  });
  const auto loss = lost_digits(reader, judgement, settings, report.explanations.empty());
  if (loss) report.explanations.insert(report.explanations.begin(), *loss);
  for (auto shown = report.columns.begin(); loss && shown != column; ++shown) {
    if (shown->disagrees) add_cause(*shown, loss->text);
  }
  if (!loss || loss->options.empty()) {
    if (closest && !explainer.has_explained_any) report.explanations.push_back(*closest);
    std::ranges::copy(explainer.descriptions, std::back_inserter(report.explanations));
  }
  for (; column != report.columns.end(); ++column)
    report.explanations.push_back({column->name + ": " + column->cause});
  return report;
}

}  // namespace ttspin::detail
