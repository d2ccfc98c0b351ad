// The templates of Production in enclosures.
#pragma once

#include "evaluate/enclosed_tables.hpp"
#include "numeric/enclosure.hpp"
#include "ttspin/physics/production.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

// radiation_strength() as an enclosure, with the running of alpha_s.

template <std::floating_point T>
Setup<Enclosure> enclosed_setup(const Setup<T>& setup) {
  choose_enclosure_kernels();
  return converted(setup, [](T x) { return enclosure_of(x); });
}

/// At the scale of the setup if it has one, and otherwise at `sqrt_s`. It is not finite where
/// alpha_s passes 1.
template <std::size_t points>
Enclosed<points> enclosed_strength(const Setup<Enclosure>& setup, const Enclosed<points>& sqrt_s);

/// Gives Family::nlo or Family::remainder at the same energy.
using EnclosedFamily = std::function<Coefficients<Enclosure>(Family)>;

EnergyTerms<Enclosure> enclosed_terms(const Setup<Enclosure>& setup, const Kinematics<Enclosure>& k,
                                      const EnclosedFamily& tables);

AngularWeights<Enclosure> enclosed_weights(const Enclosure& cosine);
AngularWeights<Enclosure> enclosed_weights(const Enclosure& cos_min, const Enclosure& cos_max);

inline constexpr std::size_t observable_columns = 1 + spin_entry_count;
static_assert(sizeof(Observables<double>) == observable_columns * sizeof(double));

/// As energies_in_lanes() and observables_at_angles(), for the nearest numbers. They call `open`
/// for each point that the enclosures do not decide.
void nearest_at_energies(const Setup<double>& setup, std::span<const double> sqrt_s,
                         std::span<const double> cos_theta, const Angles<double>* angles,
                         std::span<Observables<double>> results,
                         const std::function<void(std::size_t)>& open);
void nearest_at_angles(const Production<double>& production, std::span<const double> cos_theta,
                       std::span<Observables<double>> results,
                       const std::function<void(std::size_t)>& open);

}  // namespace ttspin::detail
