// The O(alpha_s) single-spin coefficients in units of N. The paper does not print them; they
// come from a separate derivation with explicit Dirac spinors.
#pragma once

#include "ttspin/formulas/spin_spin.hpp"

namespace ttspin::detail::notation {

// clang-format off
inline constexpr Formula rho_0t_41A =
    -v * poly(8, 12, -12, -1, 4, -3) / ((1 - s) * (1 + s))
    - s * poly(32, 4, -98, -8, 45, 4, -3) / (2 * (1 - s) * (1 + s)) * l3
    - s * poly(8, 36, 55, 46, 21, 4) / pow(1 + s, 2) * Lp_0
    + 8 * poly(1, 2, -1) / (pow(1 - s, 2) * pow(1 + s, 2)) * Lp_1m
    + 8 * pow(1 + s, 4) * Lp_1p
    + pow(s, 3) * poly(7, -2, -3) / pow(1 - s, 2) * Lp_t_sum
    + 2 * s * poly(4, 10, 5, 2, 4, 2) / pow(1 + s, 2) * L0_0
    + s * (1 - s) * poly(4, 14, 6, -5, -3) / pow(1 + s, 2) * L0_1m
    + s * poly(4, -6, -12, -5) * L0_1p
    - 4 * s * soft_sum;

inline constexpr Formula rho_0t_42A =
    v * s * poly(12, -4, -17, 4, -3) / ((1 - s) * (1 + s))
    - s * poly(40, 12, -78, -8, 11, -4, 3) / (2 * (1 - s) * (1 + s)) * l3
    + s * poly(24, 68, 91, 66, 25, 4) / pow(1 + s, 2) * Lp_0
    - 8 * poly(1, -2, -1) / (pow(1 - s, 2) * pow(1 + s, 2)) * Lp_1m
    - 8 * pow(1 + s, 4) * Lp_1p
    + pow(s, 3) * poly(5, -2, -1) / pow(1 - s, 2) * Lp_t_sum
    + 2 * s * poly(4, 8, -3, -10, -6, -2) / pow(1 + s, 2) * L0_0
    + xi * pow(1 - s, 2) * poly(2, -2, -3) / pow(1 + s, 2) * L0_1m
    + xi * poly(2, 10, 5) * L0_1p
    - 4 * s * soft_sum;

inline constexpr Formula rho_0t_13I = rho_tl_43A;

inline constexpr Formula rho_0t_14I =
    -poly(32, 8, -28, 24, 47, -32, -3) / (s * (1 + s))
    + 2 * poly(32, 64, 0, -82, -100, 17, 68, 25) / (xi * (1 - s) * (1 + s)) * l1
    + poly(128, 128, -128, -288, -48, 316, 34, -67, -3) / (2 * xi * (1 - s)) * l2
    - v * s * poly(6, 44, 29, 13, 10) / pow(1 + s, 2) * l3
    + poly(64, 160, 24, -198, -220, -99, -17) / (2 * pow(1 + s, 2)) * Lp_0
    + v * pow(s, 3) * poly(9, -2, -4) / pow(1 - s, 2) * Lp_t_difference
    + s * poly(16, 40, 4, 12, 25, 5) / (2 * pow(1 + s, 2)) * L0_0
    - 4 * v * s * soft_difference;

inline constexpr Formula rho_0n_11I = rho_nl_41A;

inline constexpr Formula rho_0n_12I = rho_nl_41A;

inline constexpr Formula rho_0n_43A =
    s * poly(4, 20, -29, -3)
    + 2 * s * poly(18, 2, -11, -5) / (1 - s) * l1
    + s * (2 - s) * (2 + s) * poly(8, 6, -3, -3) / (2 * (1 - s)) * l2
    + v * s * poly(2, 2, 19, 14) / (1 + s) * l3
    + s * poly(32, 88, 110, 62, 13) / (2 * (1 + s)) * Lp_0
    + v * pow(s, 3) * poly(7, -2, -4) / pow(1 - s, 2) * Lp_t_difference
    + s * poly(16, 16, -36, -32, -1) / (2 * (1 + s)) * L0_0
    - 4 * v * s * soft_difference;

inline constexpr Formula rho_0n_44A = -rho_tl_43A;

inline constexpr Formula rho_0l_41F =
    -4 * v * poly(6, 10, -5, -6, -1) / ((1 - s) * (1 + s))
    + 2 * poly(24, 20, -38, -6, 17, -2, -3) / ((1 - s) * (1 + s)) * l3
    - 2 * s * poly(16, 62, 84, 57, 20, 3) / pow(1 + s, 2) * Lp_0
    + 16 * poly(1, 2, -1) / (pow(1 - s, 2) * pow(1 + s, 2)) * Lp_1m
    + 16 * pow(1 + s, 4) * Lp_1p
    + 2 * s * (2 - xi) * poly(4, -3, 0, 1) / pow(1 - s, 2) * Lp_t_sum
    - 4 * poly(4, 8, -2, -11, -9, -4, -1) / pow(1 + s, 2) * L0_0
    + 2 * s * (1 - s) * poly(4, 14, 6, -5, -3) / pow(1 + s, 2) * L0_1m
    + 2 * s * poly(4, -6, -12, -5) * L0_1p
    + 4 * (2 - xi) * soft_sum;

inline constexpr Formula rho_0l_42F = rho_ll_12U;

inline constexpr Formula rho_0l_13U = rho_00_43F;

inline constexpr Formula rho_0l_14U =
    -2 * poly(16, 14, 18, 17, 2, -19) / (s * (1 + s))
    + 8 * poly(8, 16, -2, -20, -17, 8, 14, 5) / (xi * (1 - s) * (1 + s)) * l1
    + (2 - s) * (2 + s) * poly(16, 16, -8, -16, -11, 27) / (xi * (1 - s)) * l2
    + 4 * v * poly(4, -4, -5) * poly(1, 3, 2, 1) / pow(1 + s, 2) * l3
    + 2 * poly(16, 32, -18, -76, -67, -26, -4) / pow(1 + s, 2) * Lp_0
    + 2 * v * s * poly(8, -6, 0, 2, -1) / pow(1 - s, 2) * Lp_t_difference
    - 2 * poly(8, 16, -4, -22, -22, -10, -1) / pow(1 + s, 2) * L0_0
    + 8 * v * soft_difference;

inline constexpr Formula rho_0l_14L =
    4 * poly(8, 2, -8, 7, 10, -11) / (s * (1 + s))
    - 8 * poly(8, 16, 0, -20, -24, 4, 15, 5) / (xi * (1 - s) * (1 + s)) * l1
    - 2 * poly(32, 32, -32, -64, -18, 70, 7, -15) / (xi * (1 - s)) * l2
    + 4 * v * xi * poly(8, 8, 8, 5) / pow(1 + s, 2) * l3
    - 2 * pow(2 + s, 2) * poly(4, 6, -6, -9, -4) / pow(1 + s, 2) * Lp_0
    - 2 * v * pow(s, 3) * (2 - xi) / pow(1 - s, 2) * Lp_t_difference
    - 2 * xi * poly(2, 2, 13, 11, 1) / pow(1 + s, 2) * L0_0;

inline constexpr Formula rho_t0_41A =
    v * s * (8 - 3 * xi)
    - s * poly(72, 0, -38, 0, 3) / 2 * l3
    + s * (16 - 3 * xi) * L0_0
    + s * (2 - s) * (1 - s) * (4 + s) * L0_1m
    - s * (4 - s) * (1 + s) * (2 + s) * L0_1p
    - 4 * s * soft_sum;

inline constexpr Formula rho_t0_42A =
    -v * s * (20 - 3 * xi)
    - s * poly(32, 0, -14, 0, -3) / 2 * l3
    + s * (8 - 3 * xi) * L0_0
    + pow(s, 3) * (1 - s) * L0_1m
    - pow(s, 3) * (1 + s) * L0_1p
    - 4 * s * soft_sum;

inline constexpr Formula rho_t0_13I = rho_tl_43A;

inline constexpr Formula rho_t0_14I =
    s * (1 - s) * poly(48, -14, 3)
    + s * (2 - s) * (2 + s) * (10 + 3 * xi) / 2 * l2
    - 2 * v * s * (21 + 2 * xi) * l3
    + s * (16 + 7 * xi) * L0_0
    - 4 * v * s * soft_difference;

inline constexpr Formula rho_n0_11I = rho_nl_41A;

inline constexpr Formula rho_n0_12I = rho_nl_41A;

inline constexpr Formula rho_n0_43A =
    -s * (1 - s) * poly(20, -6, 3)
    - s * poly(24, 0, -2, 0, -3) / 2 * l2
    - 2 * v * s * (1 - 6 * xi) * l3
    + s * (8 - 13 * xi) * L0_0
    - 4 * v * s * soft_difference;

inline constexpr Formula rho_n0_44A = -rho_tl_43A;

inline constexpr Formula rho_l0_41F =
    -4 * v * (2 + 3 * xi)
    + 2 * poly(24, 0, -12, 0, 1) * l3
    - 2 * poly(8, 0, 2, 0, 1) * L0_0
    + 2 * s * (2 - s) * (1 - s) * (4 + s) * L0_1m
    + 2 * s * (4 - s) * (1 + s) * (2 + s) * L0_1p
    + 4 * (2 - xi) * soft_sum;

inline constexpr Formula rho_l0_42F = rho_00_12U;

inline constexpr Formula rho_l0_13U = rho_00_43F;

inline constexpr Formula rho_l0_14U =
    -2 * (1 - s) * poly(2, -6, 29)
    + poly(32, 0, -60, 0, 17) * l2
    + 4 * v * (4 + 9 * xi) * l3
    - 2 * poly(8, 0, 2, 0, 3) * L0_0
    + 8 * v * soft_difference;

inline constexpr Formula rho_l0_14L =
    4 * (1 - s) * poly(2, -6, 13)
    + 2 * xi * (24 - 7 * xi) * l2
    - 52 * v * xi * l3
    + 2 * xi * (10 + 3 * xi) * L0_0;
// clang-format on

}  // namespace ttspin::detail::notation
