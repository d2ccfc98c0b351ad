// Many points in one call. Nothing is shared, so threads may work on spans of their own.
#pragma once

#include <span>
#include <type_traits>

#include "ttspin/physics/production.hpp"

namespace ttspin {
namespace detail {

inline void require_same_size(std::size_t inputs, std::size_t outputs) {
  if (inputs == outputs) return;
  throw std::domain_error(std::to_string(inputs) + " inputs but room for " +
                          std::to_string(outputs) + " results");
}

/// A span whose type is not deduced, so that vectors and arrays convert to it.
template <class Element>
using SpanOf = std::span<std::type_identity_t<Element>>;

}  // namespace detail

/// Many angles at one energy, in SIMD lanes.
void observables_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                           std::span<Observables<double>> results);

template <Number T>
requires(!std::same_as<T, double>) void observables_at_angles(
    const Production<T>& production, detail::SpanOf<const T> cos_theta,
    detail::SpanOf<Observables<T>> results) {
  detail::require_same_size(cos_theta.size(), results.size());
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = production.at(cos_theta[i]);
}

/// Many energies; setup.sqrt_s is ignored.
template <Number T>
void observables_at_energies(Setup<T> setup, detail::SpanOf<const T> sqrt_s,
                             const Angles<T>& angles, detail::SpanOf<Observables<T>> results) {
  detail::require_same_size(sqrt_s.size(), results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    setup.sqrt_s = sqrt_s[i];
    results[i] = Production<T>(setup).observables(angles);
  }
}

/// The O(alpha_s) coefficients at many points. Name the type: nlo_coefficients<double>(k, c).
template <Number T>
void nlo_coefficients(detail::SpanOf<const Kinematics<T>> points,
                      detail::SpanOf<Coefficients<T>> results) {
  detail::require_same_size(points.size(), results.size());
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = nlo_coefficients(points[i]);
}

}  // namespace ttspin
