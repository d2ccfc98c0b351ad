// nlo = Born x (soft integral) + Born x loop + integral of (emission - Born x eikonal).
#pragma once

#include <boost/math/special_functions/expm1.hpp>

#include "ttspin/amplitudes/integrate.hpp"
#include "ttspin/amplitudes/quadrature.hpp"
#include "ttspin/amplitudes/squared.hpp"
#include "ttspin/formulas/loop.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {
namespace detail {

/// The eikonal factor integrated over the whole Dalitz region, for a gluon as heavy as the quark
/// in the logarithm (pole = 0 in loop_form_factors). With x = y + z and eta = (y - z) / x it is
/// 8 (v^2 - eta^2) / (1 - eta^2)^2 d eta dx / x, and x runs from the gluon's threshold,
/// sqrt(xi) v / sqrt(v^2 - eta^2), to (v^2 - eta^2) / (1 - eta^2).
template <Real T>
T soft_integral(const Kinematics<T>& k) {
  const auto integrand = [&](const T& eta, const T& below_v) -> T {
    const T gap = below_v * (k.v() + eta);
    if (gap == 0) return T(0);
    const T one_minus_eta_squared = gap + k.xi();
    const T energy_ratio = gap / one_minus_eta_squared * sqrt(gap) / (k.v() * k.sqrt_xi());
    return 8 * gap / square(one_minus_eta_squared) * log(energy_ratio);
  };
  return 2 * integrate_to_the_ends<T>(integrand, k.v());
}

/// The real emission with its soft limit subtracted, on one product rule.
template <Real T>
class HardEmission {
 public:
  // The integrand is analytic in the paper's t and in z, but at high energy it has poles just
  // outside: at t = s / 2, z = 0 and z = 1 + s. The variables ln(t - s / 2) and
  // ln(z / (1 + s - z)) move them away.
  HardEmission(const Kinematics<T>& k, int panels) : k_(k), nodes_(gauss_nodes<T>(panels)) {
    const T& s = k.sqrt_xi();
    const T t_minus = s / (1 + k.v());
    const T width = (k.v() + k.one_minus_sqrt_xi()) / (1 + k.v());
    const T pole_distance = t_minus * k.one_minus_v() / 2;
    const T range = log1p(T(width / pole_distance));
    for (const auto& [position, weight] : nodes_) {
      const T above_start = pole_distance * boost::math::expm1(T(range * position));
      const T t = t_minus + above_start;
      const T y = above_start * (2 * k.v() - s * above_start) / (2 * t);
      const T momentum = s * (width - above_start) * (1 + t) / (2 * t);
      add_line(y, momentum, weight * range * (above_start + pole_distance) * momentum / t);
    }
    add_two_body<T>(tensor, k, -eikonal_, {}, {});
  }

  HadronTensor<T> tensor;
  /// The size of what is rounded: each amplitude comes from terms of the order 1 / y and 1 / z.
  T rounded_size{};

 private:
  void add_line(const T& y, const T& momentum, const T& line_weight) {
    poll_interrupt();
    const T& xi = k_.xi();
    const T pole = 1 + k_.sqrt_xi();
    const T larger_root = 2 * (1 - y + momentum) - xi;
    const T z_minus = y * xi / larger_root;
    const T z_plus = y * larger_root / (4 * y + xi);
    const T first_odds = z_minus / (pole - z_minus);
    const T range = log(T(z_plus / (pole - z_plus) / first_odds));
    for (const auto& [position, weight] : nodes_) {
      const T odds = first_odds * exp(T(range * position));
      const T z = pole * odds / (1 + odds);
      add_point(y, z, line_weight * weight * range * z / (1 + odds));
    }
  }

  void add_point(const T& y, const T& z, const T& weight) {
    const ThreeBodyMomenta<T> momenta = three_body_momenta(k_, y, z, T(0));
    for (const FourVector<T>& polarisation : momenta.polarisations) {
      const Currents<T> currents = emission_currents(momenta, polarisation);
      tensor.add(emission_measure * weight, currents, currents);
    }
    const T poles = 1 / y + 1 / z;
    eikonal_ += weight * (4 / (y * z) - k_.xi() * square(poles));
    rounded_size += weight * poles * (k_.sqrt_xi() * poles + 1 / sqrt(T(y * z)));
  }

  const Kinematics<T>& k_;
  std::vector<Node<T>> nodes_;
  T eikonal_{};
};

/// Below these the Dalitz region is too thin for T to place points inside it.
template <Real T>
void require_integrable(const Kinematics<T>& k) {
  const T limit = sqrt(sqrt(epsilon<T>()));
  const std::string cause = "integration in this precision needs at least " +
                            rounded_midpoint(to_ball(T(2 * limit)), 1).text();
  if (k.v() < limit) reject("v", k.v(), cause);
  if (k.sqrt_xi() < limit) reject("sqrt(xi)", k.sqrt_xi(), cause);
}

}  // namespace detail

template <Real T>
IntegratedCoefficients<T> integrate_coefficients(const Kinematics<T>& k, int digits) {
  detail::require_integrable(k);
  // Covers the growth of rounding errors through sums of thousands of terms; tests hold it to that.
  constexpr int rounding_allowance = 256;
  const T goal = from_decimal<T>(Decimal(false, "1", -digits));
  const auto [re_a, re_b, im_b] = loop_form_factors(k);
  const T soft = detail::soft_integral(k);

  IntegratedCoefficients<T> result{{}, {}, soft + 2 * re_a, T(0)};
  for (const int panels : {1, 2, 3, 4, 6, 8}) {
    detail::HardEmission<T> hard(k, panels);
    detail::add_two_body<T>(hard.tensor, k, soft, {re_a, T(0)}, {re_b, im_b});
    const auto [values, largest_omitted] = detail::decompose(hard.tensor);
    const T rounding =
        rounding_allowance * epsilon<T>() * (hard.rounded_size + abs(soft) + abs(re_a));
    bool settled = panels > 1;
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
