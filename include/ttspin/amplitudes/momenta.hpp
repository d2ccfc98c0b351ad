// Whether momenta are on shell and balanced, as far as their digits go.
#pragma once

#include <array>
#include <span>

#include "ttspin/amplitudes/four_vector.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin {

inline constexpr std::size_t most_particles = 5;

namespace detail {

void require_count(std::size_t given, std::size_t needed);

/// How far each printed component may be from the number that was printed. Programs drop trailing
/// zeros, so the longest number shows the format.
std::vector<double> printing_errors(std::span<const Decimal> components);

/// The components are (E, x, y, z) of each particle in turn.
/// `noise` is the share of the total energy that arithmetic may have lost.
void require_physical(std::span<const Decimal> components, double mass, Fermion fermion,
                      double noise = 0);
void require_physical(std::span<const double> components, double mass, Fermion fermion,
                      double noise);

template <Number T>
double roughly(const T& x) {
  if constexpr (std::floating_point<T>) {
    return static_cast<double>(x);
  } else {
    return convert<double>(x);
  }
}

}  // namespace detail

/// Throws std::domain_error, with the particle and the mass that its momentum implies, unless the
/// momenta hold to 1e-12 of the total energy, or to the digits of their shortest decimals, or to
/// single precision if each component is a float.
template <Number T>
void require_physical(std::span<const FourVector<T>> momenta, const T& mass, Fermion fermion) {
  if (momenta.size() != most_particles) detail::require_count(momenta.size(), most_particles - 1);
  std::array<double, 4 * most_particles> components{};
  std::size_t count = 0;
  for (const auto& [e, x, y, z] : momenta) {
    for (const T* component : {&e, &x, &y, &z}) components[count++] = detail::roughly(*component);
  }
  double noise = 0;
  if constexpr (Real<T>) noise = 16 * detail::roughly(epsilon<T>());
  detail::require_physical(std::span(components).first(count), detail::roughly(mass), fermion,
                           noise);
}

}  // namespace ttspin
