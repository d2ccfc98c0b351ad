// The Born, loop and emission terms at a point, in any scalar and without their overall couplings.
#pragma once

#include "amplitudes/centre_frame.hpp"
#include "amplitudes/emission.hpp"
#include "numeric/enclosure.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/formulas/loop.hpp"
#include "ttspin/physics/axes.hpp"

namespace ttspin::detail {

/// Two bodies, by their helicity amplitudes. The sums that can cancel are taken in W.
template <Scalar T, Scalar W>
class PairAtPoint {
 public:
  PairAtPoint(const CentreFrame<W>& frame, const BeamCouplings<W>& couplings)
      : PairAtPoint(frame, couplings, frame.momenta[0].length(), spin_axes<T>(frame)) {}

  [[nodiscard]] BeamAmplitudes<T> magnetic(const BeamCouplings<W>& couplings,
                                           const Complex<T>& b) const {
    return {PairAmplitudes<T>::magnetic(couplings[0], v, mass_, angle_, b),
            PairAmplitudes<T>::magnetic(couplings[1], v, mass_, angle_, b)};
  }

  /// In units of N, from the form factor A and the amplitudes with B.
  [[nodiscard]] SquaredAmplitude<T> loop(const T& re_a, const BeamAmplitudes<T>& with_b) const {
    const SpinMatrix<T> one_way = overlap(amplitudes_, with_b);
    SpinMatrix<T> spins = overlap(with_b, amplitudes_);
    const T twice_a = 2 * re_a;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < spin_entry_count; ++i)
      spins[i] = twice_a * born.spins[i] + (one_way[i] + spins[i]);
    return {spins, rates_along(spins, quark_, antiquark_)};
  }

 private:
  PairAtPoint(const CentreFrame<W>& frame, const BeamCouplings<W>& couplings, const W& wide_v,
              const Triad<T>& axes)
      : mass_(frame.mass),
        angle_(angle_of(frame, wide_v)),
        quark_(axes.components(frame.helicity_axes[0].template as<T>().unit())),
        antiquark_(axes.components(frame.helicity_axes[1].template as<T>().unit())),
        amplitudes_(born_amplitudes(couplings, wide_v, frame.mass, angle_)),
        v(wide_v),
        born{overlap(amplitudes_, amplitudes_), rates_along(born.spins, quark_, antiquark_)} {}

  static PolarAngle<T> angle_of(const CentreFrame<W>& frame, const W& wide_v) {
    const W largest = wide_v * frame.beam.length();
    const W along = dot(frame.beam, frame.momenta[0]);
    const T one_plus_cos = T(largest + along) / T(largest);
    const T one_minus_cos = T(largest - along) / T(largest);
    return {one_plus_cos, one_minus_cos, sqrt(one_plus_cos * one_minus_cos)};
  }

  T mass_;
  PolarAngle<T> angle_;
  /// The helicities' axes.
  Vector3<T> quark_, antiquark_;
  BeamAmplitudes<T> amplitudes_;

 public:
  T v;
  SquaredAmplitude<T> born;
};

/// What multiplies the terms.
template <Scalar T>
struct OverallFactors {
  /// e^4 Nc
  T born;
  /// alpha_s CF / (4 pi), and alpha_s / 2 pi.
  T strength;
  T loop_unit;

  OverallFactors(const T& born_factor, const T& radiation, Fermion fermion)
      : born(born_factor),
        strength(radiation),
        loop_unit(properties(fermion).is_quark() ? T(3 * radiation / 2) : T(2 * radiation)) {}

  static T of_born(const Setup<T>& setup) {
    return properties(setup.fermion).colours *
           square(T(4 * pi<T>() * fine_structure_constant(setup)));
  }

  [[nodiscard]] T real(const T& sqrt_s) const {
    return born * strength * square(T(4 * pi<T>() / sqrt_s));
  }
};

template <Scalar T>
SquaredAmplitude<T> scaled(SquaredAmplitude<T> terms, const T& factor) {
  for (T& entry : terms.spins) entry = factor * entry;
  for (T& rate : terms.helicities) rate = factor * rate;
  return terms;
}

/// Calls visit(value, its entry 00, its place in `results`) while that returns true.
template <Scalar T, Scalar Result, std::predicate<const T&, const T&, Result&> Visit>
bool for_each_value(Part part, const VirtualAmplitude<T>& values, VirtualAmplitude<Result>& results,
                    Visit visit) {
  const auto of_part = [&](const SquaredAmplitude<T>& from, SquaredAmplitude<Result>& to) {
    const T scale = from.spins[0];  // NOLINT(performance-*): a visit may overwrite it
    for (std::size_t i = 0; i < spin_entry_count; ++i) {
      if (!visit(from.spins[i], scale, to.spins[i])) return false;
    }
    for (std::size_t i = 0; i < helicity_names.size(); ++i) {
      if (!visit(from.helicities[i], scale, to.helicities[i])) return false;
    }
    return true;
  };
  return of_part(values.born, results.born) &&
         (part != Part::loop ||
          (of_part(values.finite, results.finite) && of_part(values.pole, results.pole) &&
           visit(values.loop_unit, T(0), results.loop_unit)));
}

template <Scalar T, Scalar Result, std::predicate<const T&, Result&> Visit>
bool for_each_value(const DensityMatrix<T>& values, DensityMatrix<Result>& results, Visit visit) {
  for (std::size_t i = 0; i < spin_entry_count; ++i) {
    const Complex<T>& from = values[i / 4][i % 4];
    Complex<Result>& to = results[i / 4][i % 4];
    if (!visit(from.re, to.re) || !visit(from.im, to.im)) return false;
  }
  return true;
}

/// The real emission if the quarks' propagators have this width, in GeV.
Ball real_with_width(const PointRequest<Ball>& request, const Ball& width);

// Matrix elements as enclosures.

/// Not finite where an axis is lost, as along the beam.
VirtualAmplitude<Enclosure> enclosed_amplitudes(const PointRequest<Enclosure>& request);

/// As amplitudes_in_lanes(), for the nearest numbers.
void nearest_in_blocks(const PointRequest<double>& request, bool checks, void* results,
                       const std::function<void(std::size_t)>& open);

// The spin axes of HELAS, in which generators give a density matrix (docs/momenta.md).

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
