#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "formats/gnuplot.hpp"
#include "ttspin/check/sweep.hpp"

namespace ttspin::cli {
namespace {

constexpr std::array sweep_options = {"out",  "min_v",      "min_sqrt_xi", "points_per_decade",
                                      "seed", "min_digits", "format"};

int run_explanation(Options options) {
  const std::string name = take(options, "explain").value_or("worst");
  for (const char* other : sweep_options) {
    if (options.contains(other))
      throw refusal("{} belongs to a sweep, and contradicts a single point", flag_for(other));
  }
  write_whole(std::nullopt, explain_cancellation(name, Query(Quantities::coefficients, options)));
  return success;
}

AuditOptions take_sweep(Options& options) {
  AuditOptions sweep;
  for (const auto& [name, end] :
       {std::pair{"min_v", &sweep.min_v}, {"min_sqrt_xi", &sweep.min_sqrt_xi}}) {
    if (const auto text = take(options, name))
      *end = detail::about(name, [&] { return from_decimal<double>(*text); });
  }
  constexpr int densest = 1000;
  sweep.points_per_decade =
      take_integer(options, "points_per_decade", 1, densest).value_or(sweep.points_per_decade);
  sweep.seed =
      take_integer(options, "seed", 0, std::numeric_limits<int>::max()).value_or(sweep.seed);
  audit_points(sweep);  // Refuses a bad range before a directory is made.
  return sweep;
}

void write_files(const SweepReport& report, const std::filesystem::path& directory) {
  write_whole(directory / "audit.csv", report_csv(report));
  write_whole(directory / "audit.json", report_json(report));
  write_whole(directory / "report.html", report_html(report));
  if (const auto plot = digits_plot(report, 0)) {
    write_whole(directory / "digits.svg", *plot);
  } else {
    note(fmt::format("the report has no plots: {}", detail::gnuplot_missing));
  }
  note("the report is " + (directory / "report.html").string());
}

int run_audit(Options options) {
  for (const char* name : {"explain", "v", "xi", "sqrt_s"}) {
    if (options.contains(name)) return run_explanation(options);
  }
  constexpr int default_digits = 12;
  constexpr int most_digits = 50;
  const Format format = take_format(options, Format::table);
  const auto path = take(options, "out");
  SweepReport report{take_sweep(options),
                     take_integer(options, "min_digits", 1, most_digits).value_or(default_digits),
                     0,
                     {}};
  std::vector precisions = {Precision::binary64, Precision::extended, Precision::binary128,
                            Precision::digits50};
  options["v"] = "0";
  const Query query(Quantities::observables, options);
  if (options.contains("precision")) precisions = {query.precision};
  report.mass = from_decimal<double>(query.inputs.at(Input::mass));
  const auto directory = path ? output_directory(path) : std::filesystem::path();

  report.runs = sweep(report.options, precisions, progress_line("audit"));
  if (path) write_files(report, directory);
  const std::vector<std::string> broken = broken_promises(report.runs);
  const char* verdict = broken.empty() ? "\nThe stable method keeps its promise.\n"
                                       : "\nThe stable method breaks its promise.\n";
  write_whole(std::nullopt, format == Format::table ? summary_text(report) + verdict
                            : format == Format::csv ? report_csv(report)
                                                    : report_json(report));
  for (const std::string& line : broken) note(line);
  return broken.empty() ? success : check_failed;
}

}  // namespace

Command audit_command() {
  const std::vector<Option> own = {
      {"--out", "DIR", "Write report.html, audit.csv, audit.json and digits.svg here"},
      {"--min-digits", "N", "Show where each type and method delivers N digits [12]"},
      {"--min-v", "X", "The threshold end of the sweep [1e-12]"},
      {"--min-sqrt-xi", "X", "The high-energy end of the sweep [1e-12]"},
      {"--points-per-decade", "N", "How many points the sweep has in each decade [20]"},
      {"--seed", "N", "The seed that shifts the points at random [1]"},
      {"--precision", "TYPE", "Only double, long-double, quad or mp50 [all; one point: double]"},
      {"--fermion", "NAME", "The fermion whose mass is used to turn v into an energy [top]"},
      {"--mass", "GEV", "The mass to use for that, in place of the fermion's"},
      {"--format", "NAME", "table, csv or json [table]"},
      {"--explain", "NAME", "At one point, show what cancels in this coefficient [worst]"},
  };
  return {"audit", "How many digits each method and type gets right, from threshold to high energy",
          "  ttspin audit --out audit\n  ttspin audit --min-digits 14 --precision quad\n"
          "  ttspin audit --v 0.01 --explain tt_11U",
          options_of(taken_by::audit, own), run_audit};
}

}  // namespace ttspin::cli
