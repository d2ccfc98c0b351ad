// Appendix B: the O(alpha_s) spin-spin coefficients in units of N. s = sqrt(xi), and
// poly(a, b, c, ...) = a + b s + c s^2 + ...
#pragma once

#include "ttspin/formulas/rate.hpp"

namespace ttspin::detail::notation {

// clang-format off
/// Eq. (B3).
inline constexpr Formula rho_tt_11U =
    2 * v / ((1 + s) * s) * poly(4, 8, 13, 13)
    + 1 / ((1 + s) * s) * poly(4, 4, -1, -23, -12, -2) * l3
    + s / (4 * pow(1 + s, 2)) * poly(176, 369, 320, 134, 24, 1) * Lp_0
    + 8 / ((1 + s) * pow(v, 2) * xi) * poly(1, 3, -1, -1) * Lp_1m
    + 8 / xi * pow(1 + s, 4) * (1 - 2 * s) * Lp_1p
    + (1 + s) * s / (4 * (1 - s)) * poly(16, -1, -12, 1) * Lp_t_sum
    - (1 - s) * s / (4 * pow(1 + s, 2)) * poly(16, 1, 1, 7, -1) * L0_0_plus_2_L0_1m;

/// Eq. (B4).
inline constexpr Formula rho_tt_11L =
    -1 / (2 * v * s) * poly(20, 20, 65, 2, -105, -18)
    - 1 / (4 * pow(v, 2) * s) * poly(20, 0, -101, -166, 143, 196, -2, -42) * l3
    - s / (16 * pow(1 + s, 2)) * poly(896, 2033, 1932, 1006, 300, 41) * Lp_0
    - 2 / (pow(v, 4) * xi) * poly(5, 10, -19, 0, 12) * Lp_1m
    - 2 / xi * pow(1 + s, 4) * poly(5, -10, 1) * Lp_1p
    - xi / (16 * pow(1 - s, 2)) * poly(47, -72, 122, -8, -57) * Lp_t_sum
    - xi / (16 * pow(1 + s, 2)) * poly(271, 196, -78, -92, -41) * L0_0
    - (1 - s) * xi / (8 * pow(1 + s, 2)) * poly(143, 83, -59, -23) * L0_1m
    + 4 * xi * soft_sum;

/// Eq. (B5).
inline constexpr Formula rho_tt_12U =
    4 * v * poly(6, 3, 4)
    - 2 * s * poly(2, 4, 1) * l3
    + (2 + s) / (1 + s) * poly(8, 12, 18, 11, 3) * Lp_0
    + 24 / pow(v, 2) * Lp_1m
    - 8 * pow(1 + s, 4) * Lp_1p
    + (1 + s) * xi / (1 - s) * (4 - xi) * Lp_t_sum
    + pow(s, 3) / (1 + s) * (1 - s) * (2 - s) * L0_0_plus_2_L0_1m;

/// Eq. (B6), printed under the label 12U.
inline constexpr Formula rho_tt_12L =
    2 * s / v * poly(12, 3, -12, 1)
    + 1 / pow(v, 2) * poly(20, -4, -46, 2, 11, 2, 3) * l3
    - 1 / (2 * pow(1 + s, 2)) * poly(16, 16, -20, -59, -49, -15, -1) * Lp_0
    - 4 / pow(v, 4) * (5 - xi) * Lp_1m
    - 4 * pow(1 + s, 4) * Lp_1p
    - xi / (2 * pow(1 - s, 2)) * poly(16, -13, 1, 3, -3) * Lp_t_sum
    - 1 / (2 * pow(1 + s, 2)) * poly(16, 32, 4, -9, -7, -5, 1) * L0_0
    + (1 - s) * xi / pow(1 + s, 2) * poly(4, -3, -4, 1) * L0_1m
    + 4 * soft_sum;

/// Eq. (B7), corrected (docs/errata.md).
inline constexpr Formula rho_tt_44F =
    -4 * s / (1 + s) * poly(6, -8, -5, 3)
    - 4 / pow(v, 2) * poly(4, -4, 0, 3, 1) * l1
    - 2 * (1 + s) / (1 - s) * (4 - xi) * (2 - s) * l2
    + 2 * v * s / pow(1 + s, 2) * poly(20, 30, 19, 9, 3) * l3
    + pow(2 + s, 2) * s / pow(1 + s, 2) * poly(4, 3, 2) * Lp_0
    - v * pow(xi, 2) / pow(1 - s, 2) * Lp_t_difference
    - s / pow(1 + s, 2) * poly(8, 12, 24, 27, 10) * L0_0;

/// Eq. (B8).
inline constexpr Formula rho_tn_13U =
    -4 / (1 + s) * poly(6, -3, -5, 4, -6)
    - 4 / pow(v, 2) * poly(12, 8, -4, -9, -3) * l1
    - 2 / (1 - s) * poly(24, -16, 6, -10, -1, 3) * l2
    - 2 * v * xi / pow(1 + s, 2) * poly(6, -1, -1, 3) * l3
    - (2 + s) / pow(1 + s, 2) * poly(8, 20, 30, 21, 6) * Lp_0
    - v * xi / pow(1 - s, 2) * (4 - 3 * xi) * Lp_t_difference
    - pow(s, 3) / pow(1 + s, 2) * poly(6, -5, -8) * L0_0;

/// Eq. (B9).
inline constexpr Formula rho_tn_13L =
    -2 * s / (1 + s) * poly(16, -2, -21, 3)
    - 2 / pow(v, 2) * poly(4, 12, -4, -7, -1) * l1
    + 1 / (1 - s) * poly(8, -28, 10, 5, -1) * l2
    + v / pow(1 + s, 2) * poly(4, 8, -2, -23, -11, 3) * l3
    - pow(2 + s, 2) / (2 * pow(1 + s, 2)) * poly(4, 16, 17, 8) * Lp_0
    - v * xi / (2 * pow(1 - s, 2)) * poly(12, -4, -7) * Lp_t_difference
    - 1 / (2 * pow(1 + s, 2)) * poly(16, 32, -8, -52, -17, 8) * L0_0
    + 4 * v * soft_difference;

/// Eq. (B10).
inline constexpr Formula rho_tn_14L = 4 * pi * v * xi;

/// Eq. (B11).
inline constexpr Formula rho_tl_11I =
    -1 / (v * s) * poly(16, 16, 20, -12, -55, -4, 3)
    - 1 / (2 * pow(v, 2) * s) * poly(16, 0, -4, -24, 26, 28, 7, -4, 3) * l3
    - s / (2 * pow(1 + s, 2)) * poly(152, 303, 211, 51, -3, -2) * Lp_0
    - 8 / (pow(v, 4) * xi) * poly(2, 4, -7, 0, 5) * Lp_1m
    - 8 / xi * pow(1 + s, 4) * poly(2, -4, 1) * Lp_1p
    - s / (2 * pow(1 - s, 2)) * poly(8, 25, -39, 9, 11, -6) * Lp_t_sum
    + s / (2 * pow(1 + s, 2)) * poly(24, 15, 9, -1, -13, -2) * L0_0
    + pow(1 - s, 2) * s / pow(1 + s, 2) * poly(8, -1, -9, -2) * L0_1m
    - 4 * s * soft_sum;

/// Eq. (B12).
inline constexpr Formula rho_tl_12I =
    -1 / v * poly(64, -4, -84, 7, 4, -3)
    - s / (2 * pow(v, 2)) * poly(40, 64, -74, -20, 37, 4, -3) * l3
    - 1 / (2 * pow(1 + s, 2)) * poly(64, 160, 212, 159, 65, 17, 3) * Lp_0
    - 8 / pow(v, 4) * (7 - 3 * xi) * Lp_1m
    + 8 * pow(1 + s, 4) * Lp_1p
    - xi / (2 * pow(1 - s, 2)) * poly(52, -31, -29, 11, 5) * Lp_t_sum
    + s / (2 * pow(1 + s, 2)) * poly(16, 52, -3, -35, -1, 3) * L0_0
    + (1 - s) * xi / pow(1 + s, 2) * poly(20, 9, -10, -3) * L0_1m
    - 4 * s * soft_sum;

/// Eq. (B13).
inline constexpr Formula rho_tl_43A = 2 * pi * v * s * (1 + xi);

/// Eq. (B14).
inline constexpr Formula rho_tl_44A =
    s / (1 + s) * poly(24, -10, -7, 6, 3)
    + 4 / pow(v, 2) * poly(4, 0, 0, -5, -3) * l1
    + 1 / (2 * (1 - s)) * poly(32, 8, -80, -6, 22, 3, -3) * l2
    - 2 * v * s / pow(1 + s, 2) * poly(21, 32, 12, -5, -3) * l3
    - (2 + s) * s / pow(1 + s, 2) * poly(8, 10, 5) * Lp_0
    - v * xi / pow(1 - s, 2) * poly(8, -4, -3) * Lp_t_difference
    + s / pow(1 + s, 2) * poly(16, 28, 17, -1, -3) * L0_0
    - 4 * v * s * soft_difference;

/// Eq. (B15).
inline constexpr Formula rho_nt_13U = -rho_tn_13U;

/// Eq. (B16).
inline constexpr Formula rho_nt_13L =
    2 * s / (1 + s) * poly(20, 10, -19, 9)
    - 2 / pow(v, 2) * poly(20, -4, -4, 5, 3) * l1
    - 1 / (1 - s) * poly(24, -36, 46, 3, -7) * l2
    + v / pow(1 + s, 2) * poly(4, 8, -42, -51, -23, -9) * l3
    - pow(2 + s, 2) / (2 * pow(1 + s, 2)) * (4 + 5 * xi) * Lp_0
    - v * xi / (2 * pow(1 - s, 2)) * poly(12, -4, -3) * Lp_t_difference
    - 1 / (2 * pow(1 + s, 2)) * poly(16, 32, -24, -60, -53, -24) * L0_0
    + 4 * v * soft_difference;

/// Eq. (B17).
inline constexpr Formula rho_nt_14L = rho_tn_14L;

/// Eq. (B18).
inline constexpr Formula rho_nn_11U = rho_tt_11U;

/// Eq. (B19).
inline constexpr Formula rho_nn_11L =
    -v / (2 * (1 + s) * s) * poly(12, 24, 79, 77, -2)
    - 1 / (4 * (1 + s) * s) * poly(12, 12, -55, -129, -32, 12, 6) * l3
    - s / (16 * pow(1 + s, 2)) * poly(640, 1463, 1396, 650, 132, 7) * Lp_0
    - 2 / ((1 + s) * pow(v, 2) * xi) * poly(3, 9, -4, -4) * Lp_1m
    - 2 / xi * pow(1 + s, 4) * poly(3, -6, -1) * Lp_1p
    - (1 + s) * xi / (16 * (1 - s)) * poly(41, -24, -9) * Lp_t_sum
    - (1 - s) * xi / (16 * pow(1 + s, 2)) * poly(73, 5, -37, 7) * L0_0_plus_2_L0_1m;

/// Eq. (B20), corrected (docs/errata.md).
inline constexpr Formula rho_nn_12U = rho_tt_12U;

/// Eq. (B21).
inline constexpr Formula rho_nn_12L =
    2 * v * s * (8 - 7 * s)
    - poly(20, 4, -42, 4, 13) * l3
    + 1 / (2 * (1 + s)) * poly(16, 64, 100, 61, 9, -2) * Lp_0
    + 4 / pow(v, 2) * Lp_1m
    - 12 * pow(1 + s, 4) * Lp_1p
    + (1 + s) * xi / (2 * (1 - s)) * poly(24, -9, -14) * Lp_t_sum
    + (1 - s) / (2 * (1 + s)) * poly(16, 32, -4, -21, -2) * L0_0
    - (1 - s) * xi / (1 + s) * poly(12, 5, -6) * L0_1m
    - 4 * pow(v, 2) * soft_sum;

/// Eq. (B22).
inline constexpr Formula rho_nn_44F = rho_tt_44F;

/// Eq. (B23).
inline constexpr Formula rho_nl_13I =
    -1 / (1 + s) * poly(64, -52, -114, 45, -26, 3)
    - 4 / pow(v, 2) * poly(28, 8, -8, -7, -1) * l1
    - 1 / (2 * (1 - s)) * poly(224, -168, 48, 14, 2, 3, -3) * l2
    - 2 * v * s / pow(1 + s, 2) * poly(1, 40, 32, 7, 5) * l3
    - (2 + s) / pow(1 + s, 2) * poly(16, 32, 50, 33, 8) * Lp_0
    + s / pow(1 + s, 2) * poly(8, 36, 17, 11, 13) * L0_0
    - v * xi / pow(1 - s, 2) * poly(16, -4, -7) * Lp_t_difference
    - 4 * v * s * soft_difference;

/// Eq. (B24).
inline constexpr Formula rho_nl_14I = -rho_tl_43A;

/// Eq. (B25).
inline constexpr Formula rho_nl_41A = -2 * pi * pow(v, 2) * s;

/// Eq. (B26).
inline constexpr Formula rho_nl_42A = rho_nl_41A;

/// Eq. (B27).
inline constexpr Formula rho_lt_11I =
    1 / v * poly(48, 16, -40, 3, -32, -3)
    - s / (2 * pow(v, 2)) * poly(56, -8, 2, -72, -13, 8, 3) * l3
    + (2 + s) / (2 * pow(1 + s, 2)) * poly(32, 62, 121, 122, 61, 10) * Lp_0
    + 16 / pow(v, 4) * (3 - 2 * s) * Lp_1m
    - 16 * pow(1 + s, 4) * Lp_1p
    + (2 - s) * s / (2 * pow(1 - s, 2)) * poly(2, 1, 10, -3, -6) * Lp_t_sum
    + s / (2 * pow(1 + s, 2)) * poly(20, 8, 25, -4, -19, 2) * L0_0
    + (1 - s) * s / pow(1 + s, 2) * poly(4, -20, -3, 9, -2) * L0_1m
    - 4 * s * soft_sum;

/// Eq. (B28).
inline constexpr Formula rho_lt_12I = s * (
    -s / v * poly(20, 19, -28, -3)
    - 1 / (2 * pow(v, 2)) * poly(32, 0, -122, 28, 45, -4, -3) * l3
    + 1 / (2 * pow(1 + s, 2)) * poly(32, 40, 15, -26, -29, -8) * Lp_0
    + 16 / pow(v, 4) * (2 - s) * Lp_1m
    + s / (2 * pow(1 - s, 2)) * poly(8, 17, -26, -3, 8) * Lp_t_sum
    + 1 / (2 * pow(1 + s, 2)) * poly(16, 40, -5, -14, -1, -4) * L0_0
    + (1 - s) * s / pow(1 + s, 2) * poly(8, -5, -3, 4) * L0_1m
    - 4 * soft_sum);

/// Eq. (B29).
inline constexpr Formula rho_lt_43A = rho_tl_43A;

/// Eq. (B30).
inline constexpr Formula rho_lt_44A =
    -1 / (1 + s) * poly(8, 0, 32, -5, -6, 3)
    + 2 / pow(v, 2) * poly(8, -2, 10, 1, -1) * l1
    + (4 - xi) / (2 * (1 - s)) * poly(8, -16, 8, 19, -3) * l2
    - v * s / pow(1 + s, 2) * poly(6, -44, -75, -42, -8) * l3
    - s / (2 * pow(1 + s, 2)) * poly(16, -16, -70, -76, -35, -6) * Lp_0
    + v * pow(s, 3) / pow(1 - s, 2) * poly(7, -2, -3) * Lp_t_difference
    + s / (2 * pow(1 + s, 2)) * poly(16, -8, -56, -72, -37, -6) * L0_0
    - 4 * v * s * soft_difference;

/// Eq. (B31).
inline constexpr Formula rho_ln_13I =
    (1 - s) * s / (1 + s) * poly(24, 40, -5, -3)
    - 2 / (1 + s) * poly(8, -10, -16, -7) * l1
    - poly(32, -32, 40, 20, -16, -3) / 2 * l2
    + v * s / pow(1 + s, 2) * poly(2, 0, 53, 62, 16) * l3
    + s / (2 * pow(1 + s, 2)) * poly(48, 112, 146, 108, 41, 6) * Lp_0
    + s / (2 * pow(1 + s, 2)) * poly(16, 32, -48, -88, -39, -6) * L0_0
    + (1 + s) * pow(s, 3) / v * (5 + 3 * s) * Lp_t_difference
    - 4 * v * s * soft_difference;

/// Eq. (B32).
inline constexpr Formula rho_ln_14I = -rho_tl_43A;

/// Eq. (B33).
inline constexpr Formula rho_ln_41A = rho_nl_41A;

/// Eq. (B34).
inline constexpr Formula rho_ln_42A = rho_nl_41A;

/// Eq. (B35).
inline constexpr Formula rho_ll_11U =
    2 / v * poly(10, -12, -15, 20, -11)
    + 1 / pow(v, 2) * poly(48, 24, -52, -60, 55, 12, -3) * l3
    + 1 / pow(1 + s, 2) * poly(32, 54, 78, 90, 71, 30, 5) * Lp_0
    + 16 / pow(v, 4) * poly(3, -2, 1) * Lp_1m
    - 16 * pow(1 + s, 4) * Lp_1p
    + s / pow(1 - s, 2) * poly(26, -14, -18, 1, 6, 3) * Lp_t_sum
    - 1 / pow(1 + s, 2) * poly(16, 22, 2, -34, -3, 14, -1) * L0_0
    + 2 * (1 - s) * s / pow(1 + s, 2) * poly(10, 8, 10, 1, -5) * L0_1m
    + 4 * (2 - xi) * soft_sum;

/// Eq. (B36), corrected (docs/errata.md).
inline constexpr Formula rho_ll_11L =
    -1 / (2 * v) * poly(96, 32, -50, 0, -97, 0, 3)
    + s / (4 * pow(v, 2)) * poly(32, -40, 88, -104, -24, 3, 0, -3) * l3
    - 1 / (2 * pow(1 + s, 2)) * poly(64, 156, 296, 340, 217, 70, 9) * Lp_0
    - 16 / pow(v, 4) * (3 - 2 * s) * Lp_1m
    + 16 * pow(1 + s, 4) * Lp_1p
    - s / (2 * pow(1 - s, 2)) * poly(4, 8, 12, -25, -2, 7) * Lp_t_sum
    - s / (2 * pow(1 + s, 2)) * poly(4, -24, 4, -5, -6, 11) * L0_0
    - pow(1 - s, 2) * s / pow(1 + s, 2) * poly(4, -8, 0, 7) * L0_1m
    - 2 * xi * soft_sum;

/// Eq. (B37).
inline constexpr Formula rho_ll_12U =
    4 * s / v * poly(16, 1, -20, -1)
    - 2 * s / pow(v, 2) * poly(4, 0, -16, 3, 0, -3) * l3
    + s / pow(1 + s, 2) * poly(48, 134, 166, 99, 24, 1) * Lp_0
    - 16 / pow(v, 4) * poly(1, -2, -1) * Lp_1m
    - 16 * pow(1 + s, 4) * Lp_1p
    + xi / pow(1 - s, 2) * poly(2, 18, -19, -4, 7) * Lp_t_sum
    - xi / pow(1 + s, 2) * poly(6, 22, 1, -12, -1) * L0_0
    + 2 * pow(1 - s, 2) * xi / pow(1 + s, 2) * poly(2, -2, -3) * L0_1m
    + 4 * xi * soft_sum;

/// Eq. (B38), corrected (docs/errata.md).
inline constexpr Formula rho_ll_12L =
    xi / (2 * v) * poly(70, 32, -89, 0, 3)
    - s / (4 * pow(v, 2)) * poly(32, 104, 104, -176, -40, 27, 0, -3) * l3
    + s / (2 * pow(1 + s, 2)) * poly(32, 156, 232, 187, 82, 15) * Lp_0
    - 16 / pow(v, 4) * poly(1, 2, -2) * Lp_1m
    - 16 * pow(1 + s, 4) * Lp_1p
    + xi / (2 * pow(1 - s, 2)) * poly(4, -24, 5, 10, 1) * Lp_t_sum
    + xi / (2 * pow(1 + s, 2)) * poly(12, 32, -15, -18, 5) * L0_0
    + (1 - s) * xi / pow(1 + s, 2) * poly(4, 20, 1, -9) * L0_1m
    - 2 * xi * soft_sum;

/// Eq. (B39).
inline constexpr Formula rho_ll_43F = rho_00_43F;

/// Eq. (B40).
inline constexpr Formula rho_ll_44F =
    -4 / (1 + s) * poly(8, 12, 20, -9, -7)
    + 4 / pow(v, 2) * poly(4, 0, 28, 8, -11, -5) * l1
    + 2 / (1 - s) * poly(24, 8, -6, 14, -1, -3) * l2
    + 2 * v / pow(1 + s, 2) * poly(8, 16, 58, 66, 31, 6) * l3
    - s / pow(1 + s, 2) * poly(32, 36, -8, -46, -32, -7) * Lp_0
    + 2 * v * s / pow(1 - s, 2) * poly(8, -6, 0, 2, -1) * Lp_t_difference
    - 1 / pow(1 + s, 2) * poly(16, 32, 40, 28, 34, 28, 7) * L0_0
    + 8 * v * soft_difference;
// clang-format on

}  // namespace ttspin::detail::notation
