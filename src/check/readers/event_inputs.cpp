#include "check/readers/event_sample.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/pdg_codes.hpp"
#include "query/card_remarks.hpp"
#include "query/options.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {
namespace {

/// Adds the header's polarisations to the options, and returns where they come from.
EventInputs::Source settle_beams(const Card& header, OptionStyle style, Options& options,
                                 std::vector<std::string>& notes) {
  using Source = EventInputs::Source;
  auto source =
      options.contains("pol_e") || options.contains("pol_p") ? Source::options : Source::nowhere;
  const std::size_t negative = header.beams()[0].particle.value_or(0) < 0 ? 1 : 0;
  for (const auto& [name, beam] : {std::pair{"pol_e", negative}, {"pol_p", 1 - negative}}) {
    const std::optional<Decimal>& percent = header.beams().at(beam).percent_polarised;
    if (!percent) continue;
    const std::string text = percent->short_text() + "%";
    notes.push_back(
        options.emplace(name, text).second
            ? fmt::format("header: {} = {}", name, text)
            : fmt::format("{} replaces the header's {}", spelled_option(style, name), text));
    if (source == Source::nowhere) source = Source::header;
  }
  return source;
}

BeamLepton lepton_of(const EventHeader& header) {
  return std::abs(header.card.beams()[0].particle.value_or(0)) == pdg::muon ? BeamLepton::muon
                                                                            : BeamLepton::electron;
}

/// The given card, or else the header's.
void take_card(const EventHeader& header, const CheckSettings& settings, Options& options,
               std::vector<std::string>& notes) {
  const OptionStyle style = settings.context.style;
  const auto of_header = [&] {
    return merge_card(header.card, Quantities::observables, options, style, true);
  };
  const auto taken = settings.card ? settings.apply_card(Quantities::observables, options)
                                   : about("the header's parameters", of_header);
  for (const Note& note : taken) {
    if (note.kind == Note::Kind::other)
      notes.push_back((settings.card ? "" : "header: ") + note.text);
  }
  // Only the events know their beams.
  const std::string advice = dim6top_advice(settings.card ? *settings.card : header.card, options,
                                            style, lepton_of(header));
  if (!advice.empty()) notes.push_back((settings.card ? "param card: " : "header: ") + advice);
}

}  // namespace

Options card_couplings(const EventHeader& header, const CheckSettings& settings) {
  return dim6top_options(settings.card ? *settings.card : header.card, settings.options,
                         lepton_of(header));
}

EventSettings event_settings(const Options& given, const CheckContext& context) {
  Options options;
  for (const auto& [spelled, text] : given) {
    const std::string name = with_underscores(spelled);
    if (!is_taken_by(taken_by::events, name))
      throw std::domain_error(detail::quoted(name) + " is not an option for events");
    options[name] = text;
  }
  const auto weight = options.extract("weight");
  if (weight && weight.mapped().empty()) throw std::domain_error("weight: the name is empty");
  return {{options, context}, weight ? weight.mapped() : ""};
}

void require_lepton_beams(const EventHeader& header) {
  const auto& [first, second] = header.card.beams();
  if (!first.particle || !second.particle)
    throw error_at_line(header.init_line, "the <init> block does not name the beams");
  const auto [low, high] = std::minmax(*first.particle, *second.particle);
  if ((high != pdg::electron && high != pdg::muon) || low != -high) {
    throw error_at_line(header.init_line,
                        "the beams are the particles {} and {}; ttspin has only e+ e- "
                        "(11 and -11) and mu+ mu- (13 and -13)",
                        *first.particle, *second.particle);
  }
}

EventInputs settled_inputs(const EventHeader& header, const CheckSettings& settings) {
  Options options = settings.options;
  const OptionStyle style = settings.context.style;
  options.emplace("order", "lo");
  std::vector<std::string> notes;
  const EventInputs::Source beams = settle_beams(header.card, style, options, notes);
  if (header.has_beams_of_event)
    notes.emplace_back("<init> names no beams, so they are those of the first event");
  // Each event has its own.
  options.emplace("sqrt_s", "1e30");
  if (settings.card || header.card.has_entries()) {
    take_card(header, settings, options, notes);
  } else {
    notes.emplace_back(std::string(header.init_line > 0 ? "the header has" : "there is") +
                       " no parameter card, so masses and couplings are the options or " +
                       (options.contains("preset") ? "the preset's" : "ttspin's defaults"));
    if (header.is_of_whizard && !options.contains("preset"))
      notes.push_back("the file is from WHIZARD, whose default inputs differ from ttspin's; " +
                      spelled_option(style, "preset", "whizard") + " gives them");
  }
  const Query query(Quantities::observables, options);

  return {query, beams, query.basis, notes};
}

EventInputs settled_inputs(const EventSample& sample, const CheckSettings& settings) {
  EventInputs inputs = settled_inputs(sample.header, settings);
  if (!sample.starts_with_decay) inputs.basis = Basis::tnl;
  return inputs;
}

Record shown_inputs(Query query) {
  query.inputs = without_restated_couplings(query.inputs);
  Record record = query.record();
  std::erase_if(record,
                [](const auto& option) { return !is_taken_by(taken_by::events, option.first); });
  return record;
}

void require_same_inputs(const EventInputs& first, const EventInputs& other,
                         const CheckSettings& settings) {
  std::map<std::string, std::array<std::string, 2>> values;
  for (const auto& [name, value] : shown_inputs(first.query)) values[name][0] = value;
  for (const auto& [name, value] : shown_inputs(other.query)) values[name][1] = value;
  std::vector<std::string> differences;
  for (const auto& [name, both] : values) {
    const auto shown = [](const std::string& text) { return text.empty() ? "not set" : text; };
    if (both[0] != both[1])
      differences.push_back(fmt::format("{} is {} here and {} there", settings.spelled(name),
                                        shown(both[1]), shown(both[0])));
  }
  if (!differences.empty())
    throw refusal("this file has other parameters than the first ({}), so give each alone",
                  joined(differences, "; "));
}

}  // namespace ttspin::detail
