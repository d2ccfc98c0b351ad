#include "check/explanations/subject.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "check/comparison/spin_tally.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {
namespace {

/// The median, as the tails of a width pull the mean; to four digits unless all tops have more.
std::optional<Decimal> recorded_mass(const EventSample& sample) {
  constexpr std::size_t enough = 8192;
  std::vector<double> masses;
  sample.pairs.for_each(enough, [&](const TopPair& pair) {
    for (const Top& top : pair.tops) {
      if (mass_of(top.momentum) > 0) masses.push_back(mass_of(top.momentum));
    }
  });
  if (masses.empty()) return std::nullopt;
  std::ranges::sort(masses);
  const double median = masses[masses.size() / 2];
  const bool is_sharp = masses.back() - masses.front() < 1e-4 * median;
  return Decimal(fmt::format("{:.{}g}", median, is_sharp ? 6 : 4));
}

/// Far beyond what passes: a cheap look that saves going through all events.
bool is_hopeless(const std::vector<Residual>& residuals) {
  double chi_squared = 0;
  for (const Residual& r : residuals) chi_squared += r.is_pull ? square(r.difference / r.unit) : 0;
  const auto count = static_cast<double>(residuals.size());
  return chi_squared > count + 10 * std::sqrt(2 * count) + 20;
}

class EventSubject final : public Subject {
 public:
  EventSubject(const EventSample& sample, const EventVerdict& verdict,
               const CheckSettings& settings)
      : Subject(settings, verdict.spins.predictor.inputs().query),
        sample_(sample),
        verdict_(verdict) {
    facts_.is_of_events = true;
    facts_.query.inputs = without_restated_couplings(facts_.query.inputs);
    facts_.query.basis = verdict.spins.predictor.inputs().basis;
    for (const long entry : judged_entries(verdict.spins)) {
      const std::string name = verdict.spins.name_of(entry);
      facts_.results.push_back({name, name, meaning_of(name).result, true, true, name});
    }
    // <density> lines have every entry.
    if (verdict.densities.shown.wrong > 0)
      facts_.results.push_back(
          {"density", "density", result_named("density_11_re"), true, false, "density"});
    facts_.card_couplings = card_couplings(sample.header, settings);
    facts_.recorded_mass = recorded_mass(sample);
    if (facts_.recorded_mass == facts_.query.inputs[Input::mass]) facts_.recorded_mass.reset();
    facts_.cuts = cuts_seen_in(sample.pairs);
    facts_.cuts_text = text_of(facts_.cuts);
  }

  std::vector<Residual> residuals(const Change& change, Extent extent) override {
    const SpinPredictor other = predictor_for(change, verdict_.spins.predictor.helicity_frame());
    if (verdict_.densities.shown.wrong == 0 && verdict_.tests)
      return spin_residuals(other, *verdict_.tests, extent);
    const DensityTally densities(other);
    constexpr std::size_t few_events = 8;
    std::vector<Residual> residuals;
    std::size_t seen = 0;
    sample_.densities.for_each(1, [&](const DensityClaim& claim) {
      if (seen++ < few_events) densities.add_residuals(claim, verdict_.densities.frame, residuals);
    });
    return residuals;
  }

  Outcome outcome(const Change& change) override {
    if (is_hopeless(residuals(change, Extent::whole))) return Outcome::disagrees;
    const SpinPredictor predictor = predictor_for(change, HelicityFrame::pair);
    DensityTally densities(predictor);
    sample_.densities.for_each(sample_.densities.size(),
                               [&](const DensityClaim& claim) { densities.add(claim); });
    // "No spin" predicts zero, and says something all the same, since the true spins would show.
    std::optional<double> separation;
    if (verdict_.tests && change.map.spins != ValueMap::Spins::all)
      separation = verdict_.tests->separation;
    const EventVerdict changed =
        verdict_on(sample_, tally_of(sample_, predictor), densities.best(), settings_, separation);
    // To lose the events that disagree explains nothing.
    const auto has_lost = [](std::size_t now, std::size_t before) {
      return now < before - before / 100;
    };
    if (changed.ruling.disagrees || has_lost(changed.used, verdict_.used) ||
        has_lost(changed.spins.census.all, verdict_.spins.census.all))
      return Outcome::disagrees;
    return changed.ruling.verdict == Verdict::ok ? Outcome::passes : Outcome::agrees;
  }

 private:
  SpinPredictor predictor_for(const Change& change, HelicityFrame frame) const {
    return SpinPredictor(settled_inputs(sample_, settings_.with(change.options)), change.map,
                         frame);
  }

  // The moments stay those of all events. Only their change, which seldom has noise from the
  // decays, is estimated from a part of them.
  std::vector<Residual> spin_residuals(const SpinPredictor& other, const SpinTests& tests,
                                       Extent extent) const {
    const SpinTally& tally = verdict_.spins;
    const std::size_t most =
        extent == Extent::sample ? 128 : std::max<std::size_t>(4096, sample_.pairs.size() / 32);
    std::vector<SquareSum> shifts(tests.pulls.size());
    double seen = 0;
    sample_.pairs.for_each(most, [&](const TopPair& pair) {
      const SpinReading before = tally.predictor(pair);
      if (!before.obstacle.empty()) return;
      ++seen;
      // An event that can no longer be used has no moments.
      const Moments change = moments_of(other(pair), pair.weight) - moments_of(before, pair.weight);
      for (std::size_t i = 0; i < shifts.size(); ++i) shifts[i].add(tests.pulls[i].of(change));
    });
    if (seen == 0) return {};
    const double scale = static_cast<double>(tally.census.all) / seen;

    std::vector<Residual> residuals;
    for (std::size_t i = 0; i < shifts.size(); ++i) {
      const double unit = std::sqrt(1 + scale * (scale - 1) * shifts[i].squares);
      residuals.push_back({tests.pulls[i].of(tally.moments) + scale * shifts[i].sum, unit, unit});
    }
    return residuals;
  }

  const EventSample& sample_;
  const EventVerdict& verdict_;
};

}  // namespace

std::unique_ptr<Subject> event_subject(const EventSample& sample, const EventVerdict& verdict,
                                       const CheckSettings& settings) {
  return std::make_unique<EventSubject>(sample, verdict, settings);
}

}  // namespace ttspin::detail
