#pragma once

#include "support/support.hpp"
#include "ttspin/amplitudes/four_vector.hpp"

namespace ttspin::test {

using Momenta = std::vector<FourVector<double>>;

inline Momenta momenta_in(const std::vector<std::string>& row, std::size_t first,
                          std::size_t count) {
  Momenta momenta;
  for (std::size_t i = first; i < first + 4 * count; i += 4)
    momenta.push_back(
        {std::stod(row[i]), std::stod(row[i + 1]), std::stod(row[i + 2]), std::stod(row[i + 3])});
  return momenta;
}

template <Number T>
std::vector<FourVector<T>> as(const Momenta& momenta) {
  std::vector<FourVector<T>> typed;
  for (const auto& [e, x, y, z] : momenta)
    typed.push_back({convert<T>(e), convert<T>(x), convert<T>(y), convert<T>(z)});
  return typed;
}

template <Real T>
double worst_epsilons(const SquaredAmplitude<T>& computed, const SquaredAmplitude<Ball>& exact,
                      const Ball& least_scale = 0) {
  const Ball scale = larger(abs(exact.value()), least_scale);
  double worst = 0;
  for (std::size_t e = 0; e < spin_entry_count; ++e)
    worst = std::max(worst, epsilons(computed.spins[e], exact.spins[e], scale));
  for (std::size_t h = 0; h < 4; ++h)
    worst = std::max(worst, epsilons(computed.helicities[h], exact.helicities[h], scale));
  return worst;
}

}  // namespace ttspin::test
