#include "ttspin/evaluate/guard_digits.hpp"

#include <algorithm>

#include "evaluate/tables.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/numeric/interrupt.hpp"
#include "ttspin/numeric/nearest.hpp"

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

/// Below w = 2^-this the closed forms would cancel thousands of bits, and the series take over.
constexpr int far_out_bits = 256;

static std::vector<Ball> series_values(Family family, const Kinematics<Ball>& k) {
  const bool at_threshold = certainly_less(k.v(), k.sqrt_xi());
  const Ball& w = at_threshold ? k.v() : k.sqrt_xi();
  const int order =
      highest_leading_power + 2 + static_cast<int>(WorkingPrecision::bits() / -w.binary_exponent());
  const Ball t = ldexp(w, far_out_bits);
  std::vector<Ball> values;
  for (const LogSeries& series :
       Expansion::at_end(at_threshold, order, -far_out_bits).members(family))
    values.push_back(series.at(t));
  return values;
}

// The last resort of correct rounding.
std::vector<Ball> rounded_by_balls(Family family, const Kinematics<Ball>& k, BinaryFormat format) {
  // A leading term can be an exact tie, which only the next term breaks. This reaches that for
  // every v and xi of quad; beyond it the midpoint decides.
  constexpr long most_bits = 1 << 16;
  const long smallness = -std::min(k.v().binary_exponent(), k.sqrt_xi().binary_exponent());
  const bool is_far_out = !k.is_at_threshold() && smallness > far_out_bits;
  for (long bits = format.bits + limb_bits;; bits *= 2) {
    const WorkingPrecision scope(bits + (is_far_out ? far_out_bits : cancelled_bits(k)));
    std::vector<Ball> values = (is_far_out ? series_values : enclosed_values)(family, k.as<Ball>());
    bool is_decided = true;
    for (Ball& value : values) is_decided = round_to(format, value) && is_decided;
    if (is_decided || bits > most_bits) return values;
    poll_interrupt();
  }
}

}  // namespace detail
}  // namespace ttspin
