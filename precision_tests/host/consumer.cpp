// A user's program, built with the flags that users have.
#include <cstdio>
#include <vector>

#include "ttspin/physics/batch.hpp"

int main() try {
  std::vector<double> cosines(1000);
  for (std::size_t i = 0; i < cosines.size(); ++i) cosines[i] = std::cos(static_cast<double>(i));
  for (const bool expanded : {false, true}) {
    const ttspin::Production<double> pairs({.sqrt_s = 500, .pol_e = -0.8, .expanded = expanded});
    std::vector<ttspin::Observables<double>> batch(cosines.size());
    ttspin::observables_at_angles(pairs, cosines, batch);
    for (std::size_t i = 0; i < cosines.size(); ++i) {
      const ttspin::Observables<double> single = pairs.at(cosines[i]);
      if (single.cross_section == batch[i].cross_section && single.spins == batch[i].spins)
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
