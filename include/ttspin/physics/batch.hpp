// Many points in one call (docs/batches.md). Each result has the bits of the single call, and a bad
// point throws BadPoint. Nothing is shared, so threads may work on spans of their own.
#pragma once

#include "ttspin/numeric/bad_point.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin {
namespace detail {

/// At `angles` if they are given, and otherwise at `cos_theta`. It calls `single` for each point
/// that the SIMD lanes leave open.
void energies_in_lanes(const Setup<double>& setup, std::span<const double> sqrt_s,
                       std::span<const double> cos_theta, const Angles<double>* angles,
                       std::span<Observables<double>> results,
                       const std::function<void(std::size_t)>& single);

template <Number T>
void observables_at(Setup<T> setup, std::span<const T> sqrt_s, std::span<const T> cos_theta,
                    const Angles<T>* angles, std::span<Observables<T>> results) {
  require_same_size(sqrt_s.size(), results.size());
  const auto single = [&](std::size_t i) {
    setup.sqrt_s = sqrt_s[i];
    const Production<T> production(setup);
    results[i] = angles ? production.observables(*angles) : production.at(cos_theta[i]);
  };
  if constexpr (std::same_as<T, double>) {
    energies_in_lanes(setup, sqrt_s, cos_theta, angles, results, single);
  } else {
    run_points(results.size(), single);
  }
}

}  // namespace detail

/// Many angles at one energy.
void observables_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                           std::span<Observables<double>> results);

template <Number T>
requires(!std::same_as<T, double>) void observables_at_angles(
    const Production<T>& production, detail::SpanOf<const T> cos_theta,
    detail::SpanOf<Observables<T>> results) {
  detail::require_same_size(cos_theta.size(), results.size());
  detail::run_points(results.size(),
                     [&](std::size_t i) { results[i] = production.at(cos_theta[i]); });
}

/// Many energies; setup.sqrt_s is ignored.
template <Number T>
void observables_at_energies(Setup<T> setup, detail::SpanOf<const T> sqrt_s,
                             const Angles<T>& angles, detail::SpanOf<Observables<T>> results) {
  detail::observables_at<T>(std::move(setup), sqrt_s, {}, &angles, results);
}

/// Each point has its own energy and its own angle; setup.sqrt_s is ignored.
template <Number T>
void observables_at_points(Setup<T> setup, detail::SpanOf<const T> sqrt_s,
                           detail::SpanOf<const T> cos_theta,
                           detail::SpanOf<Observables<T>> results) {
  if (sqrt_s.size() != cos_theta.size()) {
    throw std::domain_error(std::to_string(sqrt_s.size()) + " energies but " +
                            std::to_string(cos_theta.size()) + " angles");
  }
  detail::observables_at<T>(std::move(setup), sqrt_s, cos_theta, nullptr, results);
}

/// The O(alpha_s) coefficients at many points. Name the type: nlo_coefficients<double>(k, c).
template <Number T>
void nlo_coefficients(detail::SpanOf<const Kinematics<T>> points,
                      detail::SpanOf<Coefficients<T>> results) {
  detail::require_same_size(points.size(), results.size());
  if constexpr (std::same_as<T, double>) {
    detail::many_coefficients(points, results);
  } else {
    detail::run_points(results.size(),
                       [&](std::size_t i) { results[i] = nlo_coefficients(points[i]); });
  }
}

}  // namespace ttspin
