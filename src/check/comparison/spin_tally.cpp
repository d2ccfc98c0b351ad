#include "check/comparison/spin_tally.hpp"

#include <algorithm>
#include <numbers>
#include <span>

namespace ttspin::detail {
namespace {

Eigen::Vector4d legendre(double c) { return {1, c, (3 * c * c - 1) / 2, (5 * c * c - 3) * c / 2}; }

std::size_t place_among(std::size_t count, double share) {
  return std::min(static_cast<std::size_t>(share * static_cast<double>(count)), count - 1);
}

/// What the prediction gives for the product of two measured entries. Of one top, the product of
/// two components has a mean that does not depend on the spin.
double mean_product(const SpinReading& reading, long a, long b) {
  double factor = 1;
  long entry = 0;
  for (const long stride : {4, 1}) {
    const long first = a / stride % 4;
    const long second = b / stride % 4;
    if (first == 0 || second == 0) {
      entry += stride * (first + second);
    } else {
      factor *= first == second ? 3 / reading.precision[stride * first] : 0;
    }
  }
  return entry == 0 ? factor : factor * reading.predicted[entry];
}

/// To the lower triangle, of an even size. Most kinds of event leave many of the values zero.
void add_outer_product(std::span<const double> all, double* matrix) {
  const double* values = all.data();
  const std::size_t size = all.size();
  for (std::size_t column = 0; column < size; ++column, matrix += size) {
    const double factor = values[column];
    if (factor == 0) continue;
    // Two rows at a time, which the compiler turns into one vector instruction.
    for (std::size_t row = column / 2 * 2; row < size; row += 2) {
      const double first = matrix[row] + factor * values[row];
      const double second = matrix[row + 1] + factor * values[row + 1];
      matrix[row] = first;
      matrix[row + 1] = second;
    }
  }
}

}  // namespace

Moments moments_of(const SpinReading& reading, double weight) {
  const Spins residuals = weight * reading.precision * (reading.measured - reading.predicted);
  return legendre(reading.cos_theta).lazyProduct(residuals.matrix().transpose());
}

void Mean::add(const Spins& weight, const Spins& measurement, const Spins& prediction) {
  weights_ += weight;
  measured_ += weight * measurement;
  predicted_ += weight * prediction;
  open_weights_ += weight;
  open_residuals_ += weight * (measurement - prediction);
}

void Mean::close_group() {
  squared_weights_ += open_weights_.square();
  products_ += open_weights_ * open_residuals_;
  squared_residuals_ += open_residuals_.square();
  open_weights_.setZero();
  open_residuals_.setZero();
}

void Mean::operator+=(const Mean& other) {
  for (const auto sum : {&Mean::weights_, &Mean::measured_, &Mean::predicted_,
                         &Mean::squared_weights_, &Mean::products_, &Mean::squared_residuals_})
    this->*sum += other.*sum;
}

Spins Mean::error() const {
  const Spins mean = difference();
  const Spins spread = squared_residuals_ - mean * (2 * products_ - mean * squared_weights_);
  return (spread.max(0) / (weights_.square() - squared_weights_)).sqrt();
}

void SpinTally::count(const TopPair& pair, const SpinReading& reading) {
  const auto tick = [](std::size_t& counter, bool holds) { counter += holds ? 1 : 0; };
  ++census.all;
  ++census.kinds[reading.kinds];
  tick(census.with_partons, pair.partons.e > 0);
  tick(census.with_tilted_beams, reading.has_tilted_beams);
  tick(census.with_several_photons, reading.has_tilted_beams && pair.photons > 1);
  const bool has_helicity = std::ranges::count(reading.kinds, Analyser::helicity) > 0;
  tick(census.with_helicities, has_helicity);
  tick(census.with_boosted_helicities, has_helicity && reading.is_boosted);
  tick(census.with_decays, std::ranges::any_of(reading.kinds, is_of_decay));
  tick(census.beam_helicities[0], pair.beam_helicity < 0);
  tick(census.beam_helicities[1], pair.beam_helicity > 0);
  census.masses += mass_of(pair.tops[0].momentum) + mass_of(pair.tops[1].momentum);
  EntrySet entries = 0;
  for (long entry = 1; entry < spin_entries; ++entry)
    entries |= reading.precision[entry] > 0 ? 1U << entry : 0;
  if (!pair.has_density) by_entries[entries].add(pair.weight);
}

void SpinTally::add(const TopPair& pair) {
  const SpinReading reading = predictor(pair);
  if (!reading.obstacle.empty()) {
    if (!pair.has_density) skipped[reading.obstacle].add(pair.weight);
    return;
  }
  if (std::exchange(group_, pair.group) != pair.group) close_group();
  last_ = reading;
  count(pair, reading);

  const Spins weights = pair.weight * reading.precision;
  const std::size_t bin = place_among(event_bins, (reading.cos_theta + 1) / 2);
  total.add(weights, reading.measured, reading.predicted);
  bins[bin].add(weights, reading.measured, reading.predicted);
  std::array<Analyser, 2> kinds = reading.kinds;
  std::ranges::replace(kinds, Analyser::quark, Analyser::lepton);
  by_kinds[kinds].add(weights, reading.measured, reading.predicted);
  weight.open += pair.weight;
  bin_weights[bin].open += pair.weight;
  open_bins_.set(bin);
  open_moments_ += moments_of(reading, pair.weight);
  open_weights_ += weights;

  for (std::size_t part = 0; part < distribution.size(); ++part)
    distribution[part] += pair.weight * reading.distribution[part];
  const double theta = std::acos(reading.cos_theta);
  Mean& slice = slices[place_among(slice_count, theta / std::numbers::pi)];
  slice.add(weights, Spins::Constant(theta), reading.predicted);
}

// Where a helicity is recorded, the matrix itself must predict the products of the residuals. A
// group counts as its last event with the weight of all.
void SpinTally::add_unseen_products() {
  const Eigen::Vector4d polynomials = legendre(last_.cos_theta);
  const Spins residuals = last_.measured - last_.predicted;
  const auto add_product = [&](long a, long b, double product) {
    const double predicted = product - last_.predicted[a] * last_.predicted[b];
    unseen_products.block<moment_count, moment_count>(moment_count * a, moment_count * b) +=
        open_weights_[a] * open_weights_[b] * (predicted - residuals[a] * residuals[b]) *
        polynomials.lazyProduct(polynomials.transpose());
  };
  if (last_.precision[beam_entry] != 0) add_product(beam_entry, beam_entry, 1);
  if (std::ranges::count(last_.kinds, Analyser::helicity) == 0) return;
  for (long a = 1; a < spin_entries; ++a) {
    for (long b = 1; b < spin_entries && last_.precision[a] != 0; ++b) {
      if (last_.precision[b] != 0) add_product(a, b, mean_product(last_, a, b));
    }
  }
}

void SpinTally::close_group() {
  if (open_bins_.none()) return;
  add_unseen_products();
  total.close_group();
  for (auto& [kinds, mean] : by_kinds) mean.close_group();
  weight.close_group();
  for (std::size_t bin = 0; bin < event_bins; ++bin) {
    if (!open_bins_[bin]) continue;
    bins[bin].close_group();
    bin_weights[bin].close_group();
  }
  moments += open_moments_;
  average_sizes.add(open_moments_.topRightCorner<1, spin_entries - 1>().squaredNorm());
  angle_sizes.add(
      open_moments_.bottomRightCorner<moment_count - 1, spin_entries - 1>().squaredNorm());

  std::array<double, first_weight + spin_entries> all{};
  std::copy_n(open_moments_.data(), first_weight, all.data());
  std::copy_n(open_weights_.data(), spin_entries, all.data() + first_weight);
  add_outer_product(all, products.data());
  open_bins_.reset();
  open_moments_.setZero();
  open_weights_.setZero();
}

SpinTally tally_of(const EventSample& sample, SpinPredictor predictor) {
  SpinTally tally(std::move(predictor));
  sample.pairs.for_each(sample.pairs.size(), [&](const TopPair& pair) { tally.add(pair); });
  tally.close_group();
  return tally;
}

}  // namespace ttspin::detail
