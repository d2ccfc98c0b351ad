#include "check/report/reports.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ttspin::detail {
namespace {

using enum Analyser;

std::string_view method_with(Analyser top, Analyser antitop) {
  const auto is_fermion = [](Analyser kind) { return kind == lepton || kind == quark; };
  if (is_fermion(top) && is_fermion(antitop))
    return "the charged leptons or down-type quarks of both decays";
  if (top == w_boson && antitop == w_boson) return "the undecayed W bosons of both decays";
  if (top > helicity && antitop > helicity)
    return "one undecayed W boson and one charged lepton or down-type quark";
  if (top == w_boson && antitop == none) return "the top's undecayed W boson alone";
  if (top == none && antitop == w_boson) return "the antitop's undecayed W boson alone";
  if (top > helicity)
    return antitop == none ? "the top's decay alone" : "the top's decay and the antitop's helicity";
  if (antitop > helicity)
    return top == none ? "the antitop's decay alone" : "the antitop's decay and the top's helicity";
  return "the recorded helicities of undecayed tops";
}

using Notes = std::vector<std::string>;

void note_inputs(const EventVerdict& verdict, const CheckSettings& settings, Notes& notes) {
  const Census& census = verdict.spins.census;
  const EventInputs& inputs = verdict.spins.predictor.inputs();
  const bool needs_beams =
      census.with_beam_helicity() < census.all || verdict.densities.shown.compared > 0;
  if (inputs.beams == EventInputs::Source::nowhere && needs_beams)
    notes.push_back(
        fmt::format("nothing gives the beams' polarisations, so they are 0; see {} and {}",
                    settings.spelled("pol_e"), settings.spelled("pol_p")));
  std::ranges::copy(inputs.notes, std::back_inserter(notes));
  std::ranges::copy(inputs.query.notes, std::back_inserter(notes));
  for (const std::string& name : inputs.query.unused) notes.push_back(name + " has no effect here");
  // Far more than the width shifts the mean.
  constexpr double notable_gev = 1;
  if (const double mean = census.masses / 2 / static_cast<double>(census.all);
      std::abs(mean - verdict.spins.predictor.setup().mass_of(Fermion::top)) > notable_gev)
    notes.push_back(
        fmt::format("the tops' mean mass is {:.4g} GeV, which is not the prediction's; see {}",
                    mean, settings.spelled("mass")));
}

void note_tests(const SpinTally& spins, const SpinTests& tests, Notes& notes) {
  std::vector<std::string> names;
  for (long entry = 1; entry < spin_entries; ++entry) {
    if (spins.total.effective_count()[entry] > 0 && std::ranges::count(tests.entries, entry) == 0)
      names.push_back(spins.name_of(entry));
  }
  if (!names.empty())
    notes.push_back(fmt::format("fewer than {} events measure {}, so these are not judged",
                                fewest_events, joined(names, ", ")));
  constexpr double notable_pull = 3.5;
  if (const auto& [kinds, entry, pull] = tests.worst_kind; std::abs(pull) > notable_pull)
    notes.push_back(fmt::format("in the events that are measured from {}, {} has the pull {:+.1f}",
                                method_with(kinds[0], kinds[1]), spins.name_of(entry), pull));
  if (spins.census.with_beam_helicity() == 0) return;
  notes.push_back(
      fmt::format("{} events record the helicities of their beams, and are predicted for those",
                  spins.census.with_beam_helicity()));
  if (tests.pulls[0].entry != beam_entry &&
      spins.predictor.inputs().beams != EventInputs::Source::nowhere)
    notes.back() += "; they are too few or too alike to be a test of the polarisations";
}

void note_radiation(const Census& census, Order order, Notes& notes) {
  const auto add = [&](std::size_t count, fmt::format_string<std::size_t&> text) {
    if (count > 0) notes.push_back(fmt::format(text, count));
  };
  if (order == Order::nlo) {
    notes.emplace_back(
        "the order nlo is the matrix summed over all gluons, so any cut that depends on the "
        "gluon biases it: one on jets, on the tops' energies or momenta, on the pair's mass or "
        "on the antitop's direction");
  } else {
    add(census.with_partons,
        "{} events have a gluon beside the tops, and are predicted with the matrix of that "
        "emission");
  }
  add(census.with_tilted_beams,
      "in {} events transverse momentum is radiated; it is taken as one photon from the beams, as "
      "photons from the tops are not described");
  add(census.with_several_photons,
      "{} events have several photons; all but the hardest count as collinear with their beam");
}

void note_helicities(const EventVerdict& verdict, Notes& notes) {
  const SpinPredictor& predictor = verdict.spins.predictor;
  if (predictor.inputs().basis != predictor.inputs().query.basis)
    notes.emplace_back(
        "the sample starts with undecayed tops, whose helicities give only the entries along l, "
        "whatever the basis");
  if (verdict.spins.census.with_boosted_helicities == 0) return;
  constexpr std::array frames = {"the pair's rest frame", "the laboratory frame"};
  const std::size_t taken = predictor.helicity_frame() == HelicityFrame::lab ? 1 : 0;
  const std::optional<double>& other = verdict.other_p_value;
  notes.push_back(fmt::format(
      "the tops' helicities are taken to refer to {}; {} {}", frames[taken], frames[1 - taken],
      other ? fmt::format("fits no better, with p = {:.2g}", *other) : "could not be tried"));
}

std::string all_quoted(const std::set<std::string, std::less<>>& names) {
  std::vector<std::string> all;
  for (const std::string& name : names) all.push_back(detail::quoted(name));
  return joined(all, ", ");
}

}  // namespace

std::string method_of(const EventVerdict& verdict) {
  std::map<std::string_view, std::size_t> counts;
  for (const auto& [kinds, count] : verdict.spins.census.kinds) {
    if (verdict.tests) counts[method_with(kinds[0], kinds[1])] += count;
  }
  if (verdict.densities.shown.compared > 0)
    counts["their <density> lines"] = verdict.densities.shown.compared;
  std::vector<std::string> parts;
  for (const auto& [method, count] : counts)
    parts.push_back(counts.size() == 1 ? std::string(method)
                                       : fmt::format("{} ({})", method, count));
  return joined(parts, "; ");
}

std::vector<std::string> notes_on(const EventSample& sample, const EventVerdict& verdict,
                                  const CheckSettings& settings) {
  const Census& census = verdict.spins.census;
  const Order order = verdict.spins.predictor.inputs().query.order;
  Notes notes;
  note_inputs(verdict, settings, notes);
  for (const auto& [reason, count] : sample.unread_densities)
    notes.push_back(fmt::format("{} <density> lines were not compared, as {}", count, reason));
  if (order == Order::nlo && verdict.densities.shown.compared > 0)
    notes.emplace_back(
        "the <density> lines are compared at tree level whatever the order, and with the order "
        "nlo any recorded helicities of the tops are not tested");
  if (sample.repeats_events)
    notes.emplace_back(
        "two of the files start with the same event; repeated events make the errors too small");
  if (!verdict.tests && census.all > 0)
    notes.push_back(fmt::format(
        "the {} events with decays or helicities are too few to test those as well", census.all));
  if (!verdict.tests) return notes;
  note_tests(verdict.spins, *verdict.tests, notes);
  note_radiation(census, order, notes);
  note_helicities(verdict, notes);
  if (census.with_decays > 0)
    notes.emplace_back(
        sample.header.cuts_decays
            ? "the run card has cut_decays on, and cuts on decay products bias the result"
            : "any cut on the decay products would bias the result");
  return notes;
}

std::vector<std::string> leftovers_of(const EventReader& reader, const EventSettings& settings) {
  std::vector<std::string> notes;
  const EventHeader& header = reader.header();
  if (header.has_settings_in_comment)
    notes.emplace_back("an XML comment in the header holds parameters, which are not used");
  if (!settings.weight.empty()) {
    notes.push_back(fmt::format(
        "the weights are those named {}; if they stand for other parameters than the header's, "
        "give those as options",
        detail::quoted(settings.weight)));
  } else if (!reader.tags().weight_names.empty()) {
    notes.push_back(fmt::format("the events have further weights, such as {}; {} chooses one",
                                all_quoted(reader.tags().weight_names),
                                settings.check.spelled("weight")));
  } else if (!header.weights.empty()) {
    notes.emplace_back("the header describes further weights, which are not used");
  }
  if (!reader.tags().unused.empty())
    notes.push_back("these tags inside the events are not used: " +
                    all_quoted(reader.tags().unused));
  if (reader.stray_lines() > 0)
    notes.push_back(fmt::format("{} lines outside the events are not used", reader.stray_lines()));
  return notes;
}

}  // namespace ttspin::detail
