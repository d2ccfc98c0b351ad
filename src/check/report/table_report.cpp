#include "check/report/reports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "formats/text_file.hpp"
#include "ttspin/query/answer.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin::detail {
namespace {

using Outcome = Finding::Outcome;

constexpr int digits_shown = 20;

std::string shortened(const Decimal& x) {
  if (std::ssize(x.digits()) <= digits_shown) return x.short_text();
  return Decimal(x.is_negative(), x.digits().substr(0, digits_shown), x.exponent()).text();
}

void remove_repeats(std::vector<std::string>& lines) {
  std::set<std::string> seen;
  std::erase_if(lines, [&](const std::string& line) { return !seen.insert(line).second; });
}

std::string label_of(const InputColumn& column) {
  if (is_momentum(column.input)) return "the momenta";
  if (column.conversion == Conversion::none) return column.name();
  if (column.conversion == Conversion::square) return "s";
  return column.conversion == Conversion::beam_energy ? "ebeam" : "theta";
}

void describe_row(const Table& table, std::size_t index, std::size_t row, ColumnReport& report) {
  const ResultColumn& column = table.results[index];
  report.line = table.lines[row] + 1;
  std::vector<std::string> inputs;
  for (const InputColumn& input : table.inputs)
    if (!is_momentum(input.input))
      inputs.push_back(label_of(input) + " = " + shortened(input.cells[row].value));
  if (table.column_of(Input::p1_E) != nullptr) inputs.emplace_back("its momenta");
  report.inputs = joined(inputs, ", ");
  if (report.verdict == Verdict::empty) return;
  const PrintedNumber cell = column.cells[row];
  report.theirs = cell.kind == PrintedNumber::Kind::finite ? shortened(cell.value) : "not a number";
  if (column.errors.empty() || column.errors[row].value.is_zero()) return;
  report.theirs +=
      (column.lower_errors.empty() ? " +- " : " +") + shortened(column.errors[row].value);
  if (!column.lower_errors.empty())
    report.theirs += " -" + shortened(column.lower_errors[row].value);
}

std::string text_of(const Expected<Ball>& ours, long bits) {
  const WorkingPrecision scope(bits);
  const Ball enclosure = widened(ours.value, ours.doubt);
  if (ours.value.is_undefined()) return "undefined";
  if (!isfinite(enclosure)) return "unknown";
  if (enclosure.contains_zero()) return "0";
  const long digits = std::clamp<long>(enclosure.accurate_bits() * 3 / 10, 1, digits_shown);
  return rounded_midpoint(ours.value, static_cast<int>(digits)).text();
}

/// The input with the most distinct values; without one, the lines.
std::pair<std::string, std::vector<double>> abscissa_of(const Table& table) {
  std::pair<std::string, std::vector<double>> best{"line", {}};
  for (const std::size_t line : table.lines) best.second.push_back(static_cast<double>(line + 1));
  std::size_t most = 1;
  if (table.column_of(Input::p1_E) != nullptr) return best;
  for (const InputColumn& column : table.inputs) {
    std::vector<double> values;
    for (const PrintedNumber& cell : column.cells) values.push_back(supposed<double>(cell.value));
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    const std::size_t distinct = std::unique(sorted.begin(), sorted.end()) - sorted.begin();
    if (distinct <= most) continue;
    most = distinct;
    const std::string_view unit = column.conversion == Conversion::angle ? column.unit->symbol
                                  : column.conversion == Conversion::square
                                      ? "GeV^2"
                                      : symbol_of(entry_of(column.input).unit);
    best = {label_of(column) + (unit.empty() ? "" : fmt::format(" ({})", unit)), std::move(values)};
  }
  return best;
}

void note_rounded_inputs(const JudgedTable& judged, const CheckSettings& settings,
                         CheckReport& report) {
  if (std::ranges::none_of(judged.columns, &JudgedColumn::needs_rounded_inputs)) return;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < judged.table.inputs.size(); ++i) {
    if (judged.comparison.is_rounded(i)) names.push_back(label_of(judged.table.inputs[i]));
  }
  remove_repeats(names);
  if (names.empty()) return;
  report.notes.push_back(fmt::format(
      "{} {} taken as rounded to the printed digits, which is allowed for ({} is stricter)",
      joined(names, ", "), names.size() == 1 && judged.comparison.geometry().empty() ? "is" : "are",
      settings.spelled("inputs", "exact")));
}

void note_threshold(const JudgedTable& judged, CheckReport& report) {
  if (judged.table.column_of(Input::sqrt_s) == nullptr) return;
  for (std::size_t row = 0; row < judged.table.lines.size(); ++row) {
    const bool may_be_below = std::ranges::all_of(judged.columns, [&](const JudgedColumn& column) {
      const auto found = column.findings.find(row);
      return found != column.findings.end() && found->second.size == 0;
    });
    if (!may_be_below || !judged.comparison.reference().is_below_threshold(row)) continue;
    report.notes.push_back(
        fmt::format("below the threshold, as on line {}, the rate of a pair on shell is zero, and "
                    "so is every other result",
                    judged.table.lines[row] + 1));
    return;
  }
}

void describe_column(const JudgedColumn& judged, const ResultColumn& result, int min_digits,
                     ColumnReport& column) {
  const Finding& worst = judged.worst();
  column.name = result.name;
  column.verdict = judged.ruling.verdict;
  column.disagrees = judged.ruling.disagrees;
  column.cause = column.doubt = judged.ruling.doubt;
  column.compared = judged.evidence.compared;
  if (judged.evidence.wrong > 0)
    column.failures = judged.count(Outcome::failed) + judged.count(Outcome::not_a_number);
  column.digits = worst.digits;
  column.visible_digits =
      std::clamp(-std::log10(worst.rounding), 0.0, std::max(worst.shown_digits, worst.digits));
  column.statistics = judged.statistics;
  column.counted = result.entry->digits;
  if (judged.predicts_only_zeros && column.counted == ResultEntry::Digits::relative)
    column.counted = ResultEntry::Digits::absolute;
  column.is_limited_by_rounding =
      column.verdict == Verdict::ok && !column.statistics && column.digits < min_digits;
  column.rules_out = judged.rules_out;
  std::size_t far_out = 0;
  for (std::size_t row = 0; row < judged.outcomes.size(); ++row) {
    const bool has_pull = judged.outcomes[row] == Outcome::statistical;
    if (column.statistics && !has_pull) column.by_row[row] = NAN;
    far_out += has_pull && std::abs(column.by_row[row]) > 3 ? 1 : 0;
  }
  if (column.statistics && column.verdict == Verdict::failed)
    column.failures = std::max<std::size_t>(column.failures + far_out, 1);
}

double median_of(const std::vector<std::size_t>& rows, const std::vector<double>& digits) {
  std::vector<double> own;
  for (const std::size_t row : rows) {
    if (!std::isnan(digits[row])) own.push_back(digits[row]);
  }
  std::ranges::sort(own);
  return own.empty() ? 0 : own[own.size() / 2];
}

RegionDigits region_of(const Limit& limit, const JudgedColumn& judged, const ColumnReport& column) {
  const std::string_view name = limit.region == Region::random
                                    ? "elsewhere"
                                    : region_names.at(static_cast<std::size_t>(limit.region));
  RegionDigits region{std::string(name), std::string(limit.measure), limit.rows, 0, NAN, NAN};
  for (const std::size_t row : limit.rows) {
    region.failures += judged.has_failed(row) ? 1 : 0;
    region.least = std::fmin(region.least, column.by_row[row]);
    region.determined = std::fmin(region.determined, column.determined_by_row[row]);
  }
  return region;
}

/// For a table of momenta: the digits that they determine, and the digits towards each limit.
/// For a column that is described otherwise. It does nothing unless the table has momenta.
void describe_regions(const Comparison& comparison, const JudgedColumn& judged, int min_digits,
                      ColumnReport& column) {
  const std::vector<RowGeometry>& geometry = comparison.geometry();
  const std::vector<Limit>& limits = comparison.limits();
  if (geometry.empty()) return;
  column.determined_by_row = comparison.determined_digits();
  column.determined_digits = column.determined_by_row[judged.worst_row];
  const double visible = std::pow(10.0, -std::max<double>(min_digits, column.digits + 1));
  column.is_limited_by_frame =
      column.is_limited_by_rounding && geometry[judged.worst_row].frame_loss > visible;
  if (limits.empty() || (column.statistics && limits.size() > 1)) return;

  column.abscissa_name =
      limits.size() == 1 ? limits[0].measure : "the distance from each row's limit";
  const double usual =
      limits[0].region == Region::random ? median_of(limits[0].rows, column.by_row) : 0;
  for (const Limit& limit : limits) {
    for (const std::size_t row : limit.rows) {
      if (limit.region != Region::random)
        column.abscissa[row] = geometry[row].distance(limit.region);
    }
    if (column.statistics) return;
    const auto decades = digits_by_decade(limit, geometry, column.by_row, column.determined_by_row);
    if (limits.size() == 1) {
      column.decades = decades;
    } else {
      column.regions.push_back(region_of(limit, judged, column));
      column.regions.back().falls_below = start_of_fall(decades, usual);
    }
  }
}

bool has_strong_contact(const Table& table, const Reference& reference) {
  if (!has_contact_terms(reference.query().inputs)) return false;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    InputValues<double> inputs;
    reference.inputs(row).for_each(
        [&](Input input, const Decimal& x) { inputs[input] = supposed<double>(x); });
    if (!reference.is_below_threshold(row) && is_contact_strong(inputs)) return true;
  }
  return false;
}

/// On the rows in which ttspin's value does not exist, and theirs rightly is no number.
void note_undefined(const JudgedTable& judged, CheckReport& report) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    const ResultColumn& column = judged.table.results[i];
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      if (judged.columns[i].outcomes[row] != Outcome::passed ||
          column.cells[row].kind != PrintedNumber::Kind::failed)
        continue;
      names.push_back(column.name);
      break;
    }
  }
  if (!names.empty())
    report.notes.push_back(
        "where a result does not exist, as at a rate of zero, a cell that is no number counts as "
        "right; that is so in " +
        joined(names, ", "));
}

/// With the bosons even if they are the usual ones, which a record leaves out.
Record fixed_inputs(const JudgedTable& judged, bool names_bosons) {
  const Reference& reference = judged.comparison.reference();
  Record inputs = reference.fixed_inputs();
  if (names_bosons && reference.query().exchange == Exchange::all)
    inputs.emplace_back("exchange", "all");
  return inputs;
}

/// The options in which the parts of a file differ. The order is in the columns' names already.
std::set<std::string> varying_options(const Judgement& judgement) {
  std::map<std::string, std::string> first;
  std::set<std::string> varying;
  for (const JudgedTable& judged : judgement.tables) {
    for (const auto& [name, value] : fixed_inputs(judged, true)) {
      if (name != "order" && first.emplace(name, value).first->second != value)
        varying.insert(name);
    }
  }
  return varying;
}

void add_table(JudgedTable& judged, bool keeps_marks, const std::set<std::string>& varying,
               const CheckSettings& settings, CheckReport& report) {
  const Table& table = judged.table;
  const Reference& reference = judged.comparison.reference();
  Record inputs = fixed_inputs(judged, varying.contains("exchange"));
  std::string own_inputs;
  for (const auto& [name, value] : inputs) {
    if (varying.contains(name)) own_inputs += fmt::format(", {} = {}", name, value);
  }
  std::erase_if(inputs, [&](const auto& input) { return varying.contains(input.first); });
  if (inputs.size() > report.inputs.size()) report.inputs = inputs;
  if (reference.is_estimated()) {
    report.is_estimated = true;
    report.notes.emplace_back(
        "gluon cuts and helicities are compared with a numerical integration, whose estimated "
        "error is allowed for; that is no proof");
  }
  if (has_strong_contact(table, reference)) report.notes.emplace_back(strong_contact_note);
  const std::size_t vague =
      std::ranges::count_if(judged.comparison.geometry(), &RowGeometry::determines_nothing);
  if (vague > 0)
    report.not_compared.push_back(
        fmt::format("{} rows in a frame so fast that their momenta determine no digit", vague));
  const auto [abscissa_name, abscissa] = abscissa_of(table);
  for (std::size_t i = 0; i < judged.columns.size(); ++i) {
    ColumnReport& column = report.columns.emplace_back();
    std::vector<double>& marks = judged.columns[i].marks;
    column.by_row = std::exchange(marks, keeps_marks ? marks : std::vector<double>());
    describe_column(judged.columns[i], table.results[i], settings.min_digits, column);
    const std::size_t row = judged.columns[i].worst_row;
    describe_row(table, i, row, column);
    column.inputs += own_inputs;
    if (column.verdict != Verdict::empty)
      column.ours = text_of(reference.proven(row)[i], reference.bits());
    column.abscissa_name = abscissa_name;
    column.abscissa = abscissa;
    describe_regions(judged.comparison, judged.columns[i], settings.min_digits, column);
    const std::size_t missing = table.lines.size() - vague - column.compared;
    if (missing == 0) continue;
    const auto& cells = table.results[i].cells;
    std::size_t first = 0;
    while (first + 1 < cells.size() && cells[first].kind != PrintedNumber::Kind::missing) ++first;
    report.not_compared.push_back(
        fmt::format("{} in {} of {} rows, where it is empty, {}on line {}", column.name, missing,
                    table.lines.size(), missing > 1 ? "first " : "", table.lines[first] + 1));
  }
  note_undefined(judged, report);
  note_threshold(judged, report);
  note_rounded_inputs(judged, settings, report);
}

/// Columns of inputs that no result depends on.
void note_idle_inputs(const Judgement& judgement, CheckReport& report) {
  std::map<std::string, bool> is_used;
  for (const JudgedTable& judged : judgement.tables) {
    for (const InputColumn& column : judged.table.inputs)
      is_used[column.name()] |= column.is_fixed || judged.comparison.reference().uses(column.input);
  }
  for (const auto& [name, used] : is_used) {
    if (!used) report.notes.push_back("the column " + name + " has no effect on these results");
  }
}

}  // namespace

CheckReport report_of(Judgement& judgement, const CheckSettings& settings) {
  const Claims& claims = judgement.claims;
  CheckReport report;
  report.rows = claims.rows;
  report.min_digits = settings.min_digits;
  report.false_alarm = settings.false_alarm;
  report.is_strict = settings.is_strict;
  report.readings = claims.readings;
  for (const Leftover& leftover : claims.leftovers) {
    if (!leftover.name.empty()) report.not_compared.push_back(leftover.name);
    report.leftovers.push_back(leftover.text.empty() ? leftover.name + " is not used"
                                                     : leftover.text);
    if (!leftover.text.empty()) report.notes.push_back(leftover.text);
  }
  std::ranges::copy(claims.notes, std::back_inserter(report.notes));
  const std::set<std::string> varying = varying_options(judgement);
  const bool disagrees = judgement.disagrees();
  for (JudgedTable& judged : judgement.tables)
    add_table(judged, disagrees, varying, settings, report);
  note_idle_inputs(judgement, report);
  std::ranges::copy(claims.failed_inputs, std::back_inserter(report.columns));
  if (std::ranges::any_of(report.columns, &ColumnReport::is_limited_by_rounding))
    report.notes.emplace_back("the rounding of the printed values is allowed for");
  for (auto* lines : {&report.readings, &report.notes, &report.not_compared, &report.leftovers})
    remove_repeats(*lines);
  return report;
}

}  // namespace ttspin::detail
