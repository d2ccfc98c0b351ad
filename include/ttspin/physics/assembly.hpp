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

template <Scalar T>
T rate_at(const RateParts<T>& parts, const AngularWeights<T>& w) {
  return parts[0] * w.u + parts[1] * w.l + parts[2] * w.f;
}

template <Scalar T>
RateParts<T> rate_parts(const Couplings<T>& g, const Coefficients<T>& c) {
  return {g.g1[0] * c["00_11U"_at] + g.g1[1] * c["00_12U"_at],
          g.g1[0] * c["00_11L"_at] + g.g1[1] * c["00_12L"_at],
          g.g4[2] * c["00_43F"_at] + g.g4[3] * c["00_44F"_at]};
}

template <Scalar T>
struct Assembly {
  Perturbative<AngularMatrix<T>> matrix;
  RateParts<T> born_rate;
  /// Times v, which keeps it finite at threshold.
  RateParts<T> rate;

  /// Without `nlo` at leading order. An expanded ratio needs the `remainder` too: the Coulomb term
  /// is proportional to the Born matrix, and drops out.
  Assembly(const Couplings<T>& couplings, const Kinematics<T>& k, const T& strength,
           const Coefficients<T>* nlo, const Coefficients<T>* remainder)
      : Assembly(couplings, k.v(), strength, born_coefficients(k), nlo, remainder) {}

  void keep_only(const Couplings<T>& couplings, const T& strength,
                 const Coefficients<T>& emission) {
    matrix = {contracted(couplings, [&](std::size_t i) -> T { return strength * emission[i]; }),
              std::nullopt};
    rate = matrix.leading.parts[0];
  }

 private:
  [[gnu::always_inline]] Assembly(const Couplings<T>& couplings, const T& v, const T& strength,
                                  const Coefficients<T>& born, const Coefficients<T>* nlo,
                                  const Coefficients<T>* remainder)
      : matrix{contracted(
                   couplings,
                   [&](std::size_t i) __attribute__((always_inline))->T {
                     if (!nlo || remainder) return born[i];
                     return has_born_term[i] ? T(v * born[i] + strength * (*nlo)[i])
                                             : T(strength * (*nlo)[i]);
                   }),
               std::nullopt},
        born_rate(rate_parts(couplings, born)),
        rate(matrix.leading.parts[0]) {
    if (nlo && !remainder) return;
    const RateParts<T> first_order = nlo ? rate_parts(couplings, *nlo) : RateParts<T>{};
    for (std::size_t i = 0; i < rate.size(); ++i)
      rate[i] = v * born_rate[i] + strength * first_order[i];
    if (remainder)
      matrix.correction =
          contracted(couplings, [&](std::size_t i) -> T { return strength * (*remainder)[i]; });
  }
};

/// The rounding errors of a matrix scale with the size that its terms would have if none cancelled.
/// Where a rate falls below its floor, they could pass 32 epsilon, and it is recomputed wider.
template <Scalar T>
struct Floors {
  /// Both are multiplied by shape().
  T born{};
  T rate{};
  /// Towards the beams the terms grow, and can cancel.
  T slope{};
  /// The part of the size that comes from the first order.
  T first_order_share{};

  [[nodiscard]] T shape(const T& width, const AngularWeights<T>& w) const {
    return width + slope * abs(w.f);
  }
};

/// The uncancelled size over the floor. docs/method.md has the errors that this leaves.
inline constexpr int deepest_plain_dip = 9;

template <Real T>
Floors<T> floors_of(const Couplings<T>& couplings, Fermion fermion, const T& v, const T& strength,
                    const Coefficients<T>* nlo, const Coefficients<T>* remainder) {
  // The photon and the Z can cancel in the vector coupling.
  T vector_size(0);
  for (const HelicityCoupling<T>& c : couplings.helicities)
    vector_size += c.weight * (abs(c.vector.re) + abs(c.vector.im));
  const T whole =
      couplings.g1[0] + vector_size * std::abs(properties(fermion).charge_in_thirds) / 3;
  const T size = whole / deepest_plain_dip;
  // Against the Born terms, for which these add up to 6.
  const auto relative_size = [&](const Coefficients<T>* c) -> T {
    if (!c) return T(0);
    return strength * (abs((*c)["00_11U"_at]) + abs((*c)["00_12U"_at]) + abs((*c)["tt_12L"_at])) /
           6;
  };
  const T first_order = relative_size(nlo);
  const T correction = relative_size(remainder);
  return {size * (1 + correction), size * (v + first_order), 6 * couplings.g1[0] / whole,
          nlo ? T(first_order / (v + first_order) + correction) : T(0)};
}

}  // namespace ttspin::detail
