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

class Notes {
 public:
  Notes(const EventSample& sample, const EventVerdict& verdict, const CheckSettings& settings)
      : sample_(sample),
        verdict_(verdict),
        settings_(settings),
        census_(verdict.spins.census),
        inputs_(verdict.spins.predictor.inputs()) {}

  std::vector<std::string> all() && {
    add_inputs();
    for (const auto& [reason, count] : sample_.unread_densities)
      add(fmt::format("{} <density> lines were not compared, as {}", count, reason));
    if (inputs_.query.order == Order::nlo && verdict_.densities.shown.compared > 0)
      add("the <density> lines are compared at tree level whatever the order, and with the order "
          "nlo any recorded helicities of the tops are not tested");
    if (sample_.repeats_events)
      add("two of the files start with the same event; repeated events make the errors too small");
    if (!verdict_.tests) {
      if (census_.all > 0)
        add(fmt::format("the {} events with decays or helicities are too few to test those as well",
                        census_.all));
      return std::move(notes_);
    }
    add_entries();
    add_kinds(verdict_.tests->worst_kind);
    add_beams();
    add_radiation();
    add_helicities();
    add_cuts();
    return std::move(notes_);
  }

 private:
  void add(std::string note) { notes_.push_back(std::move(note)); }

  [[nodiscard]] bool uses(bool (*is_meant)(Analyser)) const {
    return std::ranges::any_of(census_.kinds, [&](const auto& kinds) {
      return std::ranges::any_of(kinds.first, is_meant);
    });
  }
  [[nodiscard]] std::size_t with_beam_helicity() const {
    return census_.beam_helicities[0] + census_.beam_helicities[1];
  }

  void add_inputs() {
    const bool needs_beams =
        with_beam_helicity() < census_.all || verdict_.densities.shown.compared > 0;
    if (inputs_.beams == EventInputs::Source::nowhere && needs_beams)
      add(fmt::format("nothing gives the beams' polarisations, so they are 0; see {} and {}",
                      settings_.spelled("pol_e"), settings_.spelled("pol_p")));
    std::ranges::copy(inputs_.notes, std::back_inserter(notes_));
    std::ranges::copy(inputs_.query.notes, std::back_inserter(notes_));
    for (const std::string& name : inputs_.query.unused) add(name + " has no effect here");
    // Far more than the width shifts the mean.
    constexpr double notable_gev = 1;
    if (const double mean = census_.masses / 2 / static_cast<double>(census_.all);
        std::abs(mean - verdict_.spins.predictor.setup().mass_of(Fermion::top)) > notable_gev)
      add(fmt::format("the tops' mean mass is {:.4g} GeV, which is not the prediction's; see {}",
                      mean, settings_.spelled("mass")));
  }

  void add_entries() {
    const Spins counts = verdict_.spins.total.effective_count();
    const std::vector<long> judged = judged_entries(verdict_.spins);
    std::vector<std::string> names;
    for (long entry = 1; entry < spin_entries; ++entry) {
      if (counts[entry] > 0 && std::ranges::count(judged, entry) == 0)
        names.push_back(verdict_.spins.name_of(entry));
    }
    if (!names.empty())
      add(fmt::format("fewer than {} events measure {}, so these are not judged", fewest_events,
                      joined(names, ", ")));
  }

  void add_kinds(const SpinTests::WorstKind& worst) {
    constexpr double notable_pull = 3.5;
    if (std::abs(worst.pull) > notable_pull)
      add(fmt::format("in the events that are measured from {}, {} has the pull {:+.1f}",
                      method_with(worst.kinds[0], worst.kinds[1]),
                      verdict_.spins.name_of(worst.entry), worst.pull));
  }

  void add_beams() {
    if (with_beam_helicity() == 0) return;
    const bool is_judged = verdict_.tests && verdict_.tests->pulls[0].entry == beam_entry;
    add(fmt::format("{} events record the helicities of their beams, and are predicted for those{}",
                    with_beam_helicity(),
                    is_judged || inputs_.beams == EventInputs::Source::nowhere
                        ? ""
                        : "; they are too few or too alike to be a test of the polarisations"));
  }

  void add_radiation() {
    if (inputs_.query.order == Order::nlo) {
      add("the order nlo is the matrix summed over all gluons, so any cut that depends on the "
          "gluon biases it: one on jets, on the tops' energies or momenta, on the pair's mass or "
          "on the antitop's direction");
    } else if (census_.with_partons > 0) {
      add(
          fmt::format("{} events have a gluon beside the tops, and are predicted with the matrix "
                      "of that emission",
                      census_.with_partons));
    }
    if (census_.with_tilted_beams > 0)
      add(
          fmt::format("in {} events transverse momentum is radiated; it is taken as one photon "
                      "from the beams, as photons from the tops are not described",
                      census_.with_tilted_beams));
    if (census_.with_several_photons > 0)
      add(
          fmt::format("{} events have several photons; all but the hardest count as collinear with "
                      "their beam",
                      census_.with_several_photons));
  }

  void add_helicities() {
    if (inputs_.basis != inputs_.query.basis)
      add("the sample starts with undecayed tops, whose helicities give only the entries along l, "
          "whatever the basis");
    if (census_.with_boosted_helicities == 0) return;
    constexpr std::array frames = {"the pair's rest frame", "the laboratory frame"};
    const std::size_t taken =
        verdict_.spins.predictor.helicity_frame() == HelicityFrame::lab ? 1 : 0;
    add(fmt::format("the tops' helicities are taken to refer to {}; {} {}", frames[taken],
                    frames[1 - taken],
                    verdict_.other_p_value
                        ? fmt::format("fits no better, with p = {:.2g}", *verdict_.other_p_value)
                        : "could not be tried"));
  }

  void add_cuts() {
    if (!uses(is_of_decay)) return;
    add(sample_.header.cuts_decays
            ? "the run card has cut_decays on, and cuts on decay products bias the result"
            : "any cut on the decay products would bias the result");
  }

  const EventSample& sample_;
  const EventVerdict& verdict_;
  const CheckSettings& settings_;
  const Census& census_;
  const EventInputs& inputs_;
  std::vector<std::string> notes_;
};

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
  return Notes(sample, verdict, settings).all();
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
