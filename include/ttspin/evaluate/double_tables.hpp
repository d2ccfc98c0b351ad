#pragma once

#include <span>
#include <string_view>

#include "ttspin/formulas/families.hpp"

namespace ttspin {
namespace detail {

/// A family, correctly rounded. The remainder needs u < 1.
void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members);

/// All 70 at each point.
void many_coefficients(std::span<const Kinematics<double>> points,
                       std::span<Coefficients<double>> results);

}  // namespace detail

/// The tuned path of nlo_coefficients().
Coefficients<double> nlo_coefficients(const Kinematics<double>& k);

/// The instruction set that the kernels use on this processor, such as "AVX2". No result depends
/// on it.
std::string_view simd_target();

}  // namespace ttspin
