#include "ttspin/evaluate/double_tables.hpp"

#include <algorithm>

#include "evaluate/double_kernel.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

namespace ttspin {
namespace detail {
namespace {

[[gnu::noinline]] void decide_wider(Family family, const Kinematics<double>& k,
                                    DoubleLanes& lanes) {
  std::array<Unpacked, most_lanes> members;
  const std::span used(members.data(), family_size(family));
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): a double always fits
  wide_table_values(family, *exact_input(k), format_of<double>, used);
  for (std::size_t i = 0; i < used.size(); ++i) pack(used[i], false, lanes[i]);
}

}  // namespace

void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members) {
  alignas(64) DoubleLanes lanes;
  if (!double_kernel(family, k, lanes)) decide_wider(family, k, lanes);
  std::copy_n(lanes.begin(), members.size(), members.begin());
}

}  // namespace detail

Coefficients<double> nlo_coefficients(const Kinematics<double>& k) {
  Coefficients<double> all;
  if (detail::double_kernel(k, all)) return all;
  detail::DoubleLanes lanes;
  detail::decide_wider(detail::Family::nlo, k, lanes);
  all = detail::spread_distinct<double>(lanes);
  return all;
}

}  // namespace ttspin
