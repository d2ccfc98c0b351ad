// A check's report as text, CSV and JSON.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/text_file.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin {
namespace {

/// Never rounded up to a digit that is not there.
double floored(double digits) { return std::floor(10 * digits) / 10; }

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
  return text + fmt::format("{:9}agrees at a relative precision of {} in a row, {} in all\n", "",
                            percent(s.row_precision), percent(s.precision));
}

std::string column_text(const ColumnReport& column, std::string_view source) {
  const std::string digits =
      column.statistics ? "pulls" : fmt::format("{:.1f}", floored(column.digits));
  std::string text = fmt::format(
      "{:7}{:18}{:>7}  line {}: {}{}\n", name_of(column.verdict), column.name, digits, column.line,
      column.inputs, column.is_limited_by_rounding ? " (all that the rounding lets one see)" : "");
  if (column.statistics) text += statistics_text(column, *column.statistics);
  if (column.verdict == Verdict::unsure)
    text += fmt::format("{:9}yours {}, {} {}\n{:9}{}\n", "", column.theirs, source, column.ours, "",
                        column.cause);
  if (column.verdict != Verdict::failed) return text;
  const std::string count =
      column.statistics ? ""
                        : fmt::format("; {} of {} rows fail", column.failures, column.compared);
  return text + fmt::format("{:9}yours {}, {} {}{}\n{:9}likely cause: {}\n", "", column.theirs,
                            source, column.ours, count, "",
                            column.cause.empty() ? "unknown" : column.cause);
}

/// For the few columns that lose the most.
std::string decades_text(const std::vector<ColumnReport>& columns) {
  constexpr std::size_t most_shown = 4;
  std::vector<const ColumnReport*> shown;
  for (const ColumnReport& column : columns) {
    if (!column.decades.empty()) shown.push_back(&column);
  }
  std::ranges::stable_sort(shown, {}, &ColumnReport::digits);
  shown.resize(std::min(shown.size(), most_shown));
  std::string text;
  for (const ColumnReport* column : shown) {
    text += fmt::format("\nCorrect digits of {} for each decade of {}:\n  {:16}{:>6}{:>8}{:>8}\n",
                        column->name, column->abscissa_name, "from", "rows", "least", "median");
    for (const auto& [decade, rows, least, median] : column->decades)
      text += fmt::format("  {:16}{:6}{:8.1f}{:8.1f}\n",
                          fmt::format("1e{} to 1e{}", decade + 1, decade), rows, floored(least),
                          floored(median));
  }
  return text;
}

std::string csv_quoted(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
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

std::string CheckReport::summary() const {
  const auto count = [&](Verdict verdict) {
    return std::ranges::count(columns, verdict, &ColumnReport::verdict);
  };
  std::vector<std::string> parts;
  if (count(Verdict::failed) > 0)
    parts.push_back(fmt::format("{} of {} columns fail", count(Verdict::failed), columns.size()));
  if (count(Verdict::unsure) > 0)
    parts.push_back(
        fmt::format("{} of {} columns are unsure", count(Verdict::unsure), columns.size()));
  std::string text = detail::joined(parts, ", and ");
  if (parts.empty()) {
    text = not_compared.empty() ? "All columns pass" : "What was compared passes";
    double fewest = min_digits;
    for (const ColumnReport& column : columns) {
      if (column.is_limited_by_rounding) fewest = std::min(fewest, column.digits);
    }
    if (fewest < min_digits)
      text += fmt::format(", as far as the rounding shows ({:.1f} digits)", floored(fewest));
    if (std::ranges::any_of(columns,
                            [](const ColumnReport& c) { return c.statistics.has_value(); }))
      text += ", within the errors";
  }
  if (not_compared.empty()) return text + ".";
  return text + (is_strict ? ". Not compared, which a strict check fails: " : ". Not compared: ") +
         detail::joined(not_compared, "; ") + ".";
}

std::string CheckReport::text() const {
  const auto has_errors = [](const ColumnReport& c) { return c.statistics.has_value(); };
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
  text += decades_text(columns) + '\n';
  for (const std::string& line : notes) text += "Note: " + line + ".\n";
  return text + '\n' + summary() + '\n';
}

std::string CheckReport::csv() const {
  std::string text =
      "column,verdict,digits,limited_by_rounding,compared,failures,worst_line,cause\n";
  for (const ColumnReport& column : columns) {
    text += fmt::format("{},{},{:.1f},{},{},{},{},{}\n", column.name, name_of(column.verdict),
                        floored(column.digits), column.is_limited_by_rounding, column.compared,
                        column.failures, column.line, csv_quoted(column.cause));
  }
  return text;
}

std::string CheckReport::json() const {
  using Json = nlohmann::ordered_json;
  Json json = {{"ttspin", version()},
               {"rows", rows},
               {"min_digits", min_digits},
               {"false_alarm", false_alarm},
               {"passed", passed()},
               {"summary", summary()},
               {"readings", readings},
               {"not_compared", not_compared},
               {"notes", notes}};
  for (const auto& [name, value] : inputs) json["inputs"][name] = value;
  for (const ColumnReport& column : columns) {
    Json& entry =
        json["columns"].emplace_back(Json{{"column", column.name},
                                          {"verdict", name_of(column.verdict)},
                                          {"digits", floored(column.digits)},
                                          {"limited_by_rounding", column.is_limited_by_rounding},
                                          {"compared", column.compared},
                                          {"failures", column.failures},
                                          {"worst_line", column.line},
                                          {"worst_inputs", column.inputs},
                                          {"cause", column.cause}});
    for (const auto& [decade, count, least, median] : column.decades)
      entry["decades"].push_back({{"decade", decade},
                                  {"rows", count},
                                  {"least", floored(least)},
                                  {"median", floored(median)}});
    if (const auto& s = column.statistics) {
      entry["statistics"] = {{"rows", s->count},
                             {"chi2", s->chi_squared},
                             {"mean_pull", s->mean_pull},
                             {"largest_pull", s->largest_pull},
                             {"p_value", s->p_value},
                             {"precision", s->precision},
                             {"row_precision", s->row_precision}};
    }
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ttspin
