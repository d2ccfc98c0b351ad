#include "check/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "check/judge.hpp"
#include "check/row_inputs.hpp"
#include "support/parallel.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Outcome = CellVerdict::Outcome;

constexpr int digits_shown = 20;

Verdicts judge_rows(const Judge& judge, const Table& table, std::vector<double>& log_u,
                    const ProgressReport& progress) {
  constexpr std::size_t rows_per_job = 8;
  const std::size_t rows = table.lines.size();
  Verdicts verdicts(table.results.size(), std::vector<CellVerdict>(rows));
  log_u.resize(rows);
  run_in_order((rows + rows_per_job - 1) / rows_per_job, 0, progress,
               [&](std::size_t job) -> Finish {
                 for (std::size_t row = job * rows_per_job;
                      row < std::min(rows, (job + 1) * rows_per_job); ++row) {
                   const std::vector<CellVerdict> cells = judge.row(row);
                   for (std::size_t i = 0; i < cells.size(); ++i) verdicts[i][row] = cells[i];
                   log_u[row] = judge.reference().log_u(row);
                 }
                 return {};
               });
  return verdicts;
}

std::string shortened(const Decimal& x) {
  return std::ssize(x.digits()) > digits_shown
             ? Decimal(x.is_negative(), x.digits().substr(0, digits_shown), x.exponent()).text()
             : x.short_text();
}

ColumnVerdict summarise(const Table& table, std::size_t index,
                        const std::vector<CellVerdict>& cells, const Judge& judge, int min_digits) {
  const Column& column = table.results[index];
  ColumnVerdict verdict;
  verdict.name = column.known.name;
  const auto rank = [&](const CellVerdict& cell) {
    return std::tuple(cell.outcome == Outcome::missing, cell.outcome != Outcome::failed,
                      cell.passes(min_digits), cell.digits);
  };
  for (const CellVerdict& cell : cells) {
    verdict.compared += cell.outcome == Outcome::missing ? 0 : 1;
    verdict.failures += cell.passes(min_digits) ? 0 : 1;
  }
  const std::size_t row = std::ranges::min_element(cells, {}, rank) - cells.begin();
  verdict.worst = cells[row];
  verdict.line = table.lines[row] + 1;
  for (const Column& input : table.inputs) {
    verdict.inputs += fmt::format("{}{} = {}", verdict.inputs.empty() ? "" : ", ", input.known.name,
                                  shortened(input.cells[row].value));
  }
  if (verdict.failures == 0) return verdict;
  verdict.theirs = column.cells[row].kind == PrintedNumber::Kind::finite
                       ? shortened(column.cells[row].value)
                       : "not a number";
  const Ball exact = judge.reference().values(row)[index];
  verdict.ours = !isfinite(exact)        ? "undefined"
                 : exact.contains_zero() ? "0"
                                         : rounded_midpoint(exact, digits_shown).text();
  return verdict;
}

void note_assumptions(const Table& table, const Judge& judge, std::vector<std::string>& notes) {
  for (std::size_t i = 0; i < table.inputs.size(); ++i) {
    const bool is_rounded = judge.rounded_inputs()[i];
    notes.push_back(fmt::format(
        "{} is taken as {}", table.inputs[i].known.name,
        is_rounded
            ? "rounded to its printed digits, which is allowed for (--inputs exact is stricter)"
            : "exact, allowing for its rounding to binary"));
  }
  notes.emplace_back("the rounding of the printed values is allowed for");
  if (!table.error_estimates.empty())
    notes.emplace_back("so are the error estimates that the table records");
  for (const std::string& comment : table.ignored_comments) {
    notes.push_back(
        fmt::format("the comment {} is not used; give it as an option", detail::quoted(comment)));
  }
}

}  // namespace

CheckReport compare(Table table, const CheckSettings& settings) {
  CheckReport report;
  report.rows = table.lines.size();
  for (const std::string& name : table.unknown_columns) {
    report.notes.push_back(fmt::format("the column {} is unknown; the nearest name is {}",
                                       detail::quoted(name), nearest_column(name)));
  }
  const std::string unknown =
      report.notes.empty() ? "" : fmt::format(" ({})", fmt::join(report.notes, "; "));
  if (table.results.empty())
    throw std::domain_error("no column holds a result, so nothing was compared" + unknown);
  keep_one_kinematic_column(table, report.notes);
  const std::vector<ColumnVerdict> failed_inputs = remove_failed_inputs(table);
  Options options;
  try {
    options = fixed_options(table, settings.options, report.notes);
  } catch (const std::domain_error& error) {
    throw std::domain_error(error.what() + unknown);
  }

  const Judge judge(table, options, settings.rounding);
  std::vector<double> log_u;
  const Verdicts verdicts = judge_rows(judge, table, log_u, settings.progress);
  report.fixed_inputs = judge.reference().fixed_inputs();
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const ColumnVerdict& column =
        report.columns.emplace_back(summarise(table, i, verdicts[i], judge, settings.min_digits));
    if (column.compared < table.lines.size()) {
      report.notes.push_back(fmt::format("{} has no value in {} rows", column.name,
                                         table.lines.size() - column.compared));
    }
  }
  if (std::ranges::all_of(report.columns,
                          [](const ColumnVerdict& column) { return column.compared == 0; })) {
    throw std::domain_error("every result is empty, so nothing was compared");
  }
  if (std::ranges::any_of(report.columns,
                          [](const ColumnVerdict& column) { return column.failures > 0; })) {
    name_causes(report, table, options, settings, verdicts, log_u);
  }
  report.columns.insert(report.columns.end(), failed_inputs.begin(), failed_inputs.end());
  note_assumptions(table, judge, report.notes);
  return report;
}

}  // namespace ttspin::detail
