#include "check/comparison/spin_prediction.hpp"

#include "ttspin/ttspin.hpp"

namespace ttspin::detail {
namespace {

Spins as_vector(const SpinMatrix<double>& spins) { return Eigen::Map<const Spins>(spins.data()); }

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

SpinMatrix<double> passed_on(const SpinMatrix<double>& whole, ValueMap::Spins kept) {
  using enum ValueMap::Spins;
  SpinMatrix<double> spins = whole;
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    const std::size_t a = entry / 4;
    const std::size_t b = entry % 4;
    if (kept == independent) spins[entry] = whole(a, 0) * whole(0, b);
    if (kept == none || (kept == polarisations && a * b != 0) ||
        (kept == helicities && (a % 3 != 0 || b % 3 != 0)))
      spins[entry] = 0;
  }
  return spins;
}

}  // namespace

Decays decays_of(const TopPair& pair) {
  return (pair.analysers[0] ? 1 : 0) + (pair.analysers[1] ? 2 : 0);
}

std::string entry_name(std::size_t entry, Basis basis) {
  const std::string letters = "0" + std::string(properties(basis).letters);
  return {'O', '_', letters[entry / 4], letters[entry % 4]};
}

SpinPredictor::SpinPredictor(Query query, ValueMap map)
    : query_(std::move(query)),
      setup_(setup_from(query_, rounded_inputs<double>(query_.inputs))),
      spins_(map.spins) {
  require_annihilation(setup_.pol_e, setup_.pol_p);
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    const bool is_flipped = map.flipped.contains(entry_name(entry, query_.basis)) ||
                            map.flipped.contains(entry_name(entry, Basis::tnl));
    factors_[static_cast<long>(entry)] =
        (is_flipped ? -1 : 1) * (map.factor ? from_decimal<double>(*map.factor) : 1);
  }
}

std::string_view SpinPredictor::obstacle(const TopPair& pair) const {
  if (!(pair.sqrt_s > 2 * setup_.mass_of(Fermion::top)))
    return "the pair's energy is below twice the pole mass";
  if (decays_of(pair) == 0 &&
      (std::abs(pair.helicities[0]) != 1 || std::abs(pair.helicities[1]) != 1))
    return "the tops neither decay nor have their helicities recorded";
  return {};
}

SpinPredictor::Prediction SpinPredictor::operator()(const TopPair& pair) const {
  Setup<double> setup = setup_;
  setup.sqrt_s = pair.sqrt_s;
  const Production<double> production(setup);
  // Rounding errors are far below the statistical ones, so a dip needs no care.
  const AngularMatrix<double>& matrix = production.detail_view().matrix.leading;
  const SpinMatrix<double> expected =
      normalised<double>(matrix(weights_at(pair.cos_theta)), nullptr);
  const bool is_turned = query_.basis != Basis::tnl && decays_of(pair) != 0;
  const Axes<double> axes =
      is_turned
          ? named_axes(query_.basis, geometry_at(production.kinematics(), pair.cos_theta), expected)
          : Axes<double>();
  const auto in_basis = [&](const SpinMatrix<double>& spins) {
    return as_vector(is_turned ? rotated(spins, axes) : spins);
  };
  const auto& rate = matrix.parts[0];
  const double unit = 2 * (rate[0] + rate[1]) / 3;
  return {in_basis(passed_on(expected, spins_)).cwiseProduct(factors_),
          in_basis(estimator(pair)),
          {rate[0] / unit, rate[1] / unit, rate[2] / unit}};
}

}  // namespace ttspin::detail
