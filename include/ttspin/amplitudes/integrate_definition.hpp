#pragma once

#include "ttspin/amplitudes/emission_integral.hpp"
#include "ttspin/amplitudes/integrate.hpp"

namespace ttspin {

template <Real T>
IntegratedCoefficients<T> integrate_coefficients(const Kinematics<T>& k, int digits) {
  detail::require_integrable(k);
  // Covers the growth of rounding errors through sums of thousands of terms; tests hold it to that.
  constexpr int rounding_allowance = 256;
  const T goal = from_decimal<T>(Decimal(false, "1", -digits));
  const detail::EmissionIntegral<T> integral(k, T(0), k.v_squared());
  IntegratedCoefficients<T> result{{}, {}, integral.universal_factor(), T(0)};
  bool is_first = true;
  for (const int order : detail::gauss_orders(std::min(digits, detail::Limits<T>::digits10))) {
    const auto sum = integral.sum(order, false);
    const auto& [values, largest_omitted] = sum.terms;
    const T rounding =
        rounding_allowance * epsilon<T>() * (sum.rounded_size + integral.two_body_size());
    bool settled = !std::exchange(is_first, false);
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      const T change = abs(values[i] - result.values[i]);
      result.errors[i] = change + rounding;
      settled = settled && (result.errors[i] <= goal * abs(values[i]) || change <= rounding);
    }
    result.values = values;
    result.largest_omitted = largest_omitted;
    if (settled) break;
  }
  return result;
}

}  // namespace ttspin
