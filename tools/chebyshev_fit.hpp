// Polynomial fits to functions that are known to any precision.
#pragma once

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <vector>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::tools {

using Balls = std::vector<Ball>;

/// How many leading terms leave a tail of at most scale x 2^-bits. The terms that were computed
/// must reach past that point, or the tail would be unknown.
inline int terms_needed(const Balls& sizes, const Ball& scale, long bits) {
  const Ball allowed = ldexp(scale, -bits);
  Ball tail;
  auto terms = static_cast<int>(sizes.size());
  while (terms > 1 && certainly_less(tail += sizes[terms - 1].magnitude_bound(), allowed)) --terms;
  constexpr int unused_terms = 3;
  if (terms + unused_terms > std::ssize(sizes)) throw std::runtime_error("a fit did not converge");
  return terms;
}

/// Interpolates several functions at the Chebyshev nodes of centre +- half_width.
class ChebyshevFit {
 public:
  ChebyshevFit(const std::function<Balls(const Ball&)>& functions, const Ball& centre,
               const Ball& half_width, int nodes)
      : half_width_(half_width) {
    std::vector<Balls> cosines(nodes);
    for (int n = 0; n < nodes; ++n) {
      const Ball node = cos(Ball::pi() * (2 * n + 1) / (2 * nodes));
      points_.push_back(centre + half_width * node);
      const Balls values = functions(points_.back());
      samples_.resize(values.size());
      for (std::size_t i = 0; i < values.size(); ++i) samples_[i].push_back(values[i]);
      for (int k = 0; k < nodes; ++k) {
        cosines[k].push_back(k < 2 ? (k == 0 ? 1 : node)
                                   : midpoint(2 * node * cosines[k - 1][n] - cosines[k - 2][n]));
      }
    }
    for (const Balls& samples : samples_) {
      Balls& series = series_.emplace_back();
      for (int k = 0; k < nodes; ++k) {
        series.push_back(detail::dot(samples, cosines[k]) * (k == 0 ? 1 : 2) / nodes);
      }
    }
  }

  [[nodiscard]] const Balls& series(std::size_t function) const { return series_[function]; }

  /// Terms for a truncation error of 2^-bits x max(|f|, |df / d ln x| / 2), in every function.
  [[nodiscard]] int terms_for(long bits) const {
    int terms = 2;
    for (std::size_t i = 0; i < series_.size(); ++i) {
      terms = std::max(terms, terms_needed(series_[i], least_scale(samples_[i]), bits));
    }
    return terms;
  }

  /// The first terms of a series, as a polynomial in x - centre.
  [[nodiscard]] Balls monomials(std::size_t function, int terms) const {
    Balls sum(terms);
    Balls previous(terms + 1);
    Balls current(terms + 1);
    current[0] = 1;
    for (int k = 0; k < terms; ++k) {
      for (int i = 0; i <= k; ++i) sum[i] += series_[function][k] * current[i];
      for (int i = 0; i <= k + 1; ++i) {
        previous[i] = (i == 0 ? 0 : current[i - 1] * (k == 0 ? 1 : 2) / half_width_) - previous[i];
      }
      std::swap(previous, current);
    }
    return sum;
  }

 private:
  [[nodiscard]] Ball least_scale(const Balls& f) const {
    Ball least;
    for (std::size_t n = 1; n < f.size(); ++n) {
      const Ball slope = (f[n] - f[n - 1]) / (points_[n] - points_[n - 1]) * points_[n];
      const Ball scale = midpoint(larger(abs(f[n]), abs(slope) / 2));
      least = n == 1 ? scale : smaller(least, scale);
    }
    return least;
  }

  Ball half_width_;
  Balls points_;
  std::vector<Balls> samples_;
  std::vector<Balls> series_;
};

}  // namespace ttspin::tools
