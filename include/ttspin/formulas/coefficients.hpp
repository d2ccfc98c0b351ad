#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <stdexcept>
#include <string_view>

#include "ttspin/numeric/decimal.hpp"

namespace ttspin {

inline constexpr std::size_t coefficient_count = 70;

/// The fixed order. A name gives the quark's axis, the antiquark's axis (0: spin summed), the
/// coupling g_ij and the angular part of Eq. (B2).
inline constexpr std::array<std::string_view, coefficient_count> coefficient_names = {
    "00_11U", "00_11L", "00_12U", "00_12L", "00_43F", "00_44F", "0t_41A", "0t_42A", "0t_13I",
    "0t_14I", "0n_11I", "0n_12I", "0n_43A", "0n_44A", "0l_41F", "0l_42F", "0l_13U", "0l_14U",
    "0l_14L", "t0_41A", "t0_42A", "t0_13I", "t0_14I", "tt_11U", "tt_11L", "tt_12U", "tt_12L",
    "tt_44F", "tn_13U", "tn_13L", "tn_14L", "tl_11I", "tl_12I", "tl_43A", "tl_44A", "n0_11I",
    "n0_12I", "n0_43A", "n0_44A", "nt_13U", "nt_13L", "nt_14L", "nn_11U", "nn_11L", "nn_12U",
    "nn_12L", "nn_44F", "nl_41A", "nl_42A", "nl_13I", "nl_14I", "l0_41F", "l0_42F", "l0_13U",
    "l0_14U", "l0_14L", "lt_11I", "lt_12I", "lt_43A", "lt_44A", "ln_41A", "ln_42A", "ln_13I",
    "ln_14I", "ll_11U", "ll_11L", "ll_12U", "ll_12L", "ll_43F", "ll_44F"};

/// The place of a name in the fixed order; throws std::domain_error for an unknown one.
constexpr std::size_t coefficient_index(std::string_view name) {
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    if (coefficient_names[i] == name) return i;
  }
  throw std::domain_error(detail::quoted(name) + " is not the name of a coefficient");
}

/// One value for each coefficient: by index, by name, or as a range.
template <std::semiregular T>
struct Coefficients : std::array<T, coefficient_count> {
  using std::array<T, coefficient_count>::operator[];
  using std::array<T, coefficient_count>::at;

  T& operator[](std::string_view name) { return (*this)[coefficient_index(name)]; }
  const T& operator[](std::string_view name) const { return (*this)[coefficient_index(name)]; }
  [[nodiscard]] const T& at(std::string_view name) const { return (*this)[name]; }
};

namespace detail {

struct CoefficientLiteral {
  std::size_t index;
  // NOLINTNEXTLINE(google-explicit-constructor): a literal operator converts implicitly
  constexpr CoefficientLiteral(const char* name) : index(coefficient_index(name)) {}
};

/// "tt_11U"_at is that coefficient's index, found by the compiler. (Clang 14 miscompiles the
/// shorter consteval form.)
template <CoefficientLiteral literal>
constexpr std::size_t operator""_at() {
  return literal.index;
}

}  // namespace detail
}  // namespace ttspin
