// From momenta in any frame to the rest frame of the final state. This is where digits cancel.
#pragma once

#include <span>

#include "amplitudes/vector3.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"

namespace ttspin::detail {

/// In units of half the c.m. energy. Directions are not normalised.
template <Scalar W>
struct CentreFrame {
  /// The only two in GeV.
  W sqrt_s;
  W input_energy;

  W mass;
  /// Of the quark and the antiquark.
  std::array<W, 2> energies;
  std::array<Vector3<W>, 2> momenta;
  /// The spin direction that is helicity + in the frame of the input.
  std::array<Vector3<W>, 2> helicity_axes;
  Vector3<W> gluon;
  Vector3<W> beam;
  /// Along n; zero if the quark moves along the beam.
  Vector3<W> normal;
};

template <Scalar W, Scalar T>
CentreFrame<W> centre_frame(std::span<const FourVector<T>> given, const T& pole_mass) {
  const auto spatial = [&](std::size_t i) {
    return Vector3<T>{given[i].x, given[i].y, given[i].z}.template as<W>();
  };
  const W mass(pole_mass);
  const std::array<Vector3<W>, 2> pair = {spatial(2), spatial(3)};
  const bool has_gluon = given.size() == most_particles;
  const std::array<W, 2> squares = {dot(pair[0], pair[0]), dot(pair[1], pair[1])};
  const std::array<W, 2> energies = {sqrt(W(squares[0] + mass * mass)),
                                     sqrt(W(squares[1] + mass * mass))};

  CentreFrame<W> frame;
  frame.input_energy = energies[0] + energies[1];
  Vector3<W> total = pair[0] + pair[1];
  const Vector3<W> gluon = has_gluon ? spatial(4) : Vector3<W>{};
  const W gluon_energy = has_gluon ? gluon.length() : W(0);
  if (has_gluon) {
    frame.input_energy += gluon_energy;
    total = total + gluon;
  }
  frame.sqrt_s = sqrt(W(square(frame.input_energy) - dot(total, total)));
  const RestFrame<W> centre(frame.input_energy, total, frame.sqrt_s);
  const W unit = 2 / frame.sqrt_s;
  frame.mass = unit * mass;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < 2; ++i) {
    frame.energies[i] = has_gluon ? unit * centre.energy_of(energies[i], pair[i]) : W(1);
    frame.momenta[i] =
        has_gluon || i == 0 ? unit * centre.momentum_of(energies[i], pair[i]) : -frame.momenta[0];
    // The spin vector is along (p^2, E p). A particle at rest takes the z axis, as in HELAS.
    const Vector3<W> along =
        where(pair[i].is_certainly_zero(), Vector3<W>{W(0), W(0), W(1)}, energies[i] * pair[i]);
    frame.helicity_axes[i] =
        centre.momentum_of(squares[i], along) -
        W(centre.energy_of(squares[i], along) / (frame.energies[i] + frame.mass)) *
            frame.momenta[i];
    // Without a mass, a helicity is the same in every frame.
    frame.helicity_axes[i] =
        where(certainly_equal(pole_mass, T(0)), frame.momenta[i], frame.helicity_axes[i]);
  }
  if (has_gluon) frame.gluon = unit * centre.momentum_of(gluon_energy, gluon);
  const Vector3<W> electron = spatial(0);
  frame.beam = centre.momentum_of(electron.length(), electron);
  frame.normal = cross(frame.beam, frame.momenta[0]);
  return frame;
}

/// (t, n, l). Along the beam, t points to where the antiquark is, or failing that anywhere.
template <Scalar T, Scalar W>
Triad<T> spin_axes(const CentreFrame<W>& frame) {
  const Vector3<T> l = frame.momenta[0].template as<T>().unit();
  Vector3<W> normal = frame.normal;
  // The other scalars leave such a point to balls.
  if constexpr (std::same_as<W, Ball>) {
    if (normal.is_certainly_zero()) normal = cross(frame.gluon, frame.momenta[0]);
    if (normal.is_certainly_zero()) return Triad<T>::around(l);
  }
  const Vector3<T> n = normal.template as<T>().unit();
  return {{cross(n, l), n, l}};
}

/// The rates for definite spins along these unit vectors, given in the axes of the matrix.
template <Scalar T>
std::array<T, 4> rates_along(const SpinMatrix<T>& rho, const Vector3<T>& quark,
                             const Vector3<T>& antiquark) {
  const auto row = [&](std::size_t a) {
    return dot(Vector3<T>{rho(a, 1), rho(a, 2), rho(a, 3)}, antiquark);
  };
  const T first = dot(Vector3<T>{rho(1, 0), rho(2, 0), rho(3, 0)}, quark);
  const T second = row(0);
  const T both = dot(Vector3<T>{row(1), row(2), row(3)}, quark);
  return rates_by_sign(rho[0], first, second, both);
}

}  // namespace ttspin::detail
