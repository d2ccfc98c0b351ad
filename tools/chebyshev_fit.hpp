// Polynomial fits to functions that are known to any precision.
#pragma once

#include <functional>
#include <vector>

#include "evaluate/table_bounds.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::tools {

using detail::Balls;
using detail::Fit;

/// Interpolates several functions at the Chebyshev nodes of centre +- half_width. The rest is an
/// estimate, which keeps the build short: the terms fall by a factor of eight or more, and it takes
/// twice the last two. `ttspin verify --tables` proves the bounds that are built on it.
inline std::vector<Fit> chebyshev_fits(const std::function<Balls(const Ball&)>& functions,
                                       const Ball& centre, const Ball& half_width, int nodes) {
  std::vector<Balls> samples;
  std::vector<Balls> cosines(nodes);
  for (int n = 0; n < nodes; ++n) {
    const Ball node = cos(Ball::pi() * (2 * n + 1) / (2 * nodes));
    const Balls values = functions(centre + half_width * node);
    samples.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) samples[i].push_back(values[i]);
    for (int k = 0; k < nodes; ++k)
      cosines[k].push_back(k < 2 ? (k == 0 ? 1 : node)
                                 : 2 * node * cosines[k - 1][n] - cosines[k - 2][n]);
  }
  std::vector<Fit> fits;
  for (const Balls& values : samples) {
    Fit& fit = fits.emplace_back();
    for (int k = 0; k < nodes; ++k)
      fit.terms.push_back(detail::dot(values, cosines[k]) * (k == 0 ? 1 : 2) / nodes);
    fit.rest = 2 * fit.beyond(nodes - 2);
  }
  return fits;
}

/// At least |x|, also after its rounding to a float.
inline double upper_bound(const Ball& x) {
  const double bound = from_ball<double>(x.magnitude_bound()) * (1 + 0x1p-10);
  if (!std::isfinite(bound)) throw std::runtime_error("an error bound is not finite");
  return bound;
}

/// The multiple of 2^exponent that is nearest to x, for a quotient below 2^53.
inline double on_grid(const Ball& x, long exponent) {
  return std::ldexp(std::nearbyint(from_ball<double>(ldexp(x, -exponent))),
                    static_cast<int>(exponent));
}

}  // namespace ttspin::tools
