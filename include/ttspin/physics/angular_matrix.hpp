// Eqs. (B1) and (B2): from coefficients and couplings to the spin matrix.
#pragma once

#include <array>
#include <optional>
#include <utility>

#include "ttspin/formulas/coefficients.hpp"
#include "ttspin/numeric/sum_of_products.hpp"
#include "ttspin/physics/angles.hpp"
#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin::detail {

/// What a coefficient's name says.
struct CoefficientRole {
  std::size_t entry;
  int lepton_index;
  int hadron_index;
  /// The place in "ULFIA".
  std::size_t angular;

  constexpr bool operator==(const CoefficientRole&) const = default;
};

inline constexpr std::array<CoefficientRole, coefficient_count> coefficient_roles = [] {
  std::array<CoefficientRole, coefficient_count> roles{};
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const std::string_view name = coefficient_names[i];
    roles[i] = {spin_entry(name.substr(0, 2)), name[3] - '0', name[4] - '0',
                std::string_view("ULFIA").find(name[5])};
  }
  return roles;
}();

/// An entry with exactly one axis across the quark's direction has the parts I and A; the others
/// have U, L and F.
constexpr bool is_odd_in_sine(std::size_t entry) {
  const auto across = [](std::size_t axis) { return axis == 1 || axis == 2; };
  return across(entry / 4) != across(entry % 4);
}

/// The spin matrix at one energy, as a function of the angle.
template <Scalar T>
struct AngularMatrix {
  /// For each entry (U, L, F) or (I, A, 0).
  std::array<std::array<T, 3>, spin_entry_count> parts{};

  template <Scalar U>
  [[nodiscard]] U entry(std::size_t index, const AngularWeights<U>& w) const {
    const auto& [first, second, third] = parts[index];
    if (is_odd_in_sine(index)) return sum_of_products(first, w.i, second, w.a);
    return sum_of_products(first, w.u, second, w.l, third, w.f);
  }

  template <Scalar U>
  SpinMatrix<U> operator()(const AngularWeights<U>& weights) const {
    SpinMatrix<U> spins;
#pragma GCC unroll 16
    for (std::size_t index = 0; index < spin_entry_count; ++index)
      spins[index] = entry(index, weights);
    return spins;
  }

  /// The same in another scalar.
  template <std::invocable<const T&> Convert>
  [[nodiscard]] auto converted(Convert convert_part) const {
    AngularMatrix<std::invoke_result_t<Convert, const T&>> result;
    for (std::size_t index = 0; index < spin_entry_count; ++index) {
      for (std::size_t i = 0; i < 3; ++i) result.parts[index][i] = convert_part(parts[index][i]);
    }
    return result;
  }
};

/// A part of an AngularMatrix is the sum of one or two coefficients, each times a coupling.
struct PartTerms {
  std::size_t count;
  std::array<std::size_t, 2> coefficients, couplings;
};

/// The parts that some of the coefficients make.
struct Contraction {
  /// At 3 x entry + part.
  std::array<PartTerms, 3 * spin_entry_count> parts{};

  template <std::predicate<std::size_t> Wanted>
  constexpr explicit Contraction(Wanted is_wanted) {
    for (std::size_t index = 0; index < coefficient_count; ++index) {
      if (!is_wanted(index)) continue;
      const auto& [entry, i, j, angular] = coefficient_roles[index];
      PartTerms& terms = parts.at(3 * entry + angular % 3);
      terms.coefficients.at(terms.count) = index;
      terms.couplings.at(terms.count++) = i == 1 ? j - 1 : j + 3;
    }
  }
};

inline constexpr Contraction whole_contraction([](std::size_t /*index*/) { return true; });

/// g_11 to g_14, and then g_41 to g_44.
template <Scalar T>
using CouplingList = std::array<T, 8>;

template <Scalar T>
CouplingList<T> listed(const Couplings<T>& g) {
  return {g.g1[0], g.g1[1], g.g1[2], g.g1[3], g.g4[0], g.g4[1], g.g4[2], g.g4[3]};
}

template <Scalar T>
CouplingList<T> listed(const Couplings<T>& couplings, const T& factor) {
  CouplingList<T> list = listed(couplings);
#pragma GCC unroll 8
  for (T& g : list) g = factor * g;
  return list;
}

/// Calls store(entry, part, value) for each part that has terms.
template <Scalar T, std::invocable<std::size_t, std::size_t, const T&> Store>
[[gnu::always_inline]] inline void contract(const Contraction& contraction,
                                            const CouplingList<T>& g, const Coefficients<T>& c,
                                            const Store& store) {
  const auto contract_part = [&](std::size_t i) {
    const auto& [count, of_c, of_g] = contraction.parts[i];
    if (count == 1) store(i / 3, i % 3, g[of_g[0]] * c[of_c[0]]);
    if (count == 2)
      store(i / 3, i % 3, sum_of_products(g[of_g[0]], c[of_c[0]], g[of_g[1]], c[of_c[1]]));
  };
  // Where the arithmetic is cheap, the loop would cost more than its work.
  if constexpr (std::same_as<T, double> || !Number<T>) {
#pragma GCC unroll 48
    for (std::size_t i = 0; i < 3 * spin_entry_count; ++i) contract_part(i);
  } else {
    for (std::size_t i = 0; i < contraction.parts.size(); ++i) contract_part(i);
  }
}

template <Scalar T>
AngularMatrix<T> contract(const CouplingList<T>& g, const Coefficients<T>& coefficients) {
  AngularMatrix<T> matrix;
  contract(whole_contraction, g, coefficients,
           [&](std::size_t entry, std::size_t part, const T& value) {
             matrix.parts[entry][part] = value;
           });
  return matrix;
}

template <Scalar T>
AngularMatrix<T> contract(const Couplings<T>& couplings, const Coefficients<T>& coefficients) {
  return contract(listed(couplings), coefficients);
}

/// Makes it (leading + correction) / (its own entry 00), to first order in the correction.
template <Scalar T, std::invocable<std::size_t> Correction>
void normalise(SpinMatrix<T>& leading, bool is_expanded, const Correction& correction) {
  const T rate = std::exchange(leading[0], T(1));
#pragma GCC unroll 16
  for (std::size_t i = 1; i < spin_entry_count; ++i) leading[i] = leading[i] / rate;
  if (!is_expanded) return;
  const T of_rate = correction(0);
  for (std::size_t i = 1; i < spin_entry_count; ++i)
    leading[i] += (correction(i) - leading[i] * of_rate) / rate;
}

template <Scalar T>
SpinMatrix<T> normalised(SpinMatrix<T> leading, const SpinMatrix<T>* correction) {
  normalise(leading, correction != nullptr, [&](std::size_t i) { return (*correction)[i]; });
  return leading;
}

template <Scalar T, Scalar P>
void normalise(SpinMatrix<T>& leading, const std::optional<AngularMatrix<P>>& correction,
               const AngularWeights<T>& weights) {
  normalise(leading, correction.has_value(),
            [&](std::size_t i) { return correction->entry(i, weights); });
}

}  // namespace ttspin::detail
