// The tabulated functions as enclosures.
#pragma once

#include "evaluate/double_kernel.hpp"
#include "evaluate/wide_kernel.hpp"
#include "numeric/enclosure.hpp"

namespace ttspin::detail {

/// For all 70 coefficients, the members of Family::nlo or Family::remainder. The kernel for double
/// gives about 66 bits, and writes them into one point of `all`.
template <std::size_t points>
void enclose_quickly(Family family, const Kinematics<double>& k, std::size_t point,
                     Coefficients<Enclosed<points>>& all) {
  alignas(64) DoubleLanes rounded;
  alignas(64) UnroundedLanes members;
  double_kernel(family, k, rounded, &members);
  const Duplicates& duplicates = duplicate_formulas();
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const std::size_t slot = duplicates.slot[i];
    const double sign = duplicates.sign[i];
    all[i].set_point(point,
                     {sign * members.high[slot], sign * members.low[slot], members.radius[slot]});
  }
}

/// x has at most 106 bits, and was rounded with the relative error `share`.
inline Enclosure enclosure_of_rounded(const Unpacked& x, double share) {
  constexpr int spare = limb_bits - precision_bits<double>;
  constexpr long reach = 1100;
  const double unit =
      std::ldexp(x.negative ? -1.0 : 1.0,
                 static_cast<int>(std::clamp(x.exponent, -reach, reach) - precision_bits<double>));
  const std::uint64_t rest = x.limbs[2] << (limb_bits - spare) | x.limbs[1] >> spare;
  const auto [high, low] = DoubleDouble::ordered_sum(
      unit * static_cast<double>(x.limbs[2] >> spare), unit * 0x1p-64 * static_cast<double>(rest));
  return {high, low, std::abs(high) * share + least_radius};
}

/// All 70 to `bits` bits, by the wide kernel.
inline Coefficients<Enclosure> enclosed_widely(Family family, const ExactInput& input, long bits) {
  std::array<Unpacked, distinct_count> rounded;
  wide_table_values(family, input, {bits, std::numeric_limits<int>::min()}, rounded);
  std::array<Enclosure, distinct_count> members;
  const double share = std::ldexp(1.0, -static_cast<int>(bits));
  std::ranges::transform(rounded, members.begin(),
                         [&](const Unpacked& x) { return enclosure_of_rounded(x, share); });
  return spread_distinct<Enclosure>(members);
}

/// What the first tier of that kernel gives, and all that an enclosure can use.
inline constexpr long ample_table_bits = tiers[0].bits, full_table_bits = 104;

}  // namespace ttspin::detail
