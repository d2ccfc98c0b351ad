// The spin axes of HELAS, in which generators give a density matrix (docs/momenta.md).
#pragma once

#include "amplitudes/centre_frame.hpp"
#include "ttspin/physics/axes.hpp"

namespace ttspin::detail {

/// (x, y, z) turned by R_z(phi) R_y(theta) R_z(-phi), with phi = 0 on the z axis.
template <Scalar W>
std::array<Vector3<W>, 3> helas_axes(const Vector3<W>& momentum) {
  const Vector3<W> along =
      momentum.is_certainly_zero() ? Vector3<W>{W(0), W(0), W(1)} : momentum.unit();
  const Vector3<W> across{momentum.x, momentum.y, W(0)};
  const bool is_on_axis = across.is_certainly_zero();
  const Vector3<W> azimuth = is_on_axis ? Vector3<W>{W(1), W(0), W(0)} : across.unit();
  const Vector3<W> polar{along.z * azimuth.x, along.z * azimuth.y, -dot(along, azimuth)};
  const Vector3<W> around{-azimuth.y, azimuth.x, W(0)};
  return {azimuth.x * polar - azimuth.y * around, azimuth.y * polar + azimuth.x * around, along};
}

/// The spins, given along (t, n, l), along the axes of HELAS in the frame of the momenta.
template <Scalar T, Scalar W, Scalar P>
SpinMatrix<T> along_generator_axes(const SpinMatrix<T>& spins, const CentreFrame<W>& frame,
                                   const PointRequest<P>& request) {
  const auto spatial = [&](std::size_t i) {
    const FourVector<P>& p = request.momenta[i];
    return Vector3<P>{p.x, p.y, p.z}.template as<W>();
  };
  Vector3<W> total;
  for (std::size_t i = 2; i < request.momenta.size(); ++i) total = total + spatial(i);
  const W mass(request.setup.mass_of(request.setup.fermion));
  const Triad<W> ours = spin_axes<W>(frame);
  const auto axes_of = [&](const Vector3<W>& p) {
    // Wigner's rotation between the rest frames that are reached directly and by way of the c.m.
    // frame, as a quaternion. It stays finite without a mass.
    const W energy = sqrt(W(dot(p, p) + mass * mass));
    const W scalar = (frame.input_energy + frame.sqrt_s) * (energy + mass) - dot(total, p);
    const Vector3<W> half_angle = W(1 / scalar) * cross(total, p);
    const W factor = 2 / (1 + dot(half_angle, half_angle));
    const std::array<Vector3<W>, 3> theirs = helas_axes(p);
    Axes<T> axes;
    for (std::size_t a = 0; a < 3; ++a) {
      const Vector3<W> turn = cross(half_angle, theirs[a]);
      const auto [t, n, l] =
          ours.components(theirs[a] + factor * (turn + cross(half_angle, turn))).template as<T>();
      axes[a] = {t, n, l};
    }
    return axes;
  };
  return rotated(spins, axes_of(spatial(2)), axes_of(spatial(3)));
}

}  // namespace ttspin::detail
