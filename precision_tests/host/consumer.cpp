// A user's program, built with the flags that users have.
#include <cstdio>
#include <vector>

#include "ttspin/physics/batch.hpp"

int main() try {
  std::vector<double> cosines(1000);
  for (std::size_t i = 0; i < cosines.size(); ++i) cosines[i] = std::cos(static_cast<double>(i));
  std::vector<double> energies(cosines.size());
  for (std::size_t i = 0; i < energies.size(); ++i)
    energies[i] = 360 + 2.7 * static_cast<double>(i);
  const auto are_equal = [](const auto& a, const auto& b) {
    return a.cross_section == b.cross_section && a.spins == b.spins;
  };
  for (const bool expanded : {false, true}) {
    const ttspin::Production<double> pairs({.sqrt_s = 500, .pol_e = -0.8, .expanded = expanded});
    std::vector<ttspin::Observables<double>> batch(cosines.size());
    ttspin::observables_at_angles(pairs, cosines, batch);
    ttspin::Setup<double> setup = pairs.setup();
    std::vector<ttspin::Observables<double>> points(cosines.size());
    ttspin::observables_at_points(setup, energies, cosines, points);
    for (std::size_t i = 0; i < cosines.size(); ++i) {
      setup.sqrt_s = energies[i];
      if (are_equal(pairs.at(cosines[i]), batch[i]) &&
          are_equal(ttspin::Production(setup).at(cosines[i]), points[i]))
        continue;
      std::printf("at() and the batch differ at cos_theta = %a\n", cosines[i]);
      return 1;
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
