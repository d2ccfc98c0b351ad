// The tabulated functions as enclosures.
#pragma once

#include "evaluate/wide_kernel.hpp"
#include "numeric/enclosure.hpp"

namespace ttspin::detail {

/// For all 70 coefficients, the members of Family::nlo or Family::remainder. The kernel for double
/// gives about 66 bits, and writes them into one point of `all`.
template <std::size_t points>
void enclose_quickly(Family family, const Kinematics<double>& k, std::size_t point,
                     Coefficients<Enclosed<points>>& all);

/// The same to `bits` bits, by the wide kernel.
Coefficients<Enclosure> enclosed_widely(Family family, const ExactInput& input, long bits);

/// What the first tier of that kernel gives, and all that an enclosure can use.
inline constexpr long ample_table_bits = tiers[0].bits, full_table_bits = 104;

}  // namespace ttspin::detail
