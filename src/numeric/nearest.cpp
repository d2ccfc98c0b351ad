#include "ttspin/numeric/nearest.hpp"

#include "numeric/flint.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {

bool round_to(BinaryFormat format, Ball& x) {
  if (!isfinite(x)) return false;
  const long unit = std::max(x.binary_exponent(), format.min_exponent) - format.bits;
  const Ball scaled = ldexp(x, -unit);
  const WorkingPrecision scope(arb_bits(raw(scaled)) + 2 * format.bits);
  Ball nearest = midpoint(midpoint(scaled) + Ball(1) / 2);
  arf_floor(arb_midref(raw(nearest)), arb_midref(raw(nearest)));
  const bool is_tie = certainly_equal(2 * (nearest - scaled), 1);
  if (is_tie && arf_is_int_2exp_si(arb_midref(raw(nearest)), 1) == 0) nearest -= 1;
  x = ldexp(nearest, unit);
  // The second test allows for the finer spacing under a power of two.
  return is_tie ||
         (certainly_less(2 * abs(scaled - nearest), 1) && certainly_less(4 * scaled.radius(), 1));
}

bool round_result(BinaryFormat format, Ball& x, const Ball& scale) {
  if (!isfinite(x)) return x.is_undefined();
  const long negligible_bits = 80 + std::max(0L, format.bits - precision_bits<double>);
  if (!x.contains_zero() || !certainly_less(ldexp(x.radius(), negligible_bits + 1), abs(scale)))
    return round_to(format, x);
  x = 0;
  return true;
}

bool round_results(BinaryFormat format, std::vector<Ball>& values, const ScaleOf& scale_of) {
  const std::vector<Ball> given = values;
  bool is_decided = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::optional<std::size_t> place = scale_of ? scale_of(i) : std::nullopt;
    if (round_result(format, values[i], place ? given.at(*place) : Ball(1))) continue;
    values[i] = Ball::unknown();
    is_decided = false;
  }
  return is_decided;
}

std::vector<Ball> nearest_values(BinaryFormat format, long expected_loss,
                                 const std::function<std::vector<Ball>()>& enclose,
                                 const ScaleOf& scale_of) {
  constexpr long most_bits = 1L << 14;
  for (long bits = format.bits + limb_bits;; bits *= 2) {
    const WorkingPrecision scope(bits + expected_loss);
    std::vector<Ball> values = enclose();
    if (round_results(format, values, scale_of) || bits > most_bits) return values;
    poll_interrupt();
  }
}

}  // namespace ttspin::detail
