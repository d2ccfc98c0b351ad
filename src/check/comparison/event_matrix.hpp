// The spin matrix of one event at its own momenta, with its gluon and its photon.
#pragma once

#include "check/comparison/spin_frame.hpp"
#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

struct EventMatrix {
  /// Not normalised. For the same event, the entry 00 is proportional to the beams' rate.
  SpinMatrix<double> spins;
  /// The parts (U, L, F) of the angular distribution, normalised at the event's energy.
  std::array<double, 3> distribution;
  Geometry<double> geometry;
};

/// At next-to-leading order it is the inclusive matrix, whatever partons the event has.
EventMatrix event_matrix(Setup<double> setup, const TopPair& pair, const SpinFrame& frame);

/// Whether the beams do not meet head on in the frame, because they have radiated.
bool has_tilted_beams(const TopPair& pair, const SpinFrame& frame);

}  // namespace ttspin::detail
