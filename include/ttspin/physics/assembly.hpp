// The Born and first-order terms, put together at one energy.
#pragma once

#include <optional>

#include "ttspin/formulas/born.hpp"
#include "ttspin/physics/angular_matrix.hpp"

namespace ttspin::detail {

/// A quantity in the normalisation of the density matrix. In an expanded ratio the O(alpha_s) part
/// is kept apart.
template <std::semiregular Part>
struct Perturbative {
  Part leading;
  std::optional<Part> correction;
};

template <Scalar T>
SpinMatrix<T> normalised(const Perturbative<SpinMatrix<T>>& matrix) {
  return normalised(matrix.leading, matrix.correction ? &*matrix.correction : nullptr);
}

template <Scalar T>
Perturbative<SpinMatrix<T>> weighted(const Perturbative<AngularMatrix<T>>& matrix,
                                     const AngularWeights<T>& weights) {
  Perturbative<SpinMatrix<T>> result{matrix.leading(weights), std::nullopt};
  if (matrix.correction) result.correction = (*matrix.correction)(weights);
  return result;
}

/// The parts (U, L, F) of the entry 00.
template <Scalar T>
using RateParts = std::array<T, 3>;

template <Scalar P, Scalar T>
T rate_at(const RateParts<P>& parts, const AngularWeights<T>& w) {
  return sum_of_products(parts[0], w.u, parts[1], w.l, parts[2], w.f);
}

template <Scalar T>
RateParts<T> rate_parts(const Couplings<T>& g, const Coefficients<T>& c) {
  return {sum_of_products(g.g1[0], c["00_11U"_at], g.g1[1], c["00_12U"_at]),
          sum_of_products(g.g1[0], c["00_11L"_at], g.g1[1], c["00_12L"_at]),
          sum_of_products(g.g4[2], c["00_43F"_at], g.g4[3], c["00_44F"_at])};
}

/// The Born matrix is symmetric, and these are the terms of one half.
inline constexpr Contraction born_contraction([](std::size_t i) {
  return has_born_term[i] && coefficient_roles[i].entry / 4 <= coefficient_roles[i].entry % 4;
});

/// Adds the Born matrix with these couplings.
template <Scalar T>
void add_born(AngularMatrix<T>& matrix, const CouplingList<T>& g, const Coefficients<T>& born) {
  contract(born_contraction, g, born, [&](std::size_t entry, std::size_t part, const T& value) {
    const std::size_t mirrored = entry % 4 * 4 + entry / 4;
    matrix.parts[entry][part] += value;
    if (mirrored != entry) matrix.parts[mirrored][part] += value;
  });
}

template <Scalar T>
struct Assembly {
  /// The strength times the O(alpha_s) terms.
  AngularMatrix<T> first_order;
  Perturbative<AngularMatrix<T>> matrix;
  RateParts<T> born_rate;
  /// Times v, which keeps it finite at threshold.
  RateParts<T> rate;

  /// Without `nlo` at leading order. An expanded ratio needs the `remainder` too: the Coulomb term
  /// is proportional to the Born matrix, and drops out.
  Assembly(const Couplings<T>& couplings, const Kinematics<T>& k, const T& strength,
           const Coefficients<T>* nlo, const Coefficients<T>* remainder)
      : first_order(nlo ? contract(listed(couplings, strength), *nlo) : AngularMatrix<T>()),
        matrix{remainder ? AngularMatrix<T>() : first_order, std::nullopt} {
    const bool is_summed = nlo && !remainder;
    const Coefficients<T> born = born_coefficients(k);
    add_born(matrix.leading, is_summed ? listed(couplings, k.v()) : listed(couplings), born);
    born_rate = is_summed ? rate_parts(couplings, born) : matrix.leading.parts[0];
    rate = matrix.leading.parts[0];
    if (is_summed) return;
    for (std::size_t i = 0; i < rate.size(); ++i)
      rate[i] = k.v() * born_rate[i] + first_order.parts[0][i];
    if (remainder) matrix.correction = contract(listed(couplings, strength), *remainder);
  }

  void drop_born() {
    matrix = {first_order, std::nullopt};
    rate = first_order.parts[0];
  }
};

/// The least rates, at leading order and in all, that keep the rounding errors within the promise.
template <Scalar T>
struct Floor {
  T born{};
  T rate{};
  /// Towards the beams the terms grow, and can cancel.
  T slope{};
};

/// The one cheap test of plain arithmetic. Where a rate is below a floor, it is found in a better
/// way.
template <Scalar T>
struct Floors {
  Floor<T> plain;
  /// For a Born term from its amplitudes, whose errors grow only as the root of the depth.
  Floor<T> by_amplitudes;
};

/// Rounding errors scale with the size that the terms would have if none cancelled, and with that
/// of the Z's part alone, which has the most roundings. A rate may lie so many times below each.
/// The search in precision_tests/search measures the errors that this leaves.
struct Depths {
  int of_terms, of_z;
};
inline constexpr Depths plain_depths = {5, 5}, amplitude_depths = {48, 8};

template <Scalar P, Scalar T>
Floors<T> floors_of(const Setup<P>& setup, const Couplings<T>& g, const Kinematics<T>& k,
                    const T& strength, const Coefficients<T>* nlo,
                    const Coefficients<T>* remainder) {
  const FermionProperties& f = properties(setup.fermion);
  const P z_vector = z_vector_coupling(f.charge_in_thirds, f.isospin_sign, setup.sin2w);
  const T terms = g.g1[0] + k.xi() * abs(g.g1[1]);
  const T of_z = square(P(1 + abs(z_vector))) / 2 * (g.g1[0] - g.g1[1]);
  // Against the Born terms, for which these add up to 6.
  const auto relative_size = [&](const Coefficients<T>* c) -> T {
    if (!c) return T(0);
    return strength * (abs((*c)["00_11U"_at]) + abs((*c)["00_12U"_at]) + abs((*c)["tt_12L"_at])) *
           (T(1) / 6);
  };
  const auto born_floor = [&](const Depths& depths) -> Floor<T> {
    const T per_term = T(1) / depths.of_terms;
    const T from_z = of_z * (T(1) / depths.of_z);
    const T size = terms * per_term + from_z;
    return {size, k.v() * size, (6 * per_term * g.g1[0] + 2 * from_z) / size};
  };
  Floors<T> floors{born_floor(plain_depths), born_floor(amplitude_depths)};
  // The first order is always summed plainly.
  const T of_correction = floors.plain.born * relative_size(remainder);
  const T of_first_order = floors.plain.born * relative_size(nlo);
  for (Floor<T>* floor : {&floors.plain, &floors.by_amplitudes}) {
    floor->born += of_correction;
    floor->rate += of_first_order;
  }
  return floors;
}

}  // namespace ttspin::detail
