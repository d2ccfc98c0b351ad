#include "check/comparison/spin_tally.hpp"

#include "ttspin/ttspin.hpp"

namespace ttspin::detail {
namespace {

Spins as_vector(const SpinMatrix<double>& spins) { return Eigen::Map<const Spins>(spins.data()); }

/// Its mean over the decays, or over the helicities, is the spin matrix.
SpinMatrix<double> estimator(const TopPair& pair) {
  std::array<std::array<double, 4>, 2> sides{};
  for (std::size_t i = 0; i < 2; ++i) {
    const double sign = i == 0 ? 1 : -1;
    const auto& direction = pair.analysers[i];
    sides[i] = direction ? std::array{1.0, 3 * sign * direction->x, 3 * sign * direction->y,
                                      3 * sign * direction->z}
                         : std::array{1.0, 0.0, 0.0,
                                      pair.analysers[1 - i] ? 0 : sign * pair.helicities[i]};
  }
  SpinMatrix<double> spins;
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
    spins[entry] = sides[0][entry / 4] * sides[1][entry % 4];
  return spins;
}

}  // namespace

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

SpinTally::SpinTally(const Setup<double>& setup, Basis basis,
                     std::vector<double> other_polarisations)
    : for_other_beams(other_polarisations.size(), Spins::Zero()),
      setup_(setup),
      basis_(basis),
      other_polarisations_(std::move(other_polarisations)) {}

void SpinTally::add(double weight, const TopPair& pair) {
  // Any beams are a mixture of these two. Rounding errors are far below the statistical ones.
  Setup<double> pure = setup_;
  pure.sqrt_s = pair.sqrt_s;
  pure.pol_p = 0;
  const Kinematics<double> k = kinematics_of(pure);
  const double polarisation = effective_polarisation(setup_.pol_e, setup_.pol_p);
  std::array<SpinMatrix<double>, 2> matrices;
  RateParts<double> shape{};
  SpinMatrix<double> mixed{};
  for (std::size_t i = 0; i < 2; ++i) {
    pure.pol_e = i == 0 ? -1 : 1;
    const Production<double> production(pure, k);
    const AngularMatrix<double>& matrix = production.detail_view().matrix.leading;
    matrices[i] = matrix(weights_at(pair.cos_theta));
    const double share = 1 + pure.pol_e * polarisation;
    for (std::size_t part = 0; part < shape.size(); ++part)
      shape[part] += share * matrix.parts[0][part];
    for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
      mixed[entry] += share * matrices[i][entry];
  }
  const SpinMatrix<double> expected = normalised<double>(mixed, nullptr);
  const Axes<double> axes = named_axes(basis_, geometry_at(k, pair.cos_theta), expected);
  const bool has_decay = pair.analysers[0] || pair.analysers[1];
  const auto in_basis = [&](const SpinMatrix<double>& spins) {
    return as_vector(basis_ == Basis::tnl || !has_decay ? spins : rotated(spins, axes));
  };

  const auto bin = static_cast<std::size_t>((pair.cos_theta + 1) / 2 * event_bins);
  bins[std::min(bin, event_bins - 1)].add(weight, in_basis(estimator(pair)), in_basis(expected));
  const Spins sum = in_basis(matrices[0]) + in_basis(matrices[1]);
  const Spins difference = sum - 2 * in_basis(matrices[0]);
  for (std::size_t i = 0; i < other_polarisations_.size(); ++i) {
    const double other = other_polarisations_[i];
    for_other_beams[i] += weight / (sum[0] + other * difference[0]) * (sum + other * difference);
  }
  SpinMatrix<double> product;
  SpinMatrix<double> along_l{};
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
    product[entry] = expected(entry / 4, 0) * expected(0, entry % 4);
    if (entry / 4 % 3 == 0 && entry % 4 % 3 == 0) along_l[entry] = expected[entry];
  }
  uncorrelated += weight * in_basis(product);
  helicities_alone += weight * in_basis(along_l);
  for (std::size_t part = 0; part < shape.size(); ++part)
    distribution[part] += weight * shape[part] * 3 / (2 * (shape[0] + shape[1]));
  masses += weight * pair.mass;
  with_partons += pair.has_partons ? 1 : 0;
  boosted += pair.is_boosted ? 1 : 0;
}

WeightedSums SpinTally::total() const {
  WeightedSums all;
  for (const WeightedSums& bin : bins) all += bin;
  return all;
}

}  // namespace ttspin::detail
