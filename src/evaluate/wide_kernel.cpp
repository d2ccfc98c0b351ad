#include "evaluate/wide_kernel.hpp"

#include "evaluate/rounding_test.hpp"
#include "evaluate/wide_basis.hpp"
#include "ttspin/evaluate/guard_digits.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin::detail {
namespace {

template <std::size_t N, int levels>
Words<N> carried(const LevelSums& sums, std::size_t lane) {
  const auto sum = [&](int level) {
    return static_cast<std::int64_t>(sums[level * most_lanes + lane]);
  };
  // Each level passes what exceeds a limb to the one before, and its own limb takes its place.
  constexpr std::int64_t limb_mask = (1 << short_limb_bits) - 1;
  Words<N> total{};
  std::int64_t carry = sum(levels - 1);
#pragma GCC unroll 10
  for (int level = levels - 2; level >= 0; --level) {
    carry = (carry >> short_limb_bits) + sum(level);
    const Words<N> part = Words<N>::of(level == 0 ? carry : carry & limb_mask,
                                       short_limb_bits * (levels - 2 - level));
#pragma GCC unroll 4
    for (std::size_t i = 0; i < N; ++i) total[i] |= part[i];
  }
  return total;
}

/// w and its powers. The five roundings of w are within 2^4 units.
template <std::size_t N>
std::array<Estimate<N>, highest_leading_power + 1> powers_of(const LocalNumber<N>& w) {
  std::array<Estimate<N>, highest_leading_power + 1> powers{};
  if (w.is_zero()) return powers;
  powers[1] = {w.significand(), w.exponent(), power_of_two(4 - Words<N>::bits)};
  for (std::size_t p = 2; p < powers.size(); ++p) powers[p] = powers[p / 2] * powers[p - p / 2];
  return powers;
}

template <std::size_t tier, bool is_series>
[[gnu::flatten]] std::uint64_t round_members(const WidePiece& piece,
                                             WideArgument<tiers[tier].words>& argument,
                                             BinaryFormat format, std::uint64_t open,
                                             std::span<Unpacked> members) {
  constexpr std::size_t words = tiers[tier].words;
  constexpr int levels = tiers[tier].levels + (is_series ? 1 : 0);
  BasisLimbs basis;
  long unit = 2 - 2L * short_limb_bits - short_limb_bits * (levels - 2L);
  std::array<Estimate<words>, highest_leading_power + 1> powers;
  if constexpr (is_series) {
    unit += argument.template series<levels>(piece.basis_rows(levels), piece.logs, basis);
    powers = powers_of(argument.variable());
  } else {
    argument.template chebyshev<levels>(piece.basis_rows(levels), basis);
  }
  alignas(64) LevelSums sums;
  sum_levels(piece, open, levels, basis, sums);

  const RoundingTest<words> round(format);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::uint64_t bit = std::uint64_t{1} << i;
    if ((open & bit) == 0) continue;
    const WideMember& member = piece.members[i];
    if (is_series && member.power > 0 && argument.variable().is_zero()) {
      members[i] = {};
      open &= ~bit;
      continue;
    }
    const Words<words> total = carried<words, levels>(sums, i);
    Estimate<words> estimate{total.rough_magnitude(), member.exponent + unit + Words<words>::bits,
                             (member.errors[tier] + 1.0) * power_of_two(-Words<words>::bits)};
    estimate.normalise();
    if (is_series && member.power > 0) estimate = estimate * powers[member.power];
    if (round(estimate, total.is_negative(), members[i])) open &= ~bit;
  }
  return open;
}

template <std::size_t tier>
std::uint64_t run_tier(Family family, const ExactInput& input, BinaryFormat format,
                       std::uint64_t open, std::span<Unpacked> members) {
  WideArgument<tiers[tier].words> argument(input);
  const WidePiece& piece = wide_tables[static_cast<std::size_t>(family)][argument.piece()];
  return (piece.logs > 0 ? round_members<tier, true>
                         : round_members<tier, false>)(piece, argument, format, open, members);
}

Kinematics<Ball> kinematics_of(const ExactInput& input) {
  using K = Kinematics<Ball>;
  const WorkingPrecision scope(2 * widest_table_bits);
  const Ball first = exact_ball(input.first);
  if (input.origin == K::Origin::energy) return K::from_energy(first, exact_ball(input.mass));
  return input.origin == K::Origin::xi ? K::from_xi(first) : K::from_velocity(first);
}

}  // namespace

std::uint64_t wide_kernel(std::size_t tier, Family family, const ExactInput& input,
                          BinaryFormat format, std::uint64_t open, std::span<Unpacked> members) {
  static constexpr std::array runs = {run_tier<0>, run_tier<1>, run_tier<2>};
  static_assert(runs.size() == tiers.size());
  const WideExponentRange range;
  return runs.at(tier)(family, input, format, open, members);
}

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
