#pragma once

#include <array>
#include <utility>

#include "ttspin/formulas/coefficients.hpp"
#include "ttspin/formulas/kinematics.hpp"

namespace ttspin {
namespace detail {

/// Without a real gluon, each first coefficient equals the second: both spins are polarised
/// alike, the correlation matrix is symmetric, and few helicity amplitudes enter.
inline constexpr auto two_body_equalities = std::to_array<std::pair<std::size_t, std::size_t>>({
    {"00_12L"_at, "00_11L"_at}, {"ll_12L"_at, "ll_11L"_at}, {"ll_11U"_at, "00_11U"_at},
    {"ll_12U"_at, "00_12U"_at}, {"ll_43F"_at, "00_43F"_at}, {"ll_44F"_at, "00_44F"_at},
    {"tl_12I"_at, "tl_11I"_at}, {"nl_42A"_at, "nl_41A"_at}, {"nt_13L"_at, "tn_13L"_at},
    {"nt_14L"_at, "tn_14L"_at}, {"lt_11I"_at, "tl_11I"_at}, {"lt_12I"_at, "tl_11I"_at},
    {"lt_43A"_at, "tl_43A"_at}, {"lt_44A"_at, "tl_44A"_at}, {"ln_41A"_at, "nl_41A"_at},
    {"ln_42A"_at, "nl_41A"_at}, {"ln_13I"_at, "nl_13I"_at}, {"ln_14I"_at, "nl_14I"_at},
    {"t0_41A"_at, "tl_11I"_at}, {"t0_42A"_at, "tl_11I"_at}, {"t0_13I"_at, "tl_43A"_at},
    {"t0_14I"_at, "tl_44A"_at}, {"0t_41A"_at, "tl_11I"_at}, {"0t_42A"_at, "tl_11I"_at},
    {"0t_13I"_at, "tl_43A"_at}, {"0t_14I"_at, "tl_44A"_at}, {"n0_11I"_at, "nl_41A"_at},
    {"n0_12I"_at, "nl_41A"_at}, {"n0_43A"_at, "nl_13I"_at}, {"n0_44A"_at, "nl_14I"_at},
    {"0n_11I"_at, "nl_41A"_at}, {"0n_12I"_at, "nl_41A"_at}, {"0n_43A"_at, "nl_13I"_at},
    {"0n_44A"_at, "nl_14I"_at}, {"l0_41F"_at, "00_11U"_at}, {"l0_42F"_at, "00_12U"_at},
    {"l0_13U"_at, "00_43F"_at}, {"l0_14U"_at, "00_44F"_at}, {"0l_41F"_at, "00_11U"_at},
    {"0l_42F"_at, "00_12U"_at}, {"0l_13U"_at, "00_43F"_at}, {"0l_14U"_at, "00_44F"_at},
});

/// Most of the others are purely radiative.
inline constexpr std::array<bool, coefficient_count> has_born_term = [] {
  std::array<bool, coefficient_count> has{};
  for (const char* name : {"00_11U", "00_11L", "00_12U", "00_44F", "tt_11L", "tt_12L", "tn_13L",
                           "tl_11I", "tl_44A", "nn_12L", "nl_13I", "ll_11L"})
    has[coefficient_index(name)] = true;
  for (const auto& [copy, original] : two_body_equalities) has[copy] = has[original];
  return has;
}();

template <Scalar T>
[[gnu::always_inline]] inline void apply_two_body_equalities(Coefficients<T>& c) {
#pragma GCC unroll 64
  for (const auto& [copy, original] : two_body_equalities) c[copy] = c[original];
}

}  // namespace detail

/// The Born terms of Sec. 3 in units of e^4 Nc, split into the angular parts of Eq. (B2).
template <Scalar T>
[[gnu::always_inline]] inline Coefficients<T> born_coefficients(const Kinematics<T>& k) {
  using detail::operator""_at;
  const T& v = k.v();
  const T& s = k.sqrt_xi();
  Coefficients<T> c{};
  c["00_11U"_at] = 2 * (1 + k.v_squared());
  c["00_11L"_at] = k.xi();
  c["00_12U"_at] = 2 * k.xi();
  c["00_44F"_at] = 4 * v;
  c["tt_11L"_at] = 2 * k.xi();
  c["tt_12L"_at] = T(2);
  c["tn_13L"_at] = 2 * v;
  c["tl_11I"_at] = -2 * s;
  c["tl_44A"_at] = -2 * v * s;
  c["nn_12L"_at] = -2 * k.v_squared();
  c["nl_13I"_at] = -2 * v * s;
  c["ll_11L"_at] = -k.xi();
  detail::apply_two_body_equalities(c);
  return c;
}

}  // namespace ttspin
