#include "ttspin/check/events.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"

namespace ttspin::cli {
namespace {

int run_events(Options options) {
  const auto path = take(options, "FILE");
  if (!path) throw std::domain_error("FILE is required; - reads standard input");
  const auto out = take(options, "out");
  std::error_code missing;
  if (out && std::filesystem::equivalent(*out, *path, missing))
    throw std::domain_error("--out " + detail::quoted(*out) + " would replace the events");
  const Format format = take_format(options, Format::table, out);
  PlotFile plot(take(options, "plot"), *path);
  Output output(out);
  const EventReport report =
      check_events(*path, options, {OptionStyle::command_line, progress_line("events")});
  output.write(format == Format::table ? report.text()
               : format == Format::csv ? report.csv()
                                       : report.json());
  output.commit();
  if (format == Format::csv) {
    std::ranges::for_each(report.notes, note);
    for (const auto& [reason, count] : report.skipped)
      note(fmt::format("skipped {}: {}", count, reason));
    for (const Explanation& explanation : report.explanations) note(explanation.text);
    note(report.summary());
  }
  plot.write([&] { return report.plot(); });
  return report.passed() ? success : check_failed;
}

}  // namespace

Command events_command() {
  const std::vector<Option> own = {
      {"FILE", "TEXT", "A Les Houches event file, plain or gzipped, or - for standard input"},
      {"--pol-e", "X", "The electron's polarisation, as -0.8 or -80% [the header's, else 0]"},
      {"--pol-p", "X", "The positron's polarisation [the header's, else 0]"},
      {"--order", "ORDER", "lo or nlo [lo]"},
      {"--basis", "NAME", "tnl, krn, kpn, beamline or offdiagonal [tnl]"},
      {"--false-alarm", "X", "How often a right sample may fail [0.003]"},
      {"--plot", "FILE.svg", "Draw the angular distribution and the entries"},
      {"--format", "NAME", "table, csv or json [by the extension of --out, else table]"},
      {"--out", "FILE", "Write to this file, whole or not at all"},
  };
  std::vector<Option> model = model_options();
  std::erase_if(model, [](const Option& option) { return option.name == "--fermion"; });
  return {"events", "The spin correlations of a generator's events against the prediction",
          "  ttspin events unweighted_events.lhe.gz --plot spins.svg\n"
          "  ttspin events sample.lhe --pol-e -80% --pol-p 30% --mass 173 --basis krn\n\n"
          "Parameters come from the file's header where it has them; options win.",
          own + model, run_events};
}

}  // namespace ttspin::cli
