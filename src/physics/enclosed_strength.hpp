// radiation_strength() as an enclosure, with the running of alpha_s.
#pragma once

#include "numeric/enclosure.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

template <std::floating_point T>
Setup<Enclosure> enclosed_setup(const Setup<T>& setup) {
  choose_enclosure_kernels();
  return converted(setup, [](T x) { return enclosure_of(x); });
}

/// At the scale of the setup if it has one, and otherwise at `sqrt_s`. It is not finite where
/// alpha_s passes 1.
template <std::size_t points>
Enclosed<points> enclosed_strength(const Setup<Enclosure>& setup, const Enclosed<points>& sqrt_s);

}  // namespace ttspin::detail
