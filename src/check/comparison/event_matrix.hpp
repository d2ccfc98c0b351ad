// The spin matrix of one event at its own momenta, with its gluon and its photon.
#pragma once

#include "check/readers/slip.hpp"
#include "check/readers/top_pair.hpp"
#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

// An event in the rest frame of its tops and their gluon, along the axes (t, n, l).

class SpinFrame {
 public:
  explicit SpinFrame(const TopPair& pair);

  [[nodiscard]] Momentum operator()(const Momentum& p) const;
  /// The direction of a momentum in the rest frame of the top (0) or of the antitop (1).
  [[nodiscard]] Direction seen_from(std::size_t side, const Momentum& p) const;

  [[nodiscard]] double sqrt_s() const { return sqrt_s_; }
  [[nodiscard]] double cos_theta() const { return cos_theta_; }

 private:
  BoostInto centre_;
  Triad<double> axes_;
  std::array<BoostInto, 2> tops_;
  double sqrt_s_;
  double cos_theta_;
};

struct EventMatrix {
  /// Not normalised. For the same event, the entry 00 is proportional to the beams' rate.
  SpinMatrix<double> spins;
  /// The parts (U, L, F) of the angular distribution, normalised at the event's energy.
  std::array<double, 3> distribution;
  Geometry<double> geometry;
};

/// At next-to-leading order it is the inclusive matrix, whatever partons the event has.
EventMatrix event_matrix(Setup<double> setup, const TopPair& pair, const SpinFrame& frame,
                         const Slips& slips);

/// Whether the beams do not meet head on in the frame, because they have radiated.
bool has_tilted_beams(const TopPair& pair, const SpinFrame& frame);

}  // namespace ttspin::detail
