// The spin matrix of one event at its own momenta, with its gluon and its photon.
#pragma once

#include <algorithm>

#include "check/readers/slip.hpp"
#include "check/readers/top_pair.hpp"
#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

inline Momentum on_shell(const Direction& p, double mass) {
  return {std::sqrt(square(mass) + dot(p, p)), p.x, p.y, p.z};
}

inline Momentum along(const Triad<double>& axes, const Momentum& p) {
  const auto [x, y, z] = axes.components(spatial(p));
  return {p.e, x, y, z};
}

/// An event in the rest frame of its tops and their gluon, along the axes (t, n, l).
class SpinFrame {
 public:
  explicit SpinFrame(const TopPair& pair)
      : centre_(pair.total()),
        axes_(axes_from(centre_(pair.tops[0].momentum), centre_(pair.beams[0]))),
        tops_{BoostInto((*this)(pair.tops[0].momentum)), BoostInto((*this)(pair.tops[1].momentum))},
        sqrt_s_(mass_of(pair.total())),
        cos_theta_(std::clamp(spatial((*this)(pair.beams[0])).unit().z, -1.0, 1.0)) {}

  [[nodiscard]] Momentum operator()(const Momentum& p) const { return along(axes_, centre_(p)); }
  /// The direction of a momentum in the rest frame of the top (0) or of the antitop (1).
  [[nodiscard]] Direction seen_from(std::size_t side, const Momentum& p) const {
    return spatial(tops_.at(side)((*this)(p))).unit();
  }

  [[nodiscard]] double sqrt_s() const { return sqrt_s_; }
  [[nodiscard]] double cos_theta() const { return cos_theta_; }

 private:
  static Triad<double> axes_from(const Momentum& top, const Momentum& beam) {
    const Direction l = spatial(top).unit();
    const Direction normal = cross(spatial(beam).unit(), l);
    // Closer to the beam, the normal would be made of rounding errors.
    constexpr double least_sine = 1e-10;
    if (normal.length() < least_sine) return Triad<double>::around(l);
    return {{cross(normal.unit(), l), normal.unit(), l}};
  }

  BoostInto centre_;
  Triad<double> axes_;
  std::array<BoostInto, 2> tops_;
  double sqrt_s_;
  double cos_theta_;
};

/// For matrix elements with a gluon, whose coupling cancels in the normalised matrix.
inline Setup<double> tree_level(Setup<double> setup) {
  setup.order = Order::nlo;
  setup.alpha_s = 0.1;
  return setup;
}

struct EventMatrix {
  /// Not normalised. For the same event, the entry 00 is proportional to the beams' rate.
  SpinMatrix<double> spins;
  /// The parts (U, L, F) of the angular distribution, normalised at the event's energy.
  std::array<double, 3> distribution;
  Geometry<double> geometry;
  /// The beams do not meet head on in the frame, because they have radiated.
  bool has_tilted_beams;
};

/// At next-to-leading order it is the inclusive matrix, whatever partons the event has.
EventMatrix event_matrix(Setup<double> setup, const TopPair& pair, const SpinFrame& frame,
                         const Slips& slips);

}  // namespace ttspin::detail
