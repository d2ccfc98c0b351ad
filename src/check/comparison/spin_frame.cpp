#include "check/comparison/event_matrix.hpp"

#include <algorithm>

namespace ttspin::detail {
namespace {

Triad<double> axes_from(const Momentum& top, const Momentum& beam) {
  const Direction l = spatial(top).unit();
  const Direction normal = cross(spatial(beam).unit(), l);
  // Closer to the beam, the normal would be made of rounding errors.
  constexpr double least_sine = 1e-10;
  if (normal.length() < least_sine) return Triad<double>::around(l);
  return {{cross(normal.unit(), l), normal.unit(), l}};
}

}  // namespace

SpinFrame::SpinFrame(const TopPair& pair)
    : centre_(pair.total()),
      axes_(axes_from(centre_(pair.tops[0].momentum), centre_(pair.beams[0]))),
      tops_{BoostInto((*this)(pair.tops[0].momentum)), BoostInto((*this)(pair.tops[1].momentum))},
      sqrt_s_(mass_of(pair.total())),
      cos_theta_(std::clamp(spatial((*this)(pair.beams[0])).unit().z, -1.0, 1.0)) {}

Momentum SpinFrame::operator()(const Momentum& p) const {
  const Momentum boosted = centre_(p);
  const auto [t, n, l] = axes_.components(spatial(boosted));
  return {boosted.e, t, n, l};
}

Direction SpinFrame::seen_from(std::size_t side, const Momentum& p) const {
  return spatial(tops_.at(side)((*this)(p))).unit();
}

}  // namespace ttspin::detail
