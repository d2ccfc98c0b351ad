#pragma once

#include <functional>
#include <vector>

#include "ttspin/formulas/families.hpp"
#include "ttspin/numeric/unpacked.hpp"

namespace ttspin {

extern template BasisIntegrals<Ball> basis_integrals(const Kinematics<Ball>&);
extern template Coefficients<Ball> closed_coefficients(const Kinematics<Ball>&);

namespace detail {

/// About how many bits the closed forms cancel at k.
long cancelled_bits(const Kinematics<Ball>& k);

/// A family from the closed forms at the working precision; at v = 0, its limit.
std::vector<Ball> enclosed_values(Family family, const Kinematics<Ball>& k);

/// The same for an exact input, correctly rounded: the precision rises until that is decided.
std::vector<Ball> rounded_by_balls(Family family, const Kinematics<Ball>& k, BinaryFormat format);

/// Runs `enclose` at rising precision until each value has `bits` correct bits and a few more.
/// A value at or next to zero ends the search with an error far below 2^-bits of its neighbours.
std::vector<Ball> with_guard_digits(long bits, long expected_loss,
                                    const std::function<std::vector<Ball>()>& enclose);

}  // namespace detail
}  // namespace ttspin
