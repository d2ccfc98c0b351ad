// Eqs. (B1) and (B2): from coefficients and couplings to the spin matrix.
#pragma once

#include <array>
#include <utility>

#include "ttspin/formulas/coefficients.hpp"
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

  void add(std::size_t coefficient, const Couplings<T>& couplings, const T& value) {
    const auto& [entry, i, j, angular] = coefficient_roles[coefficient];
    parts[entry][angular % 3] += (i == 1 ? couplings.g1 : couplings.g4)[j - 1] * value;
  }

  [[nodiscard]] T entry(std::size_t index, const AngularWeights<T>& w) const {
    const auto& [first, second, third] = parts[index];
    if (is_odd_in_sine(index)) return first * w.i + second * w.a;
    return first * w.u + second * w.l + third * w.f;
  }

  SpinMatrix<T> operator()(const AngularWeights<T>& weights) const {
    SpinMatrix<T> spins;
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

/// Whether no coefficient before this one adds to the same part.
inline constexpr std::array<bool, coefficient_count> opens_part = [] {
  std::array<bool, coefficient_count> opens{};
  std::array<std::array<bool, 3>, spin_entry_count> seen{};
  for (std::size_t i = 0; i < coefficient_count; ++i)
    opens[i] =
        !std::exchange(seen[coefficient_roles[i].entry][coefficient_roles[i].angular % 3], true);
  return opens;
}();

/// With coefficient(i) for each index.
template <Scalar T, std::invocable<std::size_t> Coefficient>
[[gnu::always_inline]] inline AngularMatrix<T> contracted(const Couplings<T>& couplings,
                                                          Coefficient coefficient) {
  AngularMatrix<T> matrix;
  const auto add = [&](std::size_t index) __attribute__((always_inline)) {
    const auto& [entry, i, j, angular] = coefficient_roles[index];
    const T term = (i == 1 ? couplings.g1 : couplings.g4)[j - 1] * coefficient(index);
    T& part = matrix.parts[entry][angular % 3];
    part = opens_part[index] ? term : T(part + term);
  };
  if constexpr (std::same_as<T, double>) {
#pragma GCC unroll 70
    for (std::size_t i = 0; i < coefficient_count; ++i) add(i);
  } else {
    for (std::size_t i = 0; i < coefficient_count; ++i) add(i);
  }
  return matrix;
}

template <Scalar T>
AngularMatrix<T> contract(const Couplings<T>& couplings, const Coefficients<T>& coefficients) {
  return contracted(couplings, [&](std::size_t i) -> const T& { return coefficients[i]; });
}

/// (leading + correction) / (its own entry 00), to first order in the correction.
template <Scalar T>
SpinMatrix<T> normalised(SpinMatrix<T> leading, const SpinMatrix<T>* correction) {
  const T rate = leading[0];
  leading[0] = T(1);
  for (std::size_t i = 1; i < spin_entry_count; ++i) {
    leading[i] = leading[i] / rate;
    if (correction) leading[i] += ((*correction)[i] - leading[i] * (*correction)[0]) / rate;
  }
  return leading;
}

}  // namespace ttspin::detail
