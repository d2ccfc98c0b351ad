#pragma once

#include <span>

#include "ttspin/formulas/families.hpp"

namespace ttspin {
namespace detail {

/// A family from piecewise polynomials and series, in SIMD lanes. The remainder needs u < 1.
void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members);

}  // namespace detail

/// The tuned path of nlo_coefficients(): no allocation and no multiprecision.
Coefficients<double> nlo_coefficients(const Kinematics<double>& k);

}  // namespace ttspin
