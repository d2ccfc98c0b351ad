#include "cli/check/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "cli/check/judge.hpp"
#include "cli/command.hpp"
#include "cli/parallel.hpp"
#include "ttspin/verify/printed.hpp"

namespace ttspin::cli {
namespace {

using Outcome = CellVerdict::Outcome;
/// [column][row]
using Verdicts = std::vector<std::vector<CellVerdict>>;

constexpr int digits_shown = 20;

bool has_column(const Table& table, std::string_view name) {
  return std::ranges::any_of(table.inputs,
                             [&](const Column& column) { return column.known.name == name; });
}

/// Of several kinematic columns the first is the input, and the others follow from it.
void keep_one_kinematic_column(Table& table, std::vector<std::string>& notes) {
  std::string kept;
  std::erase_if(table.inputs, [&](const Column& column) {
    if (column.known.input > Input::sqrt_s) return false;
    if (kept.empty()) kept = column.known.name;
    if (kept != column.known.name)
      notes.push_back(
          fmt::format("{} is the input; the column {} is not used", kept, column.known.name));
    return kept != column.known.name;
  });
}

/// Takes out the rows whose input is NaN or the like, and counts them against that column.
std::vector<ColumnVerdict> remove_failed_inputs(Table& table) {
  std::vector<ColumnVerdict> verdicts;
  std::vector<bool> is_failed(table.lines.size());
  for (const Column& column : table.inputs) {
    ColumnVerdict verdict{column.known.name,
                          table.lines.size(),
                          0,
                          {Outcome::failed},
                          0,
                          "no input",
                          "not a number",
                          "nothing",
                          "NaN, infinity or overflow in place of an input"};
    for (std::size_t row = 0; row < table.lines.size(); ++row) {
      if (column.cells[row].kind != PrintedNumber::Kind::failed) continue;
      is_failed[row] = true;
      if (verdict.failures++ == 0) verdict.line = table.lines[row] + 1;
    }
    if (verdict.failures > 0) verdicts.push_back(verdict);
  }
  const auto remove_from = [&](auto& cells) {
    std::erase_if(cells, [&](const auto& cell) { return is_failed[&cell - cells.data()]; });
  };
  remove_from(table.lines);
  for (auto* columns : {&table.inputs, &table.results}) {
    for (Column& column : *columns) remove_from(column.cells);
  }
  if (table.lines.empty())
    throw std::domain_error("no row has a number as its input, so nothing was compared");
  return verdicts;
}

/// The record, overridden by the user's options, less what says how the table was computed.
Options fixed_options(Table& table, const Options& given, std::vector<std::string>& notes) {
  Options options = table.recorded;
  for (const auto& [name, value] : given) {
    if (has_column(table, name))
      throw std::domain_error(fmt::format("{} contradicts the column {}", flag_for(name), name));
    if (options.contains(name))
      notes.push_back(
          fmt::format("{} replaces the {} that the table records", flag_for(name), name));
    options[name] = value;
  }
  for (const char* name : {"precision", "digits", "method"}) options.erase(name);
  for (const Column& column : table.inputs) options.erase(column.known.name);

  // A program held these in binary too, which only a column can allow for.
  for (const Input input : {Input::v, Input::xi, Input::sqrt_s, Input::cos_theta}) {
    const auto text = take(options, name_of(input));
    if (!text) continue;
    PrintedNumber number{PrintedNumber::Kind::finite, parse_input(input, *text)};
    number.digits = static_cast<long>(Decimal::max_digits);
    number.last_place = number.value.exponent() - number.digits;
    table.inputs.push_back(
        {{std::string(name_of(input)), input}, std::vector(table.lines.size(), number)});
  }
  if (std::ranges::none_of(
          table.inputs, [](const Column& column) { return column.known.input <= Input::sqrt_s; })) {
    throw std::domain_error("no column v, xi or sqrt_s gives the input");
  }
  return options;
}

Verdicts judge_rows(const Judge& judge, const Table& table, std::vector<double>& log_u) {
  constexpr std::size_t rows_per_job = 8;
  const std::size_t rows = table.lines.size();
  Verdicts verdicts(table.results.size(), std::vector<CellVerdict>(rows));
  log_u.resize(rows);
  run_in_order("check", (rows + rows_per_job - 1) / rows_per_job, 0,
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

std::string misprint_cause(const std::string& name) {
  const auto misprints = detail::misprints();
  const auto found = std::ranges::find(misprints, name, &detail::Misprint::coefficient);
  return found == misprints.end()
             ? "the paper's misprints: it matches the formulas as printed (docs/errata.md)"
             : fmt::format(
                   "the paper's misprint in Eq. ({}): it matches the formula as printed "
                   "(docs/errata.md)",
                   found->equation);
}

/// Which columns agree far better with another calculation, on a sample of the rows.
std::vector<bool> explained_by(const Judge& other, const Verdicts& verdicts, int min_digits) {
  constexpr std::size_t most_samples = 24;
  constexpr double far_better = 3;
  const std::size_t rows = verdicts.front().size();
  std::vector<int> improved(verdicts.size());
  std::vector<int> wrong(verdicts.size());
  for (std::size_t row = 0; row < rows; row += (rows + most_samples - 1) / most_samples) {
    std::vector<CellVerdict> cells;
    try {
      cells = other.row(row);
    } catch (const std::domain_error&) {
      continue;  // The printed formulas do not exist at v = 0.
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const CellVerdict& before = verdicts[i][row];
      if (before.passes(min_digits) || before.outcome == Outcome::failed) continue;
      ++wrong[i];
      // Something merely small is no match for a zero.
      const bool is_close =
          cells[i].outcome == Outcome::consistent || std::isfinite(cells[i].ratio);
      if (is_close && cells[i].digits_beyond_rounding >= before.digits + far_better) ++improved[i];
    }
  }
  // Cancellation can hide the match in most rows.
  std::vector<bool> explained;
  for (std::size_t i = 0; i < verdicts.size(); ++i)
    explained.push_back(improved[i] > 0 && 5 * improved[i] >= wrong[i]);
  return explained;
}

void name_causes(CheckReport& report, const Table& table, const Options& options,
                 const CheckSettings& settings, const Verdicts& verdicts,
                 const std::vector<double>& log_u) {
  const auto blame = [&](const Options& changes, InputRounding rounding,
                         const std::function<std::string(const std::string&)>& cause) {
    Options other = changes;
    other.insert(options.begin(), options.end());
    const std::vector<bool> explained =
        explained_by(Judge(table, other, rounding), verdicts, settings.min_digits);
    for (std::size_t i = 0; i < explained.size(); ++i) {
      if (explained[i] && report.columns[i].cause.empty())
        report.columns[i].cause = cause(report.columns[i].name);
    }
  };
  const InputRounding as_given =
      settings.rounding == InputRounding::automatic ? InputRounding::exact : settings.rounding;
  blame({{"method", "printed"}}, as_given, misprint_cause);
  blame({{"order", "lo"}}, as_given,
        [](const std::string&) { return "it matches the Born term; give --order lo"; });
  blame({{"expanded", "true"}}, as_given,
        [](const std::string&) { return "it matches the expanded ratio; give --expanded"; });
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    ColumnVerdict& column = report.columns[i];
    if (column.failures > 0 && column.cause.empty())
      column.cause = diagnose(verdicts[i], log_u, settings.min_digits);
  }
  if (table.is_ours) return;
  blame({}, InputRounding::rounded, [](const std::string&) {
    return "unknown; if the printed inputs are rounded, give --inputs rounded";
  });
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
  const Verdicts verdicts = judge_rows(judge, table, log_u);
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

}  // namespace ttspin::cli
