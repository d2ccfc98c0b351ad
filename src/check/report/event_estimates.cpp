#include "check/report/event_estimates.hpp"

#include <algorithm>

#include "ttspin/physics/angles.hpp"

namespace ttspin::detail {
namespace {

constexpr Decays both_decay = 3;
constexpr double fewest_in_a_bin = 10;

EventEstimate estimate(std::string name, const WeightedSums& sums, const Spins& combination) {
  return {std::move(name), combination.dot(sums.measured) / sums.weights,
          std::sqrt(combination.dot(sums.covariance().lazyProduct(combination))),
          combination.dot(sums.predicted) / sums.weights};
}

std::vector<EventEstimate> entry_estimates(const WeightedSums& sums,
                                           const std::vector<std::size_t>& entries, Basis basis) {
  std::vector<EventEstimate> estimates;
  for (const std::size_t entry : entries)
    estimates.push_back(
        estimate(entry_name(entry, basis), sums, Spins::Unit(static_cast<long>(entry))));
  return estimates;
}

/// Only these are linear in the entries. The others would be biased by the noise.
std::vector<EventEstimate> marker_estimates(const WeightedSums& sums, Basis basis) {
  const auto diagonal = [](long axis) -> Spins { return Spins::Unit(5 * axis); };
  const Spins trace = diagonal(1) + diagonal(2) + diagonal(3);
  std::vector<EventEstimate> markers = {estimate("D", sums, trace / 3)};
  for (long axis = 1; axis < 4; ++axis)
    markers.push_back(estimate({'D', '_', properties(basis).letters[axis - 1]}, sums,
                               (2 * diagonal(axis) - trace) / 3));
  return markers;
}

std::vector<EventBin> binned(const SpinTally& tally, const WeightedSums& total,
                             const std::vector<std::size_t>& entries, Basis basis) {
  std::vector<EventBin> bins;
  const auto edge = [](std::size_t i) { return 2.0 * static_cast<double>(i) / event_bins - 1; };
  for (std::size_t i = 0; i < event_bins; ++i) {
    const WeightedSums& sums = tally.bins[i];
    const AngularWeights<double> w = Angles<double>::between(edge(i), edge(i + 1)).weights();
    const auto& [u, l, f] = tally.distribution;
    const double unit = total.weights * (edge(i + 1) - edge(i));
    EventBin& bin = bins.emplace_back(EventBin{
        edge(i),
        edge(i + 1),
        {{"distribution", sums.weights / unit, std::sqrt(sums.squared_weights) / std::abs(unit),
          (u * w.u + l * w.l + f * w.f) / unit}}});
    if (sums.effective_count() >= fewest_in_a_bin)
      std::ranges::move(entry_estimates(sums, entries, basis), std::back_inserter(bin.estimates));
  }
  return bins;
}

}  // namespace

void add_estimates(const SpinTally& tally, EventReport& report) {
  const WeightedSums total = tally.total();
  report.entries = entry_estimates(total, tally.entries(), tally.basis());
  if (tally.decays() == both_decay && tally.basis() != Basis::kpn)
    report.markers = marker_estimates(total, tally.basis());
  report.bins = binned(tally, total, tally.entries(), tally.basis());
}

}  // namespace ttspin::detail
