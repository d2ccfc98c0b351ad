#include "ttspin/evaluate/double_tables.hpp"

#include <algorithm>

#include "evaluate/double_kernel.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

namespace ttspin {
namespace detail {

void decide_wider(Family family, const Kinematics<double>& k, DoubleLanes& members) {
  std::array<Unpacked, most_lanes> decided;
  const std::span used(decided.data(), family_size(family));
  std::uint64_t open = 0;
  for (std::size_t i = 0; i < used.size(); ++i) open |= std::uint64_t{std::isnan(members[i])} << i;
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): a double always fits
  wide_table_values(family, *exact_input(k), format_of<double>, used, open);
  for (; open != 0; open &= open - 1)
    pack(used[std::countr_zero(open)], false, members[std::countr_zero(open)]);
  std::fill(members.begin() + std::ssize(used), members.end(), 0);
}

void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members) {
  alignas(64) DoubleLanes lanes;
  if (!double_kernel(family, k, lanes)) decide_wider(family, k, lanes);
  std::copy_n(lanes.begin(), members.size(), members.begin());
}

}  // namespace detail

Coefficients<double> nlo_coefficients(const Kinematics<double>& k) {
  Coefficients<double> all;
  detail::all_coefficients(k, all);
  return all;
}

}  // namespace ttspin
