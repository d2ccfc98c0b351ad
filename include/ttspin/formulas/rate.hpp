// The O(alpha_s) rate of Sec. 3.3 in units of N, split into the angular parts of Eq. (B2).
#pragma once

#include "ttspin/formulas/terms.hpp"

namespace ttspin::detail::notation {

// clang-format off
inline constexpr Formula rho_00_11U =
    2 * v * (2 + 7 * xi)
    + poly(48, 0, -48, 0, 7) * l3
    - 2 * poly(8, 0, -10, 0, -1) * L0_0
    + 2 * s * (1 - s) * poly(2, 4, -3) * L0_1m
    + 2 * s * (1 + s) * poly(2, -4, -3) * L0_1p
    + 4 * (2 - xi) * soft_sum;

inline constexpr Formula rho_00_11L =
    v * poly(16, 0, -46, 0, 3) / 2
    + xi * poly(88, 0, -32, 0, 3) / 4 * l3
    - 4 * xi * (2 + xi) * L0_0
    - 2 * s * (1 - s) * poly(2, 4, -3) * L0_1m
    - 2 * s * (1 + s) * poly(2, -4, -3) * L0_1p
    + 2 * xi * soft_sum;

inline constexpr Formula rho_00_12U =
    12 * v * xi
    + 2 * xi * (6 - xi) * l3
    - 2 * xi * (2 - s) * (2 + s) * L0_0
    + 2 * pow(s, 3) * (1 - s) * L0_1m
    + 2 * pow(s, 3) * (1 + s) * L0_1p
    + 4 * xi * soft_sum;

inline constexpr Formula rho_00_12L =
    3 * v * xi * (10 - xi) / 2
    + xi * poly(24, 0, -16, 0, -3) / 4 * l3
    - 4 * xi * (1 - s) * (1 + s) * L0_0
    - 2 * pow(s, 3) * (1 - s) * L0_1m
    - 2 * pow(s, 3) * (1 + s) * L0_1p
    + 2 * xi * soft_sum;

inline constexpr Formula rho_00_43F = -8 * v * xi * pi;

inline constexpr Formula rho_00_44F =
    -16 * s * (1 - s)
    + 32 * l2
    + 8 * v * (2 - 3 * xi) * l3
    - 4 * (4 - 5 * xi) * L0_0
    + 8 * v * soft_difference;
// clang-format on

}  // namespace ttspin::detail::notation
