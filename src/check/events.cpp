// The way through for events: read, compare, judge, explain, report.
#include "ttspin/check/events.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "check/explanations/event_subject.hpp"
#include "check/explanations/search.hpp"
#include "check/readers/event_inputs.hpp"
#include "check/report/event_estimates.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin {
namespace detail {
namespace {

constexpr auto methods = std::to_array<std::string_view>(
    {"the recorded helicities of undecayed tops", "the top's decay alone",
     "the antitop's decay alone", "the charged leptons or down-type quarks of both decays"});

void add_notes(const SpinTally& tally, bool cuts_decays, OptionStyle style, EventReport& report) {
  const Query& query = tally.predictor().query();
  const Setup<double>& setup = tally.predictor().setup();
  const Decays decays = tally.decays();
  std::vector<std::string>& notes = report.notes;
  std::ranges::copy(query.notes, std::back_inserter(notes));
  for (const std::string& name : query.unused) notes.push_back(name + " has no effect here");
  const WeightedSums total = tally.total();
  // Far more than the width shifts the mean.
  constexpr double notable_gev = 1;
  if (const double mean = tally.masses / total.weights;
      std::abs(mean - setup.mass_of(Fermion::top)) > notable_gev)
    notes.push_back(
        fmt::format("the tops' mean mass is {:.4g} GeV, which is not the prediction's; see {}",
                    mean, spelled_option(style, "mass")));
  if (tally.with_partons > 0 && query.order == Order::lo)
    notes.push_back(fmt::format("{} events have partons beside the tops; see {}",
                                tally.with_partons, spelled_option(style, "order", "nlo")));
  if (decays == 0 && query.basis != Basis::tnl)
    notes.emplace_back("helicities give only the entries along l, whatever the basis");
  if (decays == 0 && tally.boosted > 0)
    notes.emplace_back(
        "the helicities are taken to refer to the pair's rest frame, which is not the file's "
        "frame");
  if (decays == 0) return;
  notes.emplace_back(
      cuts_decays ? "the run card has cut_decays on, and cuts on decay products bias the result"
                  : "any cut on the decay products would bias the result; cuts on the tops do not");
  if (cuts_decays && !report.passed() && report.explanations.empty())
    report.explanations.push_back(
        {"perhaps the cuts on the decay products (cut_decays), which cannot be put to the test"});
}

/// Returns how many events each reason keeps from having a top pair.
std::map<std::string_view, std::size_t> read_events(EventReader& reader, SpinTallies& tallies,
                                                    EventStore& store, const CheckContext& context,
                                                    std::size_t& count) {
  std::map<std::string_view, std::size_t> skipped;
  Event event;
  TopPair pair;
  // So that the squares of the weights stay in range.
  double weight_unit = 0;
  while (reader.next(event)) {
    constexpr std::size_t progress_step = 10000;
    if (++count % progress_step == 0 && context.progress) context.progress(count, 0);
    const std::string_view reason =
        event.weight == 0 ? "the weight is zero" : find_top_pair(event, pair);
    if (!reason.empty()) {
      ++skipped[reason];
      continue;
    }
    if (weight_unit == 0) weight_unit = std::abs(event.weight);
    pair.weight = event.weight / weight_unit;
    store.add(pair);
    try {
      tallies.add(pair);
    } catch (const std::domain_error& error) {
      throw error_at_line(reader.line(), error.what());
    }
  }
  return skipped;
}

/// A sample that is too weak for a pass gets no verdict.
void judge_events(const SpinTally& tally, const CheckSettings& settings, EventReport& report) {
  const WeightedSums total = tally.total();
  const Evidence evidence = evidence_of(tally);
  const Evidence::Statistics statistics = evidence.statistics.value_or(Evidence::Statistics());
  if (ruling_on(evidence, {settings, settings.false_alarm}).verdict == Verdict::unsure)
    throw too_few_events(total, total.effective_count() * least_separation / statistics.separation,
                         "or so to tell these spins from none");
  report.effective_events = total.effective_count();
  report.chi_squared = SpinMetric(tally)((total.measured - total.predicted) / total.weights);
  report.p_value = statistics.p_value;
}

EventReport check_stream(ByteSource source, const CheckSettings& settings) {
  const DefaultFloatingPoint environment;
  EventReport report;
  report.false_alarm = settings.false_alarm;
  EventReader reader(std::move(source));
  require_electron_beams(reader);
  const Query query = settled_query(reader.header(), settings, report.notes);
  report.inputs = shown_inputs(query);

  SpinTallies tallies{SpinPredictor(query)};
  EventStore store;
  auto skipped = read_events(reader, tallies, store, settings.context, report.events);
  skipped.merge(tallies.skipped());
  report.skipped.assign(skipped.begin(), skipped.end());
  const SpinTally& tally = tallies.largest();
  report.used = tally.total().count;
  report.method = methods[tally.decays()];
  if (tally.decays() == 0 && report.used > 0 && query.order == Order::nlo)
    throw std::domain_error("order = nlo: recorded helicities are compared at leading order only");
  try {
    judge_events(tally, settings, report);
  } catch (const std::domain_error& error) {
    std::string cause = error.what();
    for (const auto& [reason, count] : skipped)
      cause += fmt::format("; {} were skipped, as {}", count, reason);
    throw error_at_line(reader.line(), cause);
  }
  add_estimates(tally, report);
  if (!report.passed() && store.is_whole()) {
    EventSubject subject(store, reader.header(), tally, settings);
    report.explanations = explanations_of(subject);
  } else if (!report.passed()) {
    report.notes.emplace_back(
        "no explanation was sought, as no temporary file could hold the events");
  }
  add_notes(tally, reader.cuts_decays(), settings.context.style, report);
  report.cause = cause_from(report.explanations);
  return report;
}

}  // namespace
}  // namespace detail

EventReport check_events(const std::filesystem::path& path, const Options& options,
                         const CheckContext& context) {
  const detail::CheckSettings settings = detail::event_settings(options, context);
  try {
    return detail::check_stream(detail::named_bytes(path.string()), settings);
  } catch (const std::domain_error& error) {
    throw detail::error_in_file(path.string(), error);
  }
}

EventReport check_events_text(const std::string& text, const Options& options,
                              const CheckContext& context) {
  std::istringstream in(text);
  return detail::check_stream(detail::stream_bytes(in), detail::event_settings(options, context));
}

}  // namespace ttspin
