#include "ttspin/evaluate/wide_tables.hpp"

#include "evaluate/wide_kernel.hpp"
#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin::detail {
namespace {

Kinematics<Ball> kinematics_of(const ExactInput& input) {
  using K = Kinematics<Ball>;
  const WorkingPrecision scope(2 * widest_table_bits);
  const Ball first = exact_ball(input.first);
  if (input.origin == K::Origin::energy) return K::from_energy(first, exact_ball(input.mass));
  return input.origin == K::Origin::xi ? K::from_xi(first) : K::from_velocity(first);
}

}  // namespace

void wide_table_values(Family family, const ExactInput& input, BinaryFormat format,
                       std::span<Unpacked> members, std::uint64_t wanted) {
  std::uint64_t open = wanted & ((std::uint64_t{1} << members.size()) - 1);
  for (std::size_t tier = 0; tier < tiers.size() && open != 0; ++tier) {
    if (format.bits <= tiers[tier].bits)
      open = wide_kernel(tier, family, input, format, open, members);
  }
  if (open == 0) return;
  const std::vector<Ball> rounded = rounded_by_balls(family, kinematics_of(input), format);
  for (std::size_t i = 0; i < members.size(); ++i)
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the format is narrow enough
    members[i] = unpacked_midpoint(rounded[i]).value();
}

}  // namespace ttspin::detail
