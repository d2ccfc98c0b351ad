// Where the rate nearly vanishes, its terms cancel, and the observables are recomputed wider.
#include "evaluate/wide_kernel.hpp"
#include "numeric/double_double.hpp"
#include "ttspin/physics/production.hpp"

extern template class ttspin::Production<ttspin::Ball>;

namespace ttspin::detail {

struct WideAssembly : Assembly<DoubleDouble> {
  using Assembly::Assembly;
};

namespace {

using Wide = DoubleDouble;

constexpr BinaryFormat wide_format = {tiers[0].bits, std::numeric_limits<int>::min()};

template <Scalar T, std::invocable<const Unpacked&> Convert>
Coefficients<T> from_tables(Family family, const ExactInput& input, BinaryFormat format,
                            Convert convert_member) {
  std::array<Unpacked, distinct_count> members;
  wide_table_values(family, input, format, members);
  std::array<T, distinct_count> converted;
  std::ranges::transform(members, converted.begin(), convert_member);
  return spread_distinct<T>(converted);
}

Wide as_wide(const Unpacked& x) {
  constexpr int spare = limb_bits - precision_bits<double>;
  const double unit =
      std::ldexp(x.negative ? -1.0 : 1.0, static_cast<int>(x.exponent - precision_bits<double>));
  const std::uint64_t rest = x.limbs[2] << (limb_bits - spare) | x.limbs[1] >> spare;
  return Wide::ordered_sum(unit * static_cast<double>(x.limbs[2] >> spare),
                           unit * 0x1p-64 * static_cast<double>(rest));
}

Kinematics<Wide> widened_kinematics(const Kinematics<double>& k) {
  using enum Kinematics<double>::Origin;
  if (k.origin() == energy) return Kinematics<Wide>::from_energy(Wide(k.sqrt_s()), Wide(k.mass()));
  return k.origin() == xi ? Kinematics<Wide>::from_xi(Wide(k.xi()))
                          : Kinematics<Wide>::from_velocity(Wide(k.v()));
}

[[gnu::noinline]] std::array<HelicityCoupling<Wide>, 2> wide_new_couplings(
    const Setup<double>& setup) {
  const WorkingPrecision scope(3L * limb_bits);
  return rounded_couplings<Wide>(settled_couplings(setup.as<Ball>(), 2 * precision_bits<double>),
                                 [](const Ball& x) { return Wide(x); });
}

std::array<HelicityCoupling<Wide>, 2> wide_couplings(const Setup<double>& setup) {
  return setup.has_new_terms() ? wide_new_couplings(setup)
                               : standard_couplings(setup, z_propagator(Wide(setup.sqrt_s), setup));
}

WideAssembly wide_assembly(const Production<double>& production, const ExactInput& input) {
  const Setup<double>& setup = production.setup();
  const Couplings<Wide> couplings(wide_couplings(setup));
  const Kinematics<Wide> k = widened_kinematics(production.kinematics());
  if (production.is_born()) return {couplings, k, 0, nullptr, nullptr};
  const Wide strength(production.strength());
  const Coefficients<Wide> nlo = from_tables<Wide>(Family::nlo, input, wide_format, as_wide);
  if (!setup.expanded) return {couplings, k, strength, &nlo, nullptr};
  const Coefficients<Wide> remainder =
      3 * k.v().high > 2 ? coulomb_subtracted(k, nlo)
                         : from_tables<Wide>(Family::remainder, input, wide_format, as_wide);
  return {couplings, k, strength, &nlo, &remainder};
}

/// Null where double-double would be out of range.
const WideAssembly* kept_assembly(const Production<double>& production) {
  return production.detail_view().wide.get([&]() -> std::shared_ptr<const WideAssembly> {
    const std::optional<ExactInput> input = exact_input(production.kinematics());
    if (!input || !is_ordinary(production.setup().sqrt_s) ||
        !is_ordinary(production.kinematics().xi()))
      return nullptr;
    return std::make_shared<WideAssembly>(
        with_fast_fma([&] { return wide_assembly(production, *input); }));
  });
}

/// How much deeper than double it reaches. The coefficients limit that, and so does the coupling,
/// which stays a double. But the coupling's error is magnified only as much as the first order
/// cancels the Born term.
double wide_reach(const EnergyTerms<double>& terms, const AngularWeights<double>& weights,
                  Wanted wanted) {
  constexpr double of_coefficients = 1 << (wide_format.bits - precision_bits<double> - 4);
  const bool is_harmless =
      wanted == Wanted::values && terms.v * rate_at(terms.assembly.born_rate, weights) <=
                                      2 * std::abs(rate_at(terms.assembly.rate, weights));
  return 1 / (1 / of_coefficients + (is_harmless ? 0 : 3 * terms.floors.first_order_share));
}

/// The tables are ten times as fast as the closed forms, and mostly have bits enough.
std::shared_ptr<const Production<Ball>> tabulated(const Setup<Ball>& setup,
                                                  const Kinematics<Ball>& k) {
  const std::optional<ExactInput> input = exact_input(k);
  if (!input) return nullptr;
  const WorkingPrecision scope(3L * limb_bits);
  const auto enclosed = [](const Unpacked& x) {
    return widened(exact_ball(x), ldexp(exact_ball(x), -widest_table_bits));
  };
  const auto nlo = from_tables<Ball>(
      Family::nlo, *input, {widest_table_bits, std::numeric_limits<long>::min() / 2}, enclosed);
  return std::make_shared<Production<Ball>>(setup, k.as<Ball>(), &nlo);
}

}  // namespace

Observables<double> precise_observables(const Production<double>& production,
                                        const Angles<double>& angles, Wanted wanted) {
  const WideAssembly* wide = angles.is_point() ? kept_assembly(production) : nullptr;
  if (wide == nullptr) return precise_observables<double>(production, angles);
  const EnergyTerms<double>& terms = production.detail_view().terms;
  const Observables<double> result = with_fast_fma([&] {
    const Wide cosine(angles.cos_min());
    const auto weights = AngularWeights<Wide>::at(cosine, sine_from(cosine));
    const SpinMatrix<Wide> spins = normalised(weighted(wide->matrix, weights));
    Observables<double> rounded{terms.femtobarns * rate_at(wide->rate, weights).high, {}};
    std::ranges::transform(spins, rounded.spins.begin(), &Wide::high);
    return rounded;
  });
  // At this depth the rate in double still has the few digits that the test needs.
  const double share =
      wanted == Wanted::values
          ? 1
          : std::min(1.0, std::abs(result.spins(1, 0)) + std::abs(result.spins(3, 0)));
  if (std::isnan(result.spins(1, 0)) ||
      is_in_dip(production, angles, wide_reach(terms, angles.weights(), wanted) * share))
    return precise_observables<double>(production, angles);
  return result;
}

std::vector<Ball> observable_values(const Production<Ball>& production,
                                    const Angles<Ball>& angles) {
  const auto [cross_section, spins] = production.observables(angles);
  std::vector<Ball> values(spins.begin(), spins.end());
  values[0] = cross_section;
  return values;
}

std::vector<Ball> settled_values(const BallInputs& inputs, const Kept<Production<Ball>>& kept,
                                 const Angles<Ball>& angles, long bits,
                                 const BallCalculation& calculation) {
  const auto is_settled = [&](const Ball& x) {
    return x.accurate_bits() > bits || x.is_undefined();
  };
  const Production<Ball>* first = bits + guard_bits < widest_table_bits
                                      ? kept.get([&] { return std::apply(tabulated, inputs()); })
                                      : nullptr;
  if (first != nullptr) {
    const WorkingPrecision scope(3L * limb_bits);
    std::vector<Ball> values = calculation(*first, angles.as<Ball>());
    if (std::ranges::all_of(values, is_settled)) return values;
  }
  const auto [setup, k] = inputs();
  constexpr int attempts = 5;
  std::vector<Ball> values;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const WorkingPrecision scope(((bits + 2L * limb_bits) << attempt) + cancelled_bits(k));
    values = calculation(Production<Ball>(setup, k.as<Ball>()), angles.as<Ball>());
    const auto is_done = [&](const Ball& x) {
      return is_settled(x) || (attempt > 0 && isfinite(x) && x.contains_zero());
    };
    if (std::ranges::all_of(values, is_done)) break;
  }
  for (Ball& value : values) {
    if (isfinite(value) && value.contains_zero()) value = 0;
  }
  return values;
}

}  // namespace ttspin::detail
