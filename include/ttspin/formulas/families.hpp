// Combinations of the O(alpha_s) coefficients that cancel. Each is evaluated as a function in
// its own right, so that the physics never has to subtract.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "ttspin/formulas/closed.hpp"

namespace ttspin::detail {

enum class Family {
  nlo,          ///< the distinct coefficients
  remainder,    ///< (nlo - 2 pi^2 born) / v for each of them: what is left of the Coulomb term
  differences,  ///< the parts of 1 - Tr O, then those of O^ab - O^ba
};

/// rho - rho^tt - rho^nn - rho^ll, by the index of each.
inline constexpr auto trace_deficits = std::to_array<std::array<std::size_t, 4>>({
    {"00_11U"_at, "tt_11U"_at, "nn_11U"_at, "ll_11U"_at},
    {"00_11L"_at, "tt_11L"_at, "nn_11L"_at, "ll_11L"_at},
    {"00_12U"_at, "tt_12U"_at, "nn_12U"_at, "ll_12U"_at},
    {"00_12L"_at, "tt_12L"_at, "nn_12L"_at, "ll_12L"_at},
    {"00_44F"_at, "tt_44F"_at, "nn_44F"_at, "ll_44F"_at},
});

/// rho^ab - rho^ba, by the index of each.
inline constexpr auto asymmetries = std::to_array<std::array<std::size_t, 2>>({
    {"tn_13U"_at, "nt_13U"_at},
    {"tn_13L"_at, "nt_13L"_at},
    {"tl_11I"_at, "lt_11I"_at},
    {"tl_12I"_at, "lt_12I"_at},
    {"tl_44A"_at, "lt_44A"_at},
    {"nl_13I"_at, "ln_13I"_at},
});

inline constexpr std::size_t difference_count = trace_deficits.size() + asymmetries.size();

constexpr std::size_t family_size(Family family) {
  return family == Family::differences ? difference_count : distinct_count;
}

/// (nlo - 2 pi^2 born) / v, by plain arithmetic. It takes all 70, because coefficients that should
/// be equal are not in the printed edition.
template <Scalar T>
Coefficients<T> coulomb_subtracted(const Kinematics<T>& k, Coefficients<T> nlo) {
  const Coefficients<T> born = born_coefficients(k);
  const T coulomb = 2 * square(pi<T>());
  for (std::size_t i = 0; i < coefficient_count; ++i) nlo[i] = (nlo[i] - coulomb * born[i]) / k.v();
  return nlo;
}

/// The members of a family, by plain arithmetic on the coefficients.
template <Scalar T>
std::vector<T> family_members(Family family, const Kinematics<T>& k, const Coefficients<T>& nlo) {
  std::vector<T> members;
  if (family == Family::differences) {
    for (const auto& [rate, tt, nn, ll] : trace_deficits) {
      members.push_back(nlo[rate] - nlo[tt] - nlo[nn] - nlo[ll]);
    }
    for (const auto& [ab, ba] : asymmetries) members.push_back(nlo[ab] - nlo[ba]);
    return members;
  }
  const Coefficients<T> all = family == Family::nlo ? nlo : coulomb_subtracted(k, nlo);
  for (const std::size_t i : duplicate_formulas().first) members.push_back(all[i]);
  return members;
}

}  // namespace ttspin::detail
