#include "physics/enclosed_observables.hpp"

namespace ttspin::detail {

struct KeptEnclosures {
  EnergyTerms<Enclosure> terms;
  Kept<KeptEnclosures> wider{};
};

namespace {

template <Scalar E>
EnergyTerms<E> terms_from(const Setup<Enclosure>& setup, const Kinematics<E>& k, const E& sqrt_s,
                          const Coefficients<E>* nlo, const Coefficients<E>* remainder) {
  return {couplings_at(sqrt_s, setup),
          k,
          nlo != nullptr ? enclosed_strength(setup, sqrt_s) : E(),
          femtobarns_at(setup.fermion, fine_structure_constant(setup), sqrt_s),
          nlo,
          remainder};
}

/// As in coulomb_remainder(), either way holds on the border.
bool subtracts_remainder(double v) { return 2 < 3 * v; }

Kinematics<Enclosure> enclosed_kinematics(const Kinematics<double>& k) {
  using enum Kinematics<double>::Origin;
  using K = Kinematics<Enclosure>;
  if (k.origin() == energy) return K::from_energy(Enclosure(k.sqrt_s()), Enclosure(k.mass()));
  return k.origin() == xi ? K::from_xi(Enclosure(k.xi())) : K::from_velocity(Enclosure(k.v()));
}

AngularWeights<Enclosure> weights_of(const Angles<double>& angles) {
  const Enclosure low(angles.cos_min());
  return angles.is_point() ? enclosed_weights(low)
                           : enclosed_weights(low, Enclosure(angles.cos_max()));
}

/// By the wide kernel with so many bits, or else by that for double.
std::shared_ptr<KeptEnclosures> enclosures_of(const Production<double>& production,
                                              std::optional<long> bits) {
  const Kinematics<double>& k = production.kinematics();
  const auto tables = [&](Family family) {
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): a double always fits
    if (bits) return enclosed_widely(family, *exact_input(k), *bits);
    Coefficients<Enclosure> all;
    enclose_quickly(family, k, 0, all);
    return all;
  };
  return std::shared_ptr<KeptEnclosures>(new KeptEnclosures{
      enclosed_terms(enclosed_setup(production.setup()), enclosed_kinematics(k), tables)});
}

const KeptEnclosures& kept_of(const Production<double>& production) {
  choose_enclosure_kernels();
  return *production.detail_view().wide.get([&] { return enclosures_of(production, {}); });
}

bool settle_all(const Observables<Enclosure>& enclosed, bool nearest, Wanted wanted,
                Observables<double>& result) {
  const SpinMatrix<Enclosure>& o = enclosed.spins;
  const double scale = nearest || wanted == Wanted::values
                           ? 1
                           : std::min(1.0, std::abs(o(1, 0).high) + std::abs(o(3, 0).high));
  result.spins[0] = 1;
  for (std::size_t i = 1; i < spin_entry_count; ++i) {
    if (!settle(o[i], scale, nearest, result.spins[i])) return false;
  }
  return settle(enclosed.cross_section, 0, nearest, result.cross_section);
}

unsigned round_block(const Observables<Enclosures>& enclosed, LaneColumn* out) {
  unsigned decided = enclosed.cross_section.round_into(out[0].data(), 0);
  for (std::size_t i = 0; i < spin_entry_count; ++i)
    decided &= enclosed.spins[i].round_into(out[1 + i].data(), enclosed.spins[0]);
  return decided;
}

/// The spare points repeat the last. weights_at() leaves a cosine beyond +-1 undecided.
Enclosures block_of(std::span<const double> values) {
  Enclosures block;
  fill_block<1>(&block.high, values.data(), values.size());
  return block;
}

/// The tables of a block of energies.
struct EnergyBlock {
  Setup<Enclosure> setup;
  double mass;
  Coefficients<Enclosures> nlo{}, remainder{};

  /// Clears the bit in `valid` of each energy that is out of range.
  EnergyTerms<Enclosures> terms_at(std::span<const double> energies, unsigned& valid) {
    const bool has_nlo = setup.order == Order::nlo;
    const bool has_remainder = has_nlo && setup.expanded;
    unsigned subtracted = 0;
    for (std::size_t i = 0; i < energies.size(); ++i) {
      if (!(energies[i] >= 2 * mass && is_ordinary(energies[i]) && is_ordinary(mass))) {
        valid &= ~(1U << i);
      } else if (has_nlo) {
        const auto k = Kinematics<double>::from_energy(energies[i], mass);
        enclose_quickly(Family::nlo, k, i, nlo);
        if (subtracts_remainder(k.v())) {
          subtracted |= 1U << i;
        } else if (has_remainder) {
          enclose_quickly(Family::remainder, k, i, remainder);
        }
      }
    }
    const Enclosures sqrt_s = block_of(energies);
    const auto k = Kinematics<Enclosures>::from_energy(sqrt_s, Enclosures(mass));
    if (has_remainder && subtracted != 0) {
      const Coefficients<Enclosures> differences = coulomb_subtracted(k, nlo);
      for (std::size_t i = 0; i < coefficient_count; ++i)
        remainder[i] = where(BlockMask{subtracted}, differences[i], remainder[i]);
    }
    return terms_from(setup, k, sqrt_s, has_nlo ? &nlo : nullptr,
                      has_remainder ? &remainder : nullptr);
  }
};

}  // namespace

EnergyTerms<Enclosure> enclosed_terms(const Setup<Enclosure>& setup, const Kinematics<Enclosure>& k,
                                      const EnclosedFamily& tables) {
  using Table = Coefficients<Enclosure>;
  const Table* none = nullptr;
  if (setup.order == Order::lo) return terms_from(setup, k, setup.sqrt_s, none, none);
  const Table nlo = tables(Family::nlo);
  if (!setup.expanded) return terms_from(setup, k, setup.sqrt_s, &nlo, none);
  const Table remainder =
      subtracts_remainder(k.v().high) ? coulomb_subtracted(k, nlo) : tables(Family::remainder);
  return terms_from(setup, k, setup.sqrt_s, &nlo, &remainder);
}

AngularWeights<Enclosure> enclosed_weights(const Enclosure& cosine) { return weights_at(cosine); }

AngularWeights<Enclosure> enclosed_weights(const Enclosure& cos_min, const Enclosure& cos_max) {
  const auto by_balls = [&]() -> AngularWeights<Enclosure> {
    const WorkingPrecision scope(3L * limb_bits);
    const auto [u, l, f, i, a] = integrated_weights(ball_of(cos_min), ball_of(cos_max));
    return {Enclosure(u), Enclosure(l), Enclosure(f), Enclosure(i), Enclosure(a)};
  };
  if (!certainly_equal(cos_min, -1) || !certainly_equal(cos_max, 1)) return by_balls();
  static const AngularWeights<Enclosure> of_all_angles = by_balls();
  return of_all_angles;
}

// With the tables for double, or else with the wide ones, or else by balls.
Observables<double> precise_observables(const Production<double>& production,
                                        const Angles<double>& angles, Wanted wanted) {
  const KeptEnclosures& first = kept_of(production);
  const AngularWeights<Enclosure> weights = weights_of(angles);
  Observables<double> result;
  const auto settles = [&](const KeptEnclosures& kept) {
    return settle_all(kept.terms.plain(weights), production.setup().nearest, wanted, result);
  };
  const auto widely = [&] { return enclosures_of(production, full_table_bits); };
  if (settles(first) || (!first.terms.is_born && settles(*first.wider.get(widely)))) return result;
  return precise_observables<double>(production, angles);
}

void nearest_at_energies(const Setup<double>& setup, std::span<const double> sqrt_s,
                         std::span<const double> cos_theta, const Angles<double>* angles,
                         std::span<Observables<double>> results,
                         const std::function<void(std::size_t)>& open) {
  EnergyBlock block{enclosed_setup(setup), setup.mass_of(setup.fermion)};
  const auto [u, l, f, i, a] = angles ? weights_of(*angles) : AngularWeights<Enclosure>();
  const AngularWeights<Enclosures> common{u, l, f, i, a};
  const auto kernel = [&](std::size_t first, std::size_t points, LaneColumn* out) {
    unsigned valid = ~0U;
    const EnergyTerms<Enclosures> terms = block.terms_at(sqrt_s.subspan(first, points), valid);
    if (angles != nullptr) return valid & round_block(terms.plain(common), out);
    const Enclosures cosines = block_of(cos_theta.subspan(first, points));
    return valid & round_block(terms.plain(weights_at(cosines)), out);
  };
  in_blocks<observable_columns>(results.size(), results.data(), kernel, open);
}

void nearest_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                       std::span<Observables<double>> results,
                       const std::function<void(std::size_t)>& open) {
  const EnergyTerms<Enclosure>& terms = kept_of(production).terms;
  const auto kernel = [&](std::size_t first, std::size_t points, LaneColumn* out) {
    return round_block(terms.plain(weights_at(block_of(cos_theta.subspan(first, points)))), out);
  };
  in_blocks<observable_columns>(results.size(), results.data(), kernel, open);
}

}  // namespace ttspin::detail
