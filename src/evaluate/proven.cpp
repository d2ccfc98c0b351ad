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
  if (!isfinite(x)) return {};
  if (x == 0) return {Status::zero, {}, {}};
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

}  // namespace

std::string ProvenValue::text() const { return status == Status::undefined ? "nan" : value.text(); }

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
  // The second step suits a root of a ball around zero, which keeps half of the bits. The last
  // is taken only where it is cheap.
  constexpr long margin = 256;
  constexpr long cheap_bits = 2048;
  const long first =
      detail::bits_for_digits(digits) + detail::limb_bits + std::max(expected_loss, 0L);
  std::vector<long> steps = {first, 2 * first + margin};
  if (steps.back() < cheap_bits) steps.push_back(2 * steps.back());

  std::vector<Ball> tightest;
  std::vector<ProvenValue> values;
  for (const long bits : steps) {
    const WorkingPrecision scope(bits);
    const std::vector<Ball> balls = enclose();
    values.resize(balls.size());
    tightest.resize(balls.size(), Ball(1) / 0);
    for (std::size_t i = 0; i < balls.size(); ++i) {
      // A quadrature with limited work can do worse at a higher precision.
      const bool is_tighter = !isfinite(tightest[i]) || balls[i].radius() < tightest[i].radius();
      if (values[i].is_certain() || !is_tighter) continue;
      tightest[i] = balls[i];
      values[i] = judge(balls[i], digits);
    }
    if (std::ranges::all_of(values, &ProvenValue::is_certain)) break;
  }
  return values;
}

}  // namespace ttspin
