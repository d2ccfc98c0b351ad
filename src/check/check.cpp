#include "ttspin/check/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "check/comparison/limits.hpp"
#include "check/explanations/causes.hpp"
#include "check/readers/row_inputs.hpp"
#include "formats/text_file.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin {
namespace detail {
namespace {

using Outcome = Finding::Outcome;

constexpr int digits_shown = 20;

std::string shortened(const Decimal& x) {
  return std::ssize(x.digits()) > digits_shown
             ? Decimal(x.is_negative(), x.digits().substr(0, digits_shown), x.exponent()).text()
             : x.short_text();
}

void remove_repeats(std::vector<std::string>& lines) {
  std::set<std::string> seen;
  std::erase_if(lines, [&](const std::string& line) { return !seen.insert(line).second; });
}

std::string label_of(const InputColumn& column) {
  if (is_momentum(column.input)) return "the momenta";
  if (column.conversion == Conversion::none) return column.name();
  return column.conversion == Conversion::beam_energy ? "ebeam" : "theta";
}

void describe_row(const Table& table, const Comparison& judge, std::size_t index, std::size_t row,
                  ColumnReport& report) {
  const ResultColumn& column = table.results[index];
  report.line = table.lines[row] + 1;
  std::vector<std::string> inputs;
  for (const InputColumn& input : table.inputs)
    if (!is_momentum(input.input))
      inputs.push_back(label_of(input) + " = " + shortened(input.cells[row].value));
  if (table.column_of(Input::p1_E) != nullptr) inputs.emplace_back("its momenta");
  report.inputs = joined(inputs, ", ");
  if (report.verdict == Verdict::ok || report.verdict == Verdict::empty) return;
  report.theirs = column.cells[row].kind == PrintedNumber::Kind::finite
                      ? shortened(column.cells[row].value)
                      : "not a number";
  if (!column.errors.empty() && !column.errors[row].value.is_zero())
    report.theirs += " +- " + shortened(column.errors[row].value);
  const Expected<Ball> ours = judge.reference().proven(row)[index];
  const WorkingPrecision scope(judge.reference().bits());
  const Ball enclosure = widened(ours.value, ours.doubt);
  report.ours =
      ours.value.is_undefined() ? "undefined"
      : !isfinite(enclosure)    ? "unknown"
      : enclosure.contains_zero()
          ? "0"
          : rounded_midpoint(ours.value, static_cast<int>(std::clamp<long>(
                                             enclosure.accurate_bits() * 3 / 10, 1, digits_shown)))
                .text();
}

/// The input with the most distinct values; without one, the lines.
std::pair<std::string, std::vector<double>> abscissa_of(const Table& table) {
  std::pair<std::string, std::vector<double>> best{"line", {}};
  for (const std::size_t line : table.lines) best.second.push_back(static_cast<double>(line + 1));
  std::size_t most = 1;
  if (table.column_of(Input::p1_E) != nullptr) return best;
  for (const InputColumn& column : table.inputs) {
    std::vector<double> values;
    for (const PrintedNumber& cell : column.cells)
      values.push_back(static_cast<double>(approximately(cell.value)));
    const std::size_t distinct = std::set(values.begin(), values.end()).size();
    if (distinct <= most) continue;
    most = distinct;
    const std::string_view unit = column.conversion == Conversion::angle
                                      ? column.unit->symbol
                                      : symbol_of(entry_of(column.input).unit);
    best = {label_of(column) + (unit.empty() ? "" : fmt::format(" ({})", unit)), std::move(values)};
  }
  return best;
}

void note_rounding(const Table& table, const Comparison& judge, const CheckSettings& settings,
                   CheckReport& report) {
  std::array<std::vector<std::string>, 2> names;
  for (std::size_t i = 0; i < table.inputs.size(); ++i)
    names.at(judge.rounded_inputs()[i] ? 1 : 0).push_back(label_of(table.inputs[i]));
  for (std::vector<std::string>& list : names) remove_repeats(list);
  const auto subject = [](const std::vector<std::string>& list) {
    return joined(list, ", ") + (list.size() == 1 && list[0] != "the momenta" ? " is" : " are");
  };
  if (!names[0].empty())
    report.notes.push_back(subject(names[0]) +
                           " taken as exact, allowing for the rounding to binary");
  if (!names[1].empty()) {
    report.notes.push_back(fmt::format(
        "{} taken as rounded to the printed digits, which is allowed for ({} is stricter)",
        subject(names[1]), settings.spelled("inputs", "exact")));
  }
}

void compare(const Table& table, const Standards& standards, CheckReport& report) {
  const CheckSettings& settings = standards.settings;
  const Comparison judge(table, table.options, settings.min_digits, settings.rounding);
  Findings verdicts = compare_rows(judge, table, settings.context.progress);
  if (report.inputs.empty()) report.inputs = judge.reference().fixed_inputs();
  if (judge.reference().is_estimated()) {
    report.is_estimated = true;
    report.notes.emplace_back(
        "gluon cuts and helicities are compared with a numerical integration, whose estimated "
        "error is allowed for; that is no proof");
  }
  const std::optional<Limit> limit = limit_of(table, judge.reference());
  const auto [abscissa_name, abscissa] =
      limit ? std::pair(limit->measure, limit->distances) : abscissa_of(table);

  std::vector<ColumnReport> columns(verdicts.size());
  std::map<std::size_t, std::vector<Finding>> proven_rows;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    ColumnReport& column = columns[i];
    column.name = table.results[i].name;
    std::size_t worst = judge_column(verdicts[i], standards, column);
    // What is reported of a column, and so its verdict, rests on a proof.
    if (!proven_rows.contains(worst)) proven_rows[worst] = judge.row(worst, true);
    verdicts[i][worst] = proven_rows[worst][i];
    worst = judge_column(verdicts[i], standards, column);
    describe_row(table, judge, i, worst, column);
    column.abscissa_name = abscissa_name;
    column.abscissa = abscissa;
    for (const Finding& cell : verdicts[i]) {
      const bool is_shown = column.statistics ? cell.outcome == Outcome::statistical
                                              : cell.outcome != Outcome::missing;
      column.by_row.push_back(!is_shown           ? std::numeric_limits<double>::quiet_NaN()
                              : column.statistics ? cell.pull
                                                  : cell.digits);
    }
    if (limit && !column.statistics) column.decades = digits_by_decade(abscissa, column.by_row);
    if (const std::size_t missing = table.lines.size() - column.compared; missing > 0)
      report.not_compared.push_back(fmt::format("{} in {} of {} rows, where it is empty",
                                                column.name, missing, table.lines.size()));
  }
  if (std::ranges::count(columns, Verdict::failed, &ColumnReport::verdict) > 0)
    name_causes({table, judge, verdicts, standards}, columns);
  for (ColumnReport& column : columns) {
    if (limit && column.verdict == Verdict::failed && column.cause.empty() &&
        digits_fall(column.decades, settings.min_digits))
      column.cause = "cancellation " + limit->name;
  }
  std::ranges::move(columns, std::back_inserter(report.columns));
  note_rounding(table, judge, settings, report);
}

void require_renamed_columns(const TextTable& text, const CheckSettings& settings) {
  for (const auto& renaming : settings.renamed) {
    CheckSettings alone({}, {});
    alone.renamed = {{renaming.first, "-"}};
    const auto has_it = [&](const TableBlock& block) {
      return std::ranges::any_of(
          block.names, [&](const std::string& name) { return renamed(name, alone) == "-"; });
    };
    if (std::ranges::none_of(text.blocks, has_it))
      throw std::domain_error("rename: the table has no column " + detail::quoted(renaming.first));
  }
}

CheckReport check_blocks(TextTable text, const CheckSettings& settings) {
  const DefaultFloatingPoint environment;
  require_renamed_columns(text, settings);
  const Provenance provenance = provenance_of(text);
  CheckReport report{
      0, settings.min_digits, settings.false_alarm, settings.is_strict, {}, {}, {}, {}, {}};
  std::vector<Table> tables;
  std::vector<ColumnReport> failed_inputs;
  std::size_t columns_with_errors = 0;
  for (TableBlock& block : text.blocks) {
    report.rows += block.lines.size();
    const std::size_t first_note = report.notes.size();
    Table table = interpret(std::move(block), provenance, settings, report);
    if (table.results.empty()) {
      report.not_compared.push_back(fmt::format("the rows from line {}", table.lines.front() + 1));
      continue;
    }
    const std::string unknown =
        joined({report.notes.begin() + first_note, report.notes.end()}, "; ");
    try {
      std::ranges::move(settle_inputs(table, provenance, settings, report),
                        std::back_inserter(failed_inputs));
    } catch (const std::domain_error& error) {
      throw std::domain_error(error.what() + (unknown.empty() ? "" : " (" + unknown + ")"));
    }
    columns_with_errors += std::ranges::count_if(
        table.results, [](const ResultColumn& c) { return !c.errors.empty(); });
    tables.push_back(std::move(table));
  }
  if (tables.empty()) {
    throw std::domain_error("no column holds a result, so nothing was compared" +
                            (report.notes.empty() ? "" : " (" + joined(report.notes, "; ") + ")") +
                            "; name one with " + settings.spelled("rename", "THEIRS=OURS"));
  }
  const Standards standards{
      settings,
      settings.false_alarm / static_cast<double>(std::max<std::size_t>(columns_with_errors, 1)),
      provenance.is_ours};
  for (const Table& table : tables) compare(table, standards, report);
  if (std::ranges::count(report.columns, Verdict::empty, &ColumnReport::verdict) ==
      std::ssize(report.columns))
    throw std::domain_error("every result is empty, so nothing was compared");
  std::ranges::move(failed_inputs, std::back_inserter(report.columns));

  if (!text.stray_lines.empty())
    report.not_compared.push_back(
        fmt::format("{} lines of text among the rows, the first on line {}",
                    text.stray_lines.size(), text.stray_lines.front() + 1));
  report.notes.emplace_back("the rounding of the printed values is allowed for");
  if (!provenance.error_estimates.empty())
    report.notes.emplace_back("so are the error estimates that the table records");
  for (const std::string& comment : provenance.ignored_comments)
    report.notes.push_back(
        fmt::format("the comment {} is not used; give it as an option", detail::quoted(comment)));
  for (auto* lines : {&report.readings, &report.notes, &report.not_compared})
    remove_repeats(*lines);
  return report;
}

CheckReport check_bytes(ByteSource source, const CheckSettings& settings) {
  return check_blocks(read_table(std::move(source), settings), settings);
}

}  // namespace
}  // namespace detail

NamedColumn::NamedColumn(std::string header, const std::vector<double>& values)
    : name(std::move(header)) {
  for (const double value : values) cells.push_back(to_text(value));
}

CheckReport check_table(const std::filesystem::path& path, const Options& options,
                        const CheckContext& context) {
  const detail::CheckSettings settings(options, context);
  try {
    return detail::check_bytes(detail::named_bytes(path.string()), settings);
  } catch (const std::domain_error& error) {
    throw detail::error_in_file(path.string(), error);
  }
}

CheckReport check_text(const std::string& text, const Options& options,
                       const CheckContext& context) {
  std::istringstream in(text);
  return detail::check_bytes(detail::stream_bytes(in), {options, context});
}

CheckReport check_columns(std::vector<NamedColumn> columns, const Options& options,
                          const CheckContext& context) {
  const detail::CheckSettings settings(options, context);
  if (columns.empty() || columns.front().cells.empty())
    throw std::domain_error("the table has no rows, so nothing was compared");
  if (!settings.columns.empty() && settings.columns.size() != columns.size())
    throw std::domain_error(
        fmt::format("columns: {} names for {} columns", settings.columns.size(), columns.size()));
  detail::TableBlock block;
  for (std::size_t row = 0; row < columns.front().cells.size(); ++row) block.lines.push_back(row);
  for (NamedColumn& column : columns) {
    if (column.cells.size() != block.lines.size()) {
      throw std::domain_error(fmt::format("the column {} has {} rows, but the first has {}",
                                          detail::quoted(column.name), column.cells.size(),
                                          block.lines.size()));
    }
    block.names.push_back(settings.columns.empty() ? column.name
                                                   : settings.columns[block.names.size()]);
    block.cells.push_back(std::move(column.cells));
  }
  detail::TextTable text;
  text.blocks.push_back(std::move(block));
  return detail::check_blocks(std::move(text), settings);
}

}  // namespace ttspin
