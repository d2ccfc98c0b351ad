#include "ttspin/check/events.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/output.hpp"

namespace ttspin::cli {
namespace {

int run_events(Options options) {
  const std::vector<std::string> paths = split(take_file(options), list_separator);
  const auto out = take_output(options, "out", paths);
  const Format format = take_format(options, Format::table, out);
  std::optional<Output> plot = open_plot(take_output(options, "plot", paths));
  Output output(out);
  const EventReport report = check_event_files(
      {paths.begin(), paths.end()}, options, {OptionStyle::command_line, progress_line("events")});
  output.commit(rendered(report, format));
  if (format == Format::csv) {
    std::ranges::for_each(report.notes, note);
    for (const auto& [reason, count] : report.skipped)
      note(fmt::format("skipped {}: {}", count, reason));
    for (const EventDeviation& x : report.deviations)
      note(fmt::format("{} is off by {:+.3f} +- {:.3f} for {:g} < cos theta < {:g}", x.name,
                       x.difference, x.error, x.cos_min, x.cos_max));
    for (const Explanation& explanation : report.explanations) note(explanation.text);
    note(report.summary());
  }
  if (plot) plot->commit(report.plot());
  return report.passed() ? success : check_failed;
}

}  // namespace

Command events_command() {
  const std::vector<Option> own = {
      {"FILE", "TEXT", "Les Houches event files, plain or gzipped, or - for standard input",
       "Options", true},
      {"--pol-e", "X", "The electron's polarisation, as -0.8 or -80% [the header's, else 0]"},
      {"--pol-p", "X", "The positron's polarisation [the header's, else 0]"},
      {"--order", "ORDER", "lo: each event with its own gluon; nlo: summed over all gluons [lo]"},
      {"--plot", "FILE.svg", "Draw the angular distribution and the entries"},
      {"--format", "NAME", "table, csv or json [by the extension of --out, else table]"},
      {"--out", "FILE", "Write to this file, whole or not at all"},
  };
  return {"events", "The spin correlations of a generator's events against the prediction",
          "  ttspin events unweighted_events.lhe.gz --plot spins.svg\n"
          "  ttspin events sample.lhe --pol-e -80% --pol-p 30% --mass 173 --basis krn\n"
          "  ttspin events run_01.lhe.gz run_02.lhe.gz --weight rwgt_1\n\n"
          "Parameters come from the file's header where it has them; options win.",
          options_of(taken_by::events, own), run_events};
}

}  // namespace ttspin::cli
