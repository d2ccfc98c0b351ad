#include "ttspin/evaluate/proven.hpp"

#include <algorithm>
#include <stdexcept>

#include "ttspin/numeric/convert.hpp"

namespace ttspin {
namespace {

using Status = ProvenValue::Status;

/// A power of ten that is at least |x|.
Decimal power_of_ten_above(const Ball& x) {
  return {false, "1", rounded_midpoint(x.magnitude_bound(), 1).exponent() + 1};
}

/// The strongest statement about x.
ProvenValue judge(const Ball& x, int digits) {
  if (!isfinite(x)) return {x.is_undefined() ? Status::undefined : Status::unable, {}, {}};
  if (certainly_equal(x, 0)) return {Status::zero, {}, {}};
  if (auto rounded = common_rounding(x, digits)) return {Status::rounded, *rounded, {}};
  if (x.contains_zero()) return {Status::near_zero, {}, power_of_ten_above(x)};

  const auto halfway = common_rounding(x, digits + 1);
  if (halfway && halfway->digits().back() == '5') {
    // Show the neighbour with an even last digit, as for a tie that is known to be exact.
    const Ball tenth_of_step(Decimal(false, "1", halfway->exponent() - digits));
    Decimal even = rounded_midpoint(Ball(*halfway) - tenth_of_step, digits);
    if ((even.digits().back() - '0') % 2 != 0) {
      even = rounded_midpoint(Ball(*halfway) + tenth_of_step, digits);
    }
    return {Status::tie, even, power_of_ten_above(x - Ball(*halfway))};
  }
  const long sure = std::clamp<long>(x.accurate_bits() * 3 / 10 - 1, 1, digits);
  const Decimal value = rounded_midpoint(x, static_cast<int>(sure));
  return {Status::bounded, value, power_of_ten_above(x - Ball(value))};
}

bool is_final(const ProvenValue& value) {
  return value.is_certain() || value.status == Status::undefined;
}

}  // namespace

std::string ProvenValue::text() const {
  return status == Status::undefined || status == Status::unable ? "nan" : value.text();
}

std::string ProvenValue::remark() const {
  switch (status) {
    case Status::near_zero:
      return "not proven to be 0, only that its size is at most " + bound.text();
    case Status::tie:
      return "the last digit is a tie: the value is within " + bound.text() +
             " of halfway between two roundings";
    case Status::bounded:
      return "not all digits could be proven, only that the error is at most " + bound.text();
    case Status::undefined:
      return "has no finite value here";
    case Status::unable:
      return "unable to find it, or to tell whether it exists, within the limits on precision and "
             "work";
    default:
      return "";
  }
}

std::vector<ProvenValue> prove(int digits, long expected_loss,
                               const std::function<std::vector<Ball>()>& enclose) {
  if (digits < 1 || digits > max_proven_digits) {
    throw std::domain_error("digits = " + std::to_string(digits) + ": must be from 1 to " +
                            std::to_string(max_proven_digits));
  }
  // The margin suits a root of a ball around zero, which keeps half of the bits.
  constexpr long margin = 256;
  // A true zero or tie never settles, so that what has a bound is pursued only while it is cheap.
  constexpr long cheap_bits = 2048;
  constexpr long utmost_bits = 1L << 14;
  const long first =
      detail::bits_for_digits(digits) + detail::limb_bits + std::max(expected_loss, 0L);

  std::vector<Ball> tightest;
  std::vector<ProvenValue> values;
  long enough_bits = std::max(cheap_bits, 2 * first);
  for (long bits = first;; bits = 2 * bits + margin) {
    const WorkingPrecision scope(bits);
    const std::vector<Ball> balls = enclose();
    values.resize(balls.size(), {Status::unable, {}, {}});
    tightest.resize(balls.size(), Ball::unknown());
    for (std::size_t i = 0; i < balls.size(); ++i) {
      if (is_final(values[i])) continue;
      if (!isfinite(tightest[i])) {
        // Nothing was known so far, so the search for its digits starts only now.
        const bool is_lost = !isfinite(balls[i]) && !balls[i].is_undefined();
        enough_bits =
            std::max(enough_bits, is_lost ? utmost_bits : 2 * std::min(bits, utmost_bits));
      } else if (!certainly_less(balls[i].radius(), tightest[i].radius())) {
        continue;  // A quadrature with limited work can do worse at a higher precision.
      }
      tightest[i] = balls[i];
      values[i] = judge(balls[i], digits);
    }
    if (bits >= enough_bits || std::ranges::all_of(values, is_final)) return values;
  }
}

}  // namespace ttspin
