#include <deque>
#include <mutex>

#include "ttspin/amplitudes/emission_integral.hpp"
#include "ttspin/amplitudes/resolved.hpp"
#include "ttspin/numeric/wide_types.hpp"

namespace ttspin::detail {
namespace {

constexpr int most_digits = 32;

template <Real T>
T largest_size(const Coefficients<T>& a, const Coefficients<T>& b = {}) {
  T largest(0);
  for (std::size_t i = 0; i < coefficient_count; ++i)
    largest = larger(largest, T(abs(a[i] - b[i])));
  return largest;
}

template <Real T>
GluonIntegrals integrate_in(const Kinematics<Ball>& exact, const Ball& exact_low,
                            const Ball& exact_high, long bits) {
  const Kinematics<T> k = exact.as<T>();
  require_integrable(k);
  const T low = from_ball<T>(exact_low);
  const T high = smaller(from_ball<T>(exact_high), k.v_squared());
  if (!(low < high))
    throw EmptyWindow("min_gluon_energy: the window is too narrow for this precision");
  const int digits = std::min(most_digits, static_cast<int>((bits - 5) * 3 / 10));
  const T goal = from_decimal<T>(Decimal(false, "1", -digits));
  // The ends of a narrow window have been rounded too.
  const T unit = 8 * epsilon<T>() + ldexp(T(4), static_cast<int>(-bits)) * high / (high - low);

  const EmissionIntegral<T> integral(k, low, high);
  const std::array orders = gauss_orders(digits);
  auto sum = integral.sum(orders[0], true);
  GluonIntegrals result;
  for (const int order : std::span(orders).subspan(1)) {
    const auto before = std::exchange(sum, integral.sum(order, true));
    const T size = largest_size(sum.terms.coefficients) + integral.two_body_size();
    // Rounding errors that differ from point to point show in the change. These would not.
    const T rounding = unit * size + epsilon<T>() * k.v() * sum.rounded_size;
    const T change = largest_size(sum.terms.coefficients, before.terms.coefficients);
    const T own_change = largest_size(sum.own_axis, before.own_axis);
    result.first_order_error = to_ball(T(2 * change + rounding));
    result.own_axis_error = to_ball(T(2 * own_change + rounding));
    if (larger(change, own_change) <= 4 * (goal * size + rounding)) break;
  }
  if (!isfinite(result.first_order_error + result.own_axis_error))
    reject("xi", k.xi(), "the integral over the gluon has no finite value in this precision");
  std::ranges::transform(sum.terms.coefficients, result.first_order.begin(), to_ball<T>);
  std::ranges::transform(sum.own_axis, result.own_axis.begin(), to_ball<T>);
  return result;
}

/// In the narrowest type that keeps the bits. Towards both ends the amplitudes lose some.
GluonIntegrals integrate(const Kinematics<Ball>& k, const Ball& low, const Ball& high, long bits) {
  const Ball& cut = certainly_equal(low, 0) ? high : low;
  if (certainly_less(cut, Ball(Decimal("1e-60"))))
    reject("2 gluon_energy / sqrt_s", cut, "a cut must be at least 1e-60 of the beam's energy");
  const long far_out = -std::min(k.v().binary_exponent(), k.sqrt_xi().binary_exponent());
  const auto suits = [&](long precision) {
    return precision >= bits + std::max(far_out - 4, 0L) && precision > 4 * (far_out + 2);
  };
  if (suits(precision_bits<double>)) return integrate_in<double>(k, low, high, bits);
  if (suits(precision_bits<long double>)) return integrate_in<long double>(k, low, high, bits);
  if (suits(precision_bits<quad>)) return integrate_in<quad>(k, low, high, bits);
  return integrate_in<mp50>(k, low, high, std::min(bits, precision_bits<mp50>));
}

}  // namespace

std::shared_ptr<const GluonIntegrals> gluon_integrals(const Kinematics<Ball>& k, const Ball& low,
                                                      const Ball& high, long bits) {
  using Key = std::array<Ball, 5>;
  constexpr std::size_t capacity = 1024;
  static std::mutex mutex;
  static std::deque<std::pair<Key, std::shared_ptr<const GluonIntegrals>>> recent;
  const WorkingPrecision scope(4 * bits);
  const Key key = {midpoint(k.v()), midpoint(k.xi()), midpoint(low), midpoint(high), bits};
  const auto are_equal = [](const Ball& a, const Ball& b) { return certainly_equal(a, b); };
  std::unique_lock lock(mutex);
  for (const auto& [known, integrals] : recent) {
    if (std::ranges::equal(known, key, are_equal)) return integrals;
  }
  lock.unlock();
  auto found = std::make_shared<const GluonIntegrals>(integrate(k, low, high, bits));
  lock.lock();
  if (recent.size() == capacity) recent.pop_back();
  return recent.emplace_front(key, std::move(found)).second;
}

}  // namespace ttspin::detail
