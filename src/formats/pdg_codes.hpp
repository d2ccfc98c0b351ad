// The Particle Data Group's numbers for particles. An antiparticle has the negative number.
#pragma once

namespace ttspin::detail::pdg {

inline constexpr int bottom = 5;
inline constexpr int top = 6;
inline constexpr int electron = 11;
inline constexpr int muon = 13;
inline constexpr int tau = 15;
inline constexpr int gluon = 21;
inline constexpr int photon = 22;
inline constexpr int w_boson = 24;

}  // namespace ttspin::detail::pdg
