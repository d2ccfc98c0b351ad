#include "ttspin/check/check.hpp"

#include <algorithm>

#include "cli/command.hpp"
#include "cli/output.hpp"

namespace ttspin::cli {
namespace {

int run_check(Options options) {
  const std::string path = take_file(options);
  const Format format = take_format(options, Format::table);
  std::optional<Output> plot = open_plot(take_output(options, "plot", {path}));
  const CheckReport report =
      check_table(path, options, {OptionStyle::command_line, progress_line("check")});
  write_whole(std::nullopt, rendered(report, format));
  if (format == Format::csv) {
    std::ranges::for_each(report.readings, note);
    std::ranges::for_each(report.notes, note);
    for (const Explanation& explanation : report.explanations) note(explanation.text);
    note(report.summary());
  }
  if (plot) plot->commit(report.plot());
  return report.passed() ? success : check_failed;
}

}  // namespace

Command check_command() {
  const std::vector<Option> own = {
      {"FILE", "TEXT", "A table or a dump of points, plain or gzipped; - is standard input"},
      {"--plot", "FILE.svg", "Draw the digits or the pulls"},
      {"--format", "NAME", "table, csv or json [table]"},
  };
  return {"check", "Compare a table of results with proven values",
          "  ttspin check results.dat --min-digits 12\n"
          "  ./my_program | ttspin check - --mass 173 --alpha-s 0.108\n"
          "  ttspin check scan.txt --columns sqrt_s,sigma_pb,error --plot pulls.svg\n"
          "  ttspin check Rivet.yoda --histogram costheta --rename value=sigma_pb --sqrt-s 500\n\n"
          "The header names an input (v, xi or sqrt_s; or momenta, p1_E to p5_z) and any results.\n"
          "Options give the inputs that have no column.",
          options_of(taken_by::check, own), run_check};
}

}  // namespace ttspin::cli
