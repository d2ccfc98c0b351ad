#include "check/comparison/spin_tally.hpp"

#include <algorithm>

namespace ttspin::detail {

void WeightedSums::add(double weight, const Spins& measurement, const Spins& prediction) {
  ++count;
  weights += weight;
  squared_weights += square(weight);
  measured += weight * measurement;
  predicted += weight * prediction;
  const Spins residual = weight * (measurement - prediction);
  residuals += weight * residual;
  products.noalias() += residual * residual.transpose();
}

void WeightedSums::operator+=(const WeightedSums& other) {
  count += other.count;
  weights += other.weights;
  squared_weights += other.squared_weights;
  measured += other.measured;
  predicted += other.predicted;
  residuals += other.residuals;
  products += other.products;
}

SpinCovariance WeightedSums::covariance() const {
  const Spins mean = (measured - predicted) / weights;
  const SpinCovariance spread = products - residuals.lazyProduct(mean.transpose()) -
                                mean.lazyProduct((residuals - squared_weights * mean).transpose());
  return spread / (square(weights) - squared_weights);
}

void SpinTally::add(const TopPair& pair) {
  const auto [predicted, measured, shape] = predictor_(pair);
  const auto bin = static_cast<std::size_t>((pair.cos_theta + 1) / 2 * event_bins);
  bins[std::min(bin, event_bins - 1)].add(pair.weight, measured, predicted);
  for (std::size_t part = 0; part < shape.size(); ++part)
    distribution[part] += pair.weight * shape[part];
  masses += pair.weight * pair.mass;
  with_partons += pair.has_partons ? 1 : 0;
  boosted += pair.is_boosted ? 1 : 0;
}

std::vector<std::size_t> SpinTally::entries() const {
  if (decays_ == 0) return {spin_entry("0l"), spin_entry("l0"), spin_entry("ll")};
  std::vector<std::size_t> entries;
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    if ((entry / 4 == 0 || (decays_ & 1) != 0) && (entry % 4 == 0 || (decays_ & 2) != 0))
      entries.push_back(entry);
  }
  return entries;
}

WeightedSums SpinTally::total() const {
  WeightedSums all;
  for (const WeightedSums& bin : bins) all += bin;
  return all;
}

SpinTallies::SpinTallies(SpinPredictor predictor) : predictor_(std::move(predictor)) {
  for (Decays decays = 0; decays < 4; ++decays) by_decays_.emplace_back(predictor_, decays);
}

void SpinTallies::add(const TopPair& pair) {
  if (const std::string_view reason = predictor_.obstacle(pair); !reason.empty()) {
    ++skipped_[reason];
  } else {
    by_decays_[decays_of(pair)].add(pair);
  }
}

const SpinTally& SpinTallies::largest() const {
  return *std::ranges::max_element(by_decays_, {},
                                   [](const SpinTally& t) { return t.total().count; });
}

std::map<std::string_view, std::size_t> SpinTallies::skipped() const {
  std::map<std::string_view, std::size_t> all = skipped_;
  for (const SpinTally& other : by_decays_) {
    if (&other != &largest() && other.total().count > 0)
      all["other tops decay than in most events"] += other.total().count;
  }
  return all;
}

}  // namespace ttspin::detail
