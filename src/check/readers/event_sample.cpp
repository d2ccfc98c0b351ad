#include "check/readers/event_sample.hpp"

namespace ttspin::detail {

std::string_view density_obstacle(const Event& event, const TopPair& pair) {
  if (event.density.size() != DensityTriangle().size())
    return "they do not hold the ten numbers of a matrix of two spins";
  if (pair.photons > 0 || pair.has_several_partons)
    return "their events have a photon, or more than one parton beside the tops";
  constexpr double same_mass = 1e-4;
  const auto& [top, antitop] = pair.tops;
  if ((top.decays() || antitop.decays()) &&
      !(std::abs(mass_of(top.momentum) / mass_of(antitop.momentum) - 1) < same_mass))
    return "their tops are off the mass shell";
  return {};
}

}  // namespace ttspin::detail
