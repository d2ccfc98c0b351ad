#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "check/verdict/event_verdict.hpp"
#include "query/card_remarks.hpp"
#include "ttspin/numeric/environment.hpp"
#include "ttspin/physics/couplings.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin {
namespace detail {
namespace {

constexpr auto methods = std::to_array<std::string_view>(
    {"the recorded helicities of undecayed tops", "the top's decay alone",
     "the antitop's decay alone", "the charged leptons or down-type quarks of both decays"});

constexpr auto event_options = std::to_array<std::string_view>(
    {"order",   "basis",    "pol_e", "pol_p",     "mass",          "alpha_s",    "alpha_s_mz",
     "loops",   "flavours", "scale", "alpha",     "alpha_inverse", "gf",         "mz",
     "gamma_z", "sin2w",    "mw",    "ew_scheme", "param_card",    "false_alarm"});

Options checked_names(const Options& given) {
  Options options;
  for (const auto& [spelled, text] : given) {
    std::string name = spelled;
    std::ranges::replace(name, '-', '_');
    if (std::ranges::count(event_options, name) == 0)
      throw std::domain_error(detail::quoted(name) + " is not an option for events");
    options[name] = text;
  }
  return options;
}

double take_false_alarm(Options& options, double otherwise) {
  const auto text = options.extract("false_alarm");
  if (!text) return otherwise;
  const double rate = from_decimal<double>(exact_number(text.mapped()));
  if (!(rate > 0 && rate < 1)) reject("false_alarm", rate, "must lie between 0 and 1");
  return rate;
}

void require_electron_beams(const EventReader& reader) {
  constexpr int electron = 11;
  const auto& [first, second] = reader.header().beams();
  if (!first.particle || !second.particle)
    throw error_at_line(reader.init_line(), "the <init> block does not name the beams");
  if (std::min(*first.particle, *second.particle) != -electron ||
      std::max(*first.particle, *second.particle) != electron) {
    throw error_at_line(
        reader.init_line(),
        fmt::format("the beams are the particles {} and {}; ttspin has only e+ e- (11 and -11)",
                    *first.particle, *second.particle));
  }
}

/// The options first, then a card among them, then the header, then the defaults.
Query settled_query(const Card& header, Options options, OptionStyle style,
                    std::vector<std::string>& notes) {
  options.emplace("order", "lo");
  const Options beams = beam_options(header);
  for (const std::string name : {"pol_e", "pol_p"}) {
    const auto found = beams.find(name);
    if (found == beams.end()) {
      if (!options.contains(name))
        notes.push_back(
            fmt::format("the header does not give {}, so it is 0", spelled_option(style, name)));
    } else if (options.insert(*found).second) {
      notes.push_back(fmt::format("header: {} = {}", name, found->second));
    } else {
      notes.push_back(
          fmt::format("{} replaces the header's {}", spelled_option(style, name), found->second));
    }
  }
  // Each event has its own.
  options.emplace("sqrt_s", "1e30");
  const auto card = options.extract("param_card");
  if (card || header.has_entries()) {
    std::vector<std::string> taken;
    try {
      taken = card ? apply_param_card(card.mapped(), Quantities::observables, options, style)
                   : apply_card(header, Quantities::observables, options, style);
    } catch (const std::domain_error& error) {
      throw std::domain_error((card ? "" : "the header's parameters: ") +
                              std::string(error.what()));
    }
    for (const std::string& line : taken) {
      if (!line.starts_with(beams_remark_start))
        notes.push_back((card ? "param card: " : "header: ") + line);
    }
  } else {
    notes.emplace_back(
        "the header has no parameter card, so masses and couplings are the options or ttspin's "
        "defaults");
  }
  return {Quantities::observables, options};
}

Record shown_inputs(Query query) {
  query.inputs = without_restated_couplings(query.inputs);
  Record record = query.record();
  std::erase_if(record, [](const auto& option) {
    return std::ranges::count(event_options, option.first) == 0;
  });
  return record;
}

/// Why an event whose tops were found is of no use, or nothing.
std::string_view obstacle(const TopPair& pair, double mass) {
  if (!(pair.sqrt_s > 2 * mass)) return "the pair's energy is below twice the pole mass";
  if (pair.analysers[0] || pair.analysers[1]) return {};
  if (std::abs(pair.helicities[0]) != 1 || std::abs(pair.helicities[1]) != 1)
    return "the tops neither decay nor have their helicities recorded";
  return {};
}

void add_notes(const SpinTally& tally, Decays decays, const Query& query,
               const Setup<double>& setup, bool cuts_decays, OptionStyle style,
               EventReport& report) {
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
  if (cuts_decays && !report.passed() && report.cause.empty())
    report.cause = "perhaps the cuts on the decay products (cut_decays)";
}

EventReport check_stream(ByteSource source, Options options, const CheckContext& context) {
  const DefaultFloatingPoint environment;
  EventReport report;
  report.false_alarm = take_false_alarm(options, report.false_alarm);
  EventReader reader(std::move(source));
  require_electron_beams(reader);
  const Query query = settled_query(reader.header(), options, context.style, report.notes);
  report.inputs = shown_inputs(query);
  const Setup<double> setup = setup_from(query, rounded_inputs<double>(query.inputs));
  require_annihilation(setup.pol_e, setup.pol_p);

  std::vector tallies(methods.size(), SpinTally(setup, query.basis, other_polarisations(setup)));
  std::map<std::string_view, std::size_t> skipped;
  Event event;
  TopPair pair;
  // So that the squares of the weights stay in range.
  double weight_unit = 0;
  while (reader.next(event)) {
    constexpr std::size_t progress_step = 10000;
    if (++report.events % progress_step == 0 && context.progress)
      context.progress(report.events, 0);
    std::string_view reason = event.weight == 0 ? "the weight is zero" : find_top_pair(event, pair);
    if (reason.empty()) reason = obstacle(pair, setup.mass_of(Fermion::top));
    if (!reason.empty()) {
      ++skipped[reason];
      continue;
    }
    if (weight_unit == 0) weight_unit = std::abs(event.weight);
    try {
      tallies[(pair.analysers[0] ? 1 : 0) + (pair.analysers[1] ? 2 : 0)].add(
          event.weight / weight_unit, pair);
    } catch (const std::domain_error& error) {
      throw error_at_line(reader.line(), error.what());
    }
  }

  const auto size = [](const SpinTally& tally) { return tally.total().count; };
  const Decays decays = std::ranges::max_element(tallies, {}, size) - tallies.begin();
  for (Decays other = 0; other < tallies.size(); ++other) {
    if (other != decays && size(tallies[other]) > 0)
      skipped["other tops decay than in most events"] += size(tallies[other]);
  }
  report.skipped.assign(skipped.begin(), skipped.end());
  report.used = size(tallies[decays]);
  report.method = methods[decays];
  if (decays == 0 && report.used > 0 && query.order == Order::nlo)
    throw std::domain_error("order = nlo: recorded helicities are compared at leading order only");
  try {
    judge_events(tallies[decays], decays, setup, query.basis, context.style, report);
  } catch (const std::domain_error& error) {
    std::string cause = error.what();
    for (const auto& [reason, count] : skipped)
      cause += fmt::format("; {} were skipped, as {}", count, reason);
    throw error_at_line(reader.line(), cause);
  }
  add_notes(tallies[decays], decays, query, setup, reader.cuts_decays(), context.style, report);
  return report;
}

}  // namespace
}  // namespace detail

EventReport check_events(const std::filesystem::path& path, const Options& options,
                         const CheckContext& context) {
  const Options checked = detail::checked_names(options);
  try {
    return detail::check_stream(detail::named_bytes(path.string()), checked, context);
  } catch (const std::domain_error& error) {
    throw detail::error_in_file(path.string(), error);
  }
}

EventReport check_events_text(const std::string& text, const Options& options,
                              const CheckContext& context) {
  std::istringstream in(text);
  return detail::check_stream(detail::stream_bytes(in), detail::checked_names(options), context);
}

}  // namespace ttspin
