// The last resort of correct rounding.
#include <algorithm>

#include "evaluate/tables.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/evaluate/guard_digits.hpp"
#include "ttspin/numeric/interrupt.hpp"
#include "ttspin/numeric/nearest.hpp"

namespace ttspin::detail {
namespace {

/// Below w = 2^-this the closed forms would cancel thousands of bits, and the series take over.
constexpr int far_out_bits = 256;
/// A leading term can be an exact tie, which only the next term breaks. This reaches that for every
/// v and xi of quad; beyond it the midpoint decides.
constexpr long most_bits = 1 << 16;

std::vector<Ball> series_values(Family family, const Kinematics<Ball>& k, bool at_threshold) {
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

std::vector<Ball> values_to(long bits, Family family, const Kinematics<Ball>& k) {
  const long smallness = -std::min(k.v().binary_exponent(), k.sqrt_xi().binary_exponent());
  const bool is_far_out = !k.is_at_threshold() && smallness > far_out_bits;
  const WorkingPrecision scope(bits + (is_far_out ? far_out_bits : cancelled_bits(k)));
  return is_far_out ? series_values(family, k.as<Ball>(), certainly_less(k.v(), k.sqrt_xi()))
                    : enclosed_values(family, k.as<Ball>());
}

}  // namespace

std::vector<Ball> rounded_by_balls(Family family, const Kinematics<Ball>& k, BinaryFormat format) {
  for (long bits = format.bits + limb_bits;; bits *= 2) {
    std::vector<Ball> values = values_to(bits, family, k);
    bool is_decided = true;
    for (Ball& value : values) is_decided = round_to(format, value) && is_decided;
    if (is_decided || bits > most_bits) return values;
    poll_interrupt();
  }
}

}  // namespace ttspin::detail
