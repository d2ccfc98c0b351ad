#pragma once

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <functional>
#include <vector>

#include "ttspin/numeric/scalar.hpp"

namespace ttspin::detail {

template <Real T>
struct Node {
  T position;
  T weight;
};

/// Boost's 30-point Gauss-Legendre rule on equal panels of [0, 1].
template <Real T>
std::vector<Node<T>> gauss_nodes(int panels) {
  using Rule = boost::math::quadrature::gauss<T, 30>;
  std::vector<Node<T>> nodes;
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      for (const int side : {-1, 1}) {
        nodes.push_back({(2 * panel + 1 + side * Rule::abscissa()[i]) / (2 * panels),
                         Rule::weights()[i] / (2 * panels)});
      }
    }
  }
  return nodes;
}

/// An integrand that is given its distance from each end, both to full relative accuracy.
template <Real T>
using EndAwareIntegrand = std::function<T(const T& from_start, const T& to_end)>;

/// The integral over an interval of this width, by the tanh-sinh rule, which does not mind a
/// logarithm at an end.
template <Real T>
T integrate_to_the_ends(const EndAwareIntegrand<T>& f, const T& width) {
  constexpr std::size_t most_refinements = 12;
  static boost::math::quadrature::tanh_sinh<T> rule(most_refinements, square(epsilon<T>()));
  // Boost passes the signed distance to the nearer end of [-1, 1].
  const auto scaled = [&](const T& x, const T& complement) -> T {
    const T near = abs(complement) * width / 2;
    return x < 0 ? f(near, width - near) : f(width - near, near);
  };
  // Each refinement doubles the digits, so a change this small leaves only rounding.
  const T tolerance = sqrt(T(epsilon<T>() * sqrt(epsilon<T>())));
  return rule.integrate(scaled, tolerance) * width / 2;
}

}  // namespace ttspin::detail
