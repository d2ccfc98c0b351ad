#pragma once

#include <boost/math/quadrature/tanh_sinh.hpp>
#include <functional>
#include <vector>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

template <Real T>
struct Node {
  T position;
  T weight;
};

/// Arb's Gauss-Legendre rule on [0, 1].
template <Real T>
std::vector<Node<T>> gauss_nodes(int count) {
  const WorkingPrecision scope(precision_bits<T> + guard_bits);
  std::vector<Node<T>> nodes;
  for (const auto& [node, weight] : gauss_legendre_rule(count))
    nodes.push_back({from_ball<T>((1 - node) / 2), from_ball<T>(weight / 2)});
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
