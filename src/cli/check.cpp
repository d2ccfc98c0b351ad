#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "check/compare.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "formats/text_file.hpp"
#include "ttspin/evaluate/proven.hpp"

namespace ttspin::cli {
namespace {

std::string_view verdict_of(const detail::ColumnVerdict& column) {
  return column.failures > 0 ? "FAIL" : column.compared == 0 ? "empty" : "ok";
}

bool is_limited_by_rounding(const detail::ColumnVerdict& column, int min_digits) {
  return column.compared > 0 && column.failures == 0 && column.worst.digits < min_digits;
}

/// Never rounded up to a digit that is not there.
double floored(double digits) { return std::floor(10 * digits) / 10; }

std::string as_table(const detail::CheckReport& report, int min_digits) {
  std::string text = fmt::format(
      "{} rows against proven values; {} digits are needed.\nInputs:", report.rows, min_digits);
  for (const auto& [name, value] : report.fixed_inputs) text += fmt::format(" {}={}", name, value);
  text += fmt::format("\n\n{:7}{:18}{:>7}  {}\n", "", "column", "digits", "worst row");
  std::size_t failing = 0;
  for (const detail::ColumnVerdict& column : report.columns) {
    text += fmt::format(
        "{:7}{:18}{:7.1f}  line {}: {}{}\n", verdict_of(column), column.name,
        floored(column.worst.digits), column.line, column.inputs,
        is_limited_by_rounding(column, min_digits) ? " (all that the rounding lets one see)" : "");
    if (column.failures == 0) continue;
    ++failing;
    text += fmt::format("{:9}yours {}, proven {}; {} of {} rows fail\n{:9}likely cause: {}\n", "",
                        column.theirs, column.ours, column.failures, column.compared, "",
                        column.cause.empty() ? "unknown" : column.cause);
  }
  text += '\n';
  for (const std::string& line : report.notes) text += "Note: " + line + ".\n";
  return text + (failing == 0
                     ? "\nAll columns pass.\n"
                     : fmt::format("\n{} of {} columns fail.\n", failing, report.columns.size()));
}

std::string as_csv(const detail::CheckReport& report, int min_digits) {
  std::string text =
      "column,verdict,digits,limited_by_rounding,compared,failures,worst_line,cause\n";
  for (const detail::ColumnVerdict& column : report.columns) {
    text += fmt::format("{},{},{:.1f},{},{},{},{},\"{}\"\n", column.name, verdict_of(column),
                        floored(column.worst.digits), is_limited_by_rounding(column, min_digits),
                        column.compared, column.failures, column.line, column.cause);
  }
  return text;
}

std::string as_json(const detail::CheckReport& report, int min_digits) {
  nlohmann::ordered_json json = {{"ttspin", version()},
                                 {"rows", report.rows},
                                 {"min_digits", min_digits},
                                 {"notes", report.notes}};
  for (const auto& [name, value] : report.fixed_inputs) json["inputs"][name] = value;
  for (const detail::ColumnVerdict& column : report.columns) {
    json["columns"].push_back({{"column", column.name},
                               {"verdict", verdict_of(column)},
                               {"digits", floored(column.worst.digits)},
                               {"limited_by_rounding", is_limited_by_rounding(column, min_digits)},
                               {"compared", column.compared},
                               {"failures", column.failures},
                               {"worst_line", column.line},
                               {"worst_inputs", column.inputs},
                               {"cause", column.cause}});
  }
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

int run_check(Options options) {
  const auto path = take(options, "FILE");
  if (!path) throw std::domain_error("FILE is required; - reads standard input");
  const Format format = take_format(options, Format::table);
  detail::CheckSettings settings;
  settings.min_digits =
      take_integer(options, "min_digits", 0, max_proven_digits).value_or(settings.min_digits);
  settings.rounding = static_cast<detail::InputRounding>(detail::parse_choice(
      "inputs", take(options, "inputs").value_or("auto"), {"auto", "exact", "rounded"}));
  for (const auto& [name, value] : options) {
    if (const auto input = input_named(name)) parse_input(*input, value);
  }
  take_param_card(options, Quantities::observables);
  settings.options = options;
  settings.progress = progress_line("check");

  detail::CheckReport report;
  try {
    report = detail::compare(
        detail::read_table(detail::read_lines(*path == "-" ? detail::standard_input_bytes()
                                                           : detail::file_bytes(*path))),
        settings);
  } catch (const std::domain_error& error) {
    throw std::domain_error((*path == "-" ? "standard input" : detail::quoted(*path)) + ": " +
                            error.what());
  }
  settings.progress = nullptr;
  write_whole(std::nullopt, format == Format::table ? as_table(report, settings.min_digits)
                            : format == Format::csv ? as_csv(report, settings.min_digits)
                                                    : as_json(report, settings.min_digits));
  if (format == Format::csv) std::ranges::for_each(report.notes, note);
  const bool fails = std::ranges::any_of(
      report.columns, [](const detail::ColumnVerdict& column) { return column.failures > 0; });
  return fails ? check_failed : success;
}

}  // namespace

Command check_command() {
  const std::vector<Option> own = {
      {"FILE", "TEXT", "A table with a header, or - for standard input"},
      {"--min-digits", "N", "The pass mark [10]"},
      {"--inputs", "HOW", "Whether the printed inputs are exact or rounded [auto]"},
      {"--format", "NAME", "table, csv or json [table]"},
  };
  return {"check", "Someone else's table against proven values",
          "  ttspin check results.dat --min-digits 12\n"
          "  ./my_program | ttspin check - --mass 173 --alpha-s 0.108\n\n"
          "The header names an input (v, xi or sqrt_s) and any coefficients or observables.\n"
          "Options give the inputs that have no column.",
          own + calculation_options(), run_check};
}

}  // namespace ttspin::cli
