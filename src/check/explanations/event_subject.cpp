#include "check/explanations/event_subject.hpp"

#include <algorithm>

#include "check/readers/event_inputs.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {

EventSubject::EventSubject(EventStore& events, const Card& header, const SpinTally& tally,
                           const CheckSettings& settings)
    : events_(events),
      header_(header),
      tally_(tally),
      settings_(settings),
      metric_(tally),
      facts_{tally.predictor().query(), true} {
  facts_.query.inputs = without_restated_couplings(facts_.query.inputs);
  for (const std::size_t entry : tally.entries()) {
    const std::string name = tally.name_of(entry);
    facts_.results.push_back({name, name, meaning_of(name).result, true, true, name});
  }
}

SpinPredictor EventSubject::predictor_for(const Change& change) const {
  std::vector<std::string> ignored;
  return SpinPredictor(settled_query(header_, settings_.with(change.options), ignored), change.map);
}

// The measurement stays that of all events. Only the change of the prediction, which has no noise
// from the decays, is averaged over a part of them.
std::vector<Residual> EventSubject::residuals(const Change& change, Extent extent) {
  const SpinPredictor other = predictor_for(change);
  const SpinPredictor& own = tally_.predictor();
  const std::size_t most = extent == Extent::sample ? 128 : 16384;
  WeightedSums shifts;
  std::size_t lost = 0;
  events_.for_each(most, [&](const TopPair& pair) {
    if (decays_of(pair) != tally_.decays() || !own.obstacle(pair).empty()) return;
    if (other.obstacle(pair).empty()) {
      shifts.add(pair.weight, other(pair).in_basis, own(pair).in_basis);
    } else {
      ++lost;
    }
  });
  if (shifts.count < 2 || lost > 0) return {};
  const WeightedSums total = tally_.total();
  const Spins difference = (total.measured - total.predicted) / total.weights -
                           (shifts.measured - shifts.predicted) / shifts.weights;
  const double unseen = 1 - static_cast<double>(shifts.count) / static_cast<double>(total.count);
  const double unit = std::sqrt(1 + unseen * metric_.size_of(shifts.covariance()));
  std::vector<Residual> residuals;
  for (const double pull : metric_.independent_pulls(difference))
    residuals.push_back({pull, unit, unit});
  return residuals;
}

Subject::Outcome EventSubject::outcome(const Change& change) {
  SpinTallies tallies(predictor_for(change));
  events_.for_each(events_.size(), [&](const TopPair& pair) { tallies.add(pair); });
  const SpinTally& tally = tallies.largest();
  if (tally.total().count < tally_.total().count) return Outcome::disagrees;
  if (tally.decays() == 0 && tally.predictor().query().order == Order::nlo)
    return Outcome::disagrees;
  Evidence evidence = evidence_of(tally);
  // "No spin" predicts zero, and says something all the same, since the true spins would show.
  if (evidence.statistics && change.map.spins != ValueMap::Spins::all)
    evidence.statistics->separation = metric_(tally_.total().predicted / tally_.total().weights);
  const Ruling ruling = ruling_on(evidence, {settings_, settings_.false_alarm});
  return ruling.verdict == Verdict::ok ? Outcome::passes : Outcome::disagrees;
}

}  // namespace ttspin::detail
