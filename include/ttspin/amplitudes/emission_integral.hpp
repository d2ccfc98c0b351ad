// The first-order terms with the gluon's x = y + z in a window. From x = 0 they are
//     Born x (soft integral) + Born x loop + integral of (emission - Born x eikonal),
// and otherwise the integral of the emission alone.
#pragma once

#include "ttspin/amplitudes/dalitz_rule.hpp"
#include "ttspin/amplitudes/squared.hpp"
#include "ttspin/formulas/loop.hpp"

namespace ttspin::detail {

/// The eikonal factor integrated up to x = high, for a gluon as heavy as the quark in the logarithm
/// (pole = 0 in loop_form_factors). With eta = (y - z) / x it is 8 (v^2 - eta^2) / (1 - eta^2)^2
/// d eta dx / x, and x runs from the gluon's threshold, sqrt(xi) v / sqrt(v^2 - eta^2), to the
/// smaller of `high` and (v^2 - eta^2) / (1 - eta^2).
template <Real T>
T soft_integral(const Kinematics<T>& k, const T& high) {
  const T crossing = portable::sqrt(T((k.v_squared() - high) / (k.v_squared() - high + k.xi())));
  const T beyond = high * k.xi() / ((k.v_squared() - high + k.xi()) * (k.v() + crossing));
  const auto integrand = [&](const T& eta, const T& below_v) -> T {
    const T gap = below_v * (k.v() + eta);
    if (gap == 0) return T(0);
    const T one_minus_eta_squared = gap + k.xi();
    const T energy_ratio =
        smaller(high, T(gap / one_minus_eta_squared)) * portable::sqrt(gap) / (k.v() * k.sqrt_xi());
    return 16 * gap / square(one_minus_eta_squared) * portable::log(energy_ratio);
  };
  T outer = integrate_to_the_ends<T>(
      [&](const T& past, const T& left) { return integrand(crossing + past, left); }, beyond);
  if (crossing == 0) return outer;
  return outer +
         integrate_to_the_ends<T>(
             [&](const T& eta, const T& left) { return integrand(eta, beyond + left); }, crossing);
}

/// The currents with the antiquark's "up" against its own momentum, in place of along l.
template <Real T>
Currents<T> along_antiquark(Currents<T> currents, const FourVector<T>& p) {
  const T length = portable::sqrt(T(square(p.x) + square(p.z)));
  const T larger_part = portable::sqrt(T((length + abs(p.z)) / (2 * length)));
  const T smaller_part = -p.x / (2 * length * larger_part);
  // Of half the angle.
  const T& cosine = p.z < 0 ? larger_part : smaller_part;
  const T& sine = p.z < 0 ? smaller_part : larger_part;
  for (std::size_t up = 0; up < currents.size(); up += 2) {
    const Complex<T> turned = cosine * currents[up] + sine * currents[up + 1];
    currents[up + 1] = cosine * currents[up + 1] - sine * currents[up];
    currents[up] = turned;
  }
  return currents;
}

template <Real T>
class EmissionIntegral {
 public:
  struct Sum {
    Decomposition<T> terms;
    /// What the entries 0l and ll gain if the antiquark's spin is taken along its own momentum.
    Coefficients<T> own_axis{};
    /// The size of what is rounded: each amplitude comes from terms of the order 1 / y and 1 / z.
    T rounded_size{};
  };

  EmissionIntegral(const Kinematics<T>& k, const T& low, const T& high)
      : k_(k), rule_(k, low, high), has_two_body_(low == 0), high_(high) {}

  /// The soft and virtual factor that multiplies the Born terms.
  [[nodiscard]] T universal_factor() const { return soft_ + 2 * loop_.re_a; }
  [[nodiscard]] T two_body_size() const { return abs(soft_) + abs(loop_.re_a); }

  /// With `order` Gauss points on each panel.
  [[nodiscard]] Sum sum(int order, bool with_own_axis) const {
    Tensors total;
    // Line by line, so that small terms are not added to a large sum.
    rule_.for_each_line(order, [&](const auto& points) {
      Tensors line;
      for (const auto& [larger, smaller, weight] : points) {
        add_point(line, larger, smaller, weight, with_own_axis);
        add_point(line, smaller, larger, weight, with_own_axis);
      }
      if (with_own_axis) line.turned.add(-1, line.plain);
      if (has_two_body_) line.plain.add(-line.eikonal, born_, born_);
      total.plain.add(1, line.plain);
      total.turned.add(1, line.turned);
      total.rounded_size += line.rounded_size;
    });
    if (has_two_body_)
      add_two_body<T>(total.plain, k_, soft_, {loop_.re_a, T(0)}, {loop_.re_b, loop_.im_b});
    Sum result{decompose(total.plain), {}, total.rounded_size};
    if (!with_own_axis) return result;
    const Coefficients<T> turned = decompose(total.turned).coefficients;
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      if (coefficient_names[i].starts_with("0l") || coefficient_names[i].starts_with("ll"))
        result.own_axis[i] = turned[i];
    }
    return result;
  }

 private:
  struct Tensors {
    HadronTensor<T> plain, turned;
    T eikonal{}, rounded_size{};
  };

  void add_point(Tensors& sums, const T& y, const T& z, const T& weight, bool with_own_axis) const {
    const ThreeBodyMomenta<T> momenta = momenta_in_plane(k_, y, z);
    for (const FourVector<T>& polarisation : momenta.polarisations) {
      const Currents<T> currents = emission_currents(momenta, polarisation);
      sums.plain.add(emission_measure * weight, currents, currents);
      if (!with_own_axis) continue;
      const Currents<T> turned = along_antiquark(currents, momenta.antiquark);
      sums.turned.add(emission_measure * weight, turned, turned, diagonal_product_count);
    }
    const T poles = 1 / y + 1 / z;
    const T eikonal = k_.v_squared() < k_.xi()
                          ? T(k_.v_squared() * square(poles) - square(T((y - z) / (y * z))))
                          : T(4 / (y * z) - k_.xi() * square(poles));
    sums.eikonal += weight * eikonal;
    sums.rounded_size += weight * poles * (k_.sqrt_xi() * poles + 1 / portable::sqrt(T(y * z)));
  }

  const Kinematics<T>& k_;
  DalitzRule<T> rule_;
  bool has_two_body_;
  T high_;
  Currents<T> born_ = born_currents(k_);
  FormFactors<T> loop_ = has_two_body_ ? loop_form_factors(k_) : FormFactors<T>{};
  T soft_ = has_two_body_ ? soft_integral(k_, high_) : T(0);
};

/// Below these the Dalitz region is too thin for T to place points inside it.
template <Real T>
void require_integrable(const Kinematics<T>& k) {
  const T limit = portable::sqrt(portable::sqrt(epsilon<T>()));
  const std::string cause = "integration in this precision needs at least " +
                            rounded_midpoint(to_ball(T(2 * limit)), 1).text();
  if (k.v() < limit) reject("v", k.v(), cause);
  if (k.sqrt_xi() < limit) reject("sqrt(xi)", k.sqrt_xi(), cause);
}

/// The numbers of Gauss points to try in turn.
inline std::array<int, 5> gauss_orders(int digits) {
  const int first = std::max(4, static_cast<int>(digits / digits_per_node) + 1);
  return {first, first + 2, first + 6, first + 12, first + 20};
}

}  // namespace ttspin::detail
