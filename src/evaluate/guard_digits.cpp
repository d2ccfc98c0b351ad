#include "ttspin/evaluate/guard_digits.hpp"

#include <algorithm>

#include "ttspin/evaluate/expansion.hpp"

namespace ttspin {

template BasisIntegrals<Ball> basis_integrals(const Kinematics<Ball>&);
template Coefficients<Ball> closed_coefficients(const Kinematics<Ball>&);

namespace detail {

long cancelled_bits(const Kinematics<Ball>& k) {
  // At worst 1 / v^4 stands before terms that sum to v^8, and 1 / xi before terms that sum to xi.
  constexpr long per_halving_of_v = 12;
  constexpr long per_halving_of_s = 5;
  if (k.is_at_threshold()) return 0;
  return guard_bits + per_halving_of_v * std::max(0L, -k.v().binary_exponent()) +
         per_halving_of_s * std::max(0L, -k.sqrt_xi().binary_exponent());
}

std::vector<Ball> enclosed_values(Family family, const Kinematics<Ball>& k) {
  if (family == Family::differences && k.is_at_threshold())
    return std::vector<Ball>(difference_count);
  if (family == Family::remainder && k.is_at_threshold()) {
    std::vector<Ball> limits;
    for (const LogSeries& series : Expansion::at_threshold(2).members(family)) {
      limits.push_back(series.coefficient(0, 0));
    }
    return limits;
  }
  return family_members(family, k, closed_coefficients(k));
}

std::vector<Ball> with_guard_digits(long bits, long expected_loss,
                                    const std::function<std::vector<Ball>()>& enclose) {
  constexpr int attempts = 3;
  constexpr long spare_bits = 8;
  std::vector<Ball> values;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    const WorkingPrecision scope((bits + guard_bits + expected_loss) << attempt);
    values = enclose();
    const auto settled = [&](const Ball& x) { return x.accurate_bits() >= bits + spare_bits; };
    if (std::ranges::all_of(values, settled)) break;
  }
  return values;
}

}  // namespace detail
}  // namespace ttspin
