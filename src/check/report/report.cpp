// A check's report as text, CSV and JSON.
#include <fmt/core.h>

#include <algorithm>

#include "check/report/wording.hpp"
#include "formats/text_file.hpp"

namespace ttspin {
namespace {

using detail::floored, detail::Json;

bool has_errors(const ColumnReport& column) { return column.statistics.has_value(); }

std::string percent(double fraction) {
  return fraction >= 1e-5 ? fmt::format("{:.2g} %", 100 * fraction)
                          : fmt::format("{:.1e}", fraction);
}

std::string statistics_text(const ColumnReport& column, const PullStatistics& s) {
  std::string text =
      fmt::format("{:9}chi2 = {:.4g} for {} {}, mean pull {:+.3g}, largest {:+.3g}; p = {:.2g}\n",
                  "", s.chi_squared, s.count, s.count == 1 ? "row" : "rows", s.mean_pull,
                  s.largest_pull, s.p_value);
  if (column.verdict != Verdict::ok) return text;
  if (column.counted == ResultEntry::Digits::absolute)
    return text + fmt::format("{:9}agrees within errors of {:.2g} in a row, {:.2g} in all\n", "",
                              s.row_precision, s.precision);
  return text + fmt::format("{:9}agrees at a relative precision of {} in a row, {} in all\n", "",
                            percent(s.row_precision), percent(s.precision));
}

std::string limitation_text(const ColumnReport& column) {
  const double determined = floored(column.determined_digits.value_or(0));
  if (column.is_limited_by_frame)
    return fmt::format(" (in so fast a frame they determine only {:.1f} digits)", determined);
  if (column.is_limited_by_rounding) return " (limited by rounding)";
  return column.determined_digits ? fmt::format(" (they determine {:.1f} digits)", determined) : "";
}

std::string column_text(const ColumnReport& column, std::string_view source) {
  const std::string digits =
      column.statistics ? "pulls" : fmt::format("{:.1f}", floored(column.digits));
  std::string text =
      fmt::format("{:7}{:18}{:>7}  line {}: {}{}\n", name_of(column.verdict), column.name, digits,
                  column.line, column.inputs, limitation_text(column));
  if (column.statistics) text += statistics_text(column, *column.statistics);
  constexpr std::array units = {" of its value", "", " of its 00 entry"};
  // Never rounded down.
  if (column.verdict == Verdict::ok && (column.statistics || column.is_limited_by_rounding))
    text += fmt::format("{:9}no row is off by more than {:.2g}{}\n", "", 1.05 * column.rules_out,
                        units.at(static_cast<std::size_t>(column.counted)));
  if (column.verdict != Verdict::unsure && column.verdict != Verdict::failed) return text;
  text += fmt::format("{:9}yours {}, {} {}", "", column.theirs, source, column.ours);
  if (column.verdict == Verdict::unsure) return text + fmt::format("\n{:9}{}\n", "", column.doubt);
  if (column.statistics) return text + '\n';
  return text + fmt::format("; {} of {} rows fail\n", column.failures, column.compared);
}

/// Whether the frame of any row costs a digit.
bool loses_to_frame(const ColumnReport& column, double determined) {
  return determined < std::ranges::max(column.determined_by_row) - 1;
}

std::string decades_text(const ColumnReport& column) {
  const bool shows_momenta = loses_to_frame(column, std::ranges::min(column.determined_by_row));
  std::string text =
      fmt::format("\nCorrect digits of {} for each decade of {}:\n  {:16}{:>6}{:>8}{:>8}{}\n",
                  column.name, column.abscissa_name, "from", "rows", "least", "median",
                  shows_momenta ? "  the momenta determine" : "");
  for (const auto& [decade, rows, least, median, determined] : column.decades) {
    text += fmt::format("  {:16}{:6}{:8.1f}{:8.1f}{}\n",
                        fmt::format("1e{} to 1e{}", decade + 1, decade), rows, floored(least),
                        floored(median),
                        shows_momenta ? fmt::format("{:8.1f}", floored(determined)) : "");
  }
  return text;
}

std::string fall_text(const ColumnReport& column, const RegionDigits& region) {
  if (region.falls_below)
    return fmt::format("  they fall where {} < 1e{}", region.measure, *region.falls_below);
  if (region.failures > 0 || region.measure.empty()) return "";
  return loses_to_frame(column, region.determined)
             ? "  they fall no further than the momenta make them"
             : "  they do not fall";
}

std::string several_regions_text(const ColumnReport& column) {
  std::string text = fmt::format(
      "\nCorrect digits of {} in each region, beside those that the momenta determine:\n  "
      "{:13}{:>5}{:>6}{:>7}{:>9}\n",
      column.name, "region", "rows", "fail", "least", "momenta");
  for (const RegionDigits& region : column.regions) {
    text += fmt::format(
        "  {:13}{:5}{:6}{:>7}{:9.1f}{}\n", region.name, region.rows.size(), region.failures,
        std::isnan(region.least) ? "-" : fmt::format("{:.1f}", floored(region.least)),
        floored(region.determined), fall_text(column, region));
  }
  return text;
}

/// The digits towards each limit of the momenta, for the few columns that lose the most.
std::string regions_text(const std::vector<ColumnReport>& columns) {
  constexpr std::size_t most_shown = 4;
  std::vector<const ColumnReport*> shown;
  for (const ColumnReport& column : columns) {
    if (!column.decades.empty() || !column.regions.empty()) shown.push_back(&column);
  }
  std::ranges::stable_sort(shown, {}, [](const ColumnReport* c) {
    return std::pair(c->verdict == Verdict::ok, c->digits);
  });
  shown.resize(std::min(shown.size(), most_shown));
  std::string text;
  for (const ColumnReport* column : shown)
    text += column->regions.empty() ? decades_text(*column) : several_regions_text(*column);
  return text;
}

void add_regions_json(const ColumnReport& column, Json& entry) {
  if (column.determined_digits) entry["determined_digits"] = floored(*column.determined_digits);
  for (const auto& [decade, count, least, median, determined] : column.decades)
    entry["decades"].push_back({{"decade", decade},
                                {"rows", count},
                                {"least", floored(least)},
                                {"median", floored(median)},
                                {"determined", floored(determined)}});
  for (const RegionDigits& region : column.regions) {
    entry["regions"].push_back(
        {{"region", region.name},
         {"measure", region.measure},
         {"rows", region.rows.size()},
         {"failures", region.failures},
         {"least", floored(region.least)},
         {"determined", floored(region.determined)},
         {"falls_below", region.falls_below ? Json(std::pow(10.0, *region.falls_below)) : Json()}});
  }
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  constexpr auto names = std::to_array<std::string_view>({"ok", "FAIL", "unsure", "empty"});
  return names.at(static_cast<std::size_t>(verdict));
}

bool CheckReport::passed() const {
  const auto is_clean = [](const ColumnReport& c) {
    return c.verdict == Verdict::ok || c.verdict == Verdict::empty;
  };
  return std::ranges::all_of(columns, is_clean) && (!is_strict || not_compared.empty());
}

bool CheckReport::disagrees() const {
  return std::ranges::any_of(columns, &ColumnReport::disagrees);
}

std::string CheckReport::summary() const {
  std::vector<std::string> parts;
  for (const auto& [verdict, words] :
       {std::pair{Verdict::failed, "fail"}, {Verdict::unsure, "are unsure"}}) {
    if (const auto count = std::ranges::count(columns, verdict, &ColumnReport::verdict); count > 0)
      parts.push_back(fmt::format("{} of {} columns {}", count, columns.size(), words));
  }
  std::string text = detail::joined(parts, ", and ");
  if (parts.empty()) {
    text = not_compared.empty() ? "All columns pass" : "What was compared passes";
    double fewest = min_digits;
    for (const ColumnReport& column : columns) {
      if (column.is_limited_by_rounding) fewest = std::min(fewest, column.digits);
    }
    if (fewest < min_digits)
      text += fmt::format(", as far as the rounding shows ({:.1f} digits)", floored(fewest));
    if (std::ranges::any_of(columns, has_errors)) text += ", within the errors";
  }
  if (not_compared.empty()) return text + ".";
  return text + (is_strict ? ". Not compared, which a strict check fails: " : ". Not compared: ") +
         detail::joined(not_compared, "; ") + ".";
}

std::string CheckReport::text() const {
  const std::string_view source = is_estimated ? "integrated" : "proven";
  std::string text = fmt::format("{} rows against {} values", rows, source);
  if (!std::ranges::all_of(columns, has_errors))
    text += fmt::format("; {} digits are needed", min_digits);
  text += ".\n";
  if (std::ranges::any_of(columns, has_errors)) {
    text += fmt::format(
        "Values with errors are judged by their pulls. The false-alarm rate of the whole table is "
        "at most {},\n"
        "if its rows are independent and its errors Gaussian.\n",
        percent(false_alarm));
  }
  text += "Inputs:";
  for (const auto& [name, value] : inputs) text += fmt::format(" {}={}", name, value);
  text += "\nColumns:\n";
  for (const std::string& reading : readings) text += "  " + reading + '\n';
  text += fmt::format("\n{:7}{:18}{:>7}  {}\n", "", "column", "digits", "worst row");
  for (const ColumnReport& column : columns) text += column_text(column, source);
  text += regions_text(columns) + '\n';
  for (const std::string& line : notes) text += "Note: " + line + ".\n";
  if (times) text += "Time: " + times->text() + ".\n";
  if (disagrees()) text += '\n' + detail::explanations_text(explanations);
  return text + '\n' + summary() + '\n';
}

std::string CheckReport::csv() const {
  std::string text =
      "column,verdict,digits,limited_by_rounding,compared,failures,worst_line,cause\n";
  for (const ColumnReport& column : columns) {
    text += fmt::format("{},{},{:.1f},{},{},{},{},\"{}\"\n", column.name, name_of(column.verdict),
                        floored(column.digits), column.is_limited_by_rounding, column.compared,
                        column.failures, column.line, detail::replaced(column.cause, "\"", "\"\""));
  }
  return text;
}

std::string CheckReport::json() const {
  Json json = {{"ttspin", version()},
               {"rows", rows},
               {"min_digits", min_digits},
               {"false_alarm", false_alarm},
               {"passed", passed()},
               {"summary", summary()},
               {"readings", readings},
               {"not_compared", not_compared},
               {"leftovers", leftovers},
               {"notes", notes},
               {"explanations", detail::explanations_json(explanations)}};
  if (times) {
    json["nanoseconds"] = times->theirs;
    json["ttspin_nanoseconds"] = times->ours;
  }
  for (const auto& [name, value] : inputs) json["inputs"][name] = value;
  for (const ColumnReport& column : columns) {
    Json entry = {{"column", column.name},
                  {"verdict", name_of(column.verdict)},
                  {"digits", floored(column.digits)},
                  {"limited_by_rounding", column.is_limited_by_rounding},
                  {"compared", column.compared},
                  {"failures", column.failures},
                  {"worst_line", column.line},
                  {"worst_inputs", column.inputs},
                  {"cause", column.cause}};
    if (column.verdict == Verdict::ok) entry["rules_out"] = column.rules_out;
    add_regions_json(column, entry);
    if (const auto& s = column.statistics) {
      entry["statistics"] = {{"rows", s->count},
                             {"chi2", s->chi_squared},
                             {"mean_pull", s->mean_pull},
                             {"largest_pull", s->largest_pull},
                             {"p_value", s->p_value},
                             {"precision", s->precision},
                             {"row_precision", s->row_precision}};
    }
    json["columns"].push_back(std::move(entry));
  }
  return detail::dumped(json);
}

}  // namespace ttspin
