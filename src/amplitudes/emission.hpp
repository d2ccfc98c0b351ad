// Real emission without cancellation. With the gluon along z and physical polarisations, each
// amplitude is a sum of three products of light-cone components p^+- = E +- p_z and of the pair's
// transverse momentum P, none of which is a difference. In the chiral representation a spinor is
// (A xi, B xi), with A, B = (E + m -+ p.sigma) / sqrt(2 (E + m)). Then, with L the electron's
// current times sigma, and s+ and s- the raising and lowering matrices,
//     M(+) = cR B1 (e L + L s+ / p2^-) B2 + cL A1 (e L + s+ L / p1^-) A2
//     M(-) = cR B1 (e* L - s- L / p1^-) B2 + cL A1 (e* L - L s- / p2^-) A2
// where e = -P (1 / p1^- + 1 / p2^-) / (2 omega) is the eikonal factor.
#pragma once

#include "amplitudes/centre_frame.hpp"
#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/pair_amplitudes.hpp"

namespace ttspin::detail {

template <Scalar T>
using Matrix2 = std::array<std::array<Complex<T>, 2>, 2>;

/// [[upper, conj(off)], [off, lower]]
template <Scalar T>
struct Hermitian2 {
  T upper, lower;
  Complex<T> off;
};

template <Scalar T>
Matrix2<T> sandwiched(const Hermitian2<T>& left, const Matrix2<T>& middle,
                      const Hermitian2<T>& right) {
  // z w + x y. The sign of Im z is turned once for all its uses.
  const auto plain = [](const Complex<T>& z, const Complex<T>& w, const T& x, const Complex<T>& y,
                        const T& minus_im) -> Complex<T> {
    return {dot3(z.re, w.re, minus_im, w.im, x, y.re), dot3(z.re, w.im, z.im, w.re, x, y.im)};
  };
  const Complex<T> left_conj = conj(left.off);
  const Complex<T> right_conj = conj(right.off);
  const auto row = [&](const Complex<T>& first, const Complex<T>& second) {
    return std::array{plain(right.off, second, right.upper, first, right_conj.im),
                      plain(right_conj, first, right.lower, second, right.off.im)};
  };
  const auto upper = [&](std::size_t j) {
    return plain(left_conj, middle[1][j], left.upper, middle[0][j], left.off.im);
  };
  const auto lower = [&](std::size_t j) {
    return plain(left.off, middle[0][j], left.lower, middle[1][j], left_conj.im);
  };
  return {row(upper(0), upper(1)), row(lower(0), lower(1))};
}

/// A matrix in units of N, as three_body_matrix() gives it.
template <Scalar T>
struct Emission {
  SquaredAmplitude<T> squared;
  /// What the 00 entry would be if no terms cancelled; the rounding errors scale with its root.
  T uncancelled{};
};

template <Scalar T>
class EmissionAmplitudes {
 public:
  /// `mass_times_width` goes into the quarks' propagators, as some generators have it.
  template <Scalar W>
  explicit EmissionAmplitudes(const CentreFrame<W>& frame,
                              const std::optional<T>& mass_times_width = std::nullopt) {
    const W omega = frame.gluon.length();
    const Vector3<W> direction = W(1 / omega) * frame.gluon;
    const std::array<W, 2> along = {dot(frame.momenta[0], direction),
                                    dot(frame.momenta[1], direction)};
    gluon_axes_ = Triad<T>::around(direction.template as<T>());
    const Vector3<T> across =
        gluon_axes_.components((frame.momenta[0] - along[0] * direction).template as<T>());
    const Complex<T> transverse{across.x, across.y};
    const auto mass = static_cast<T>(frame.mass);
    const auto gluon_energy = static_cast<T>(omega);
    for (std::size_t i = 0; i < 2; ++i) {
      energies_[i] = static_cast<T>(frame.energies[i]);
      // Both hold for either sign, and the one without cancellation is chosen.
      const auto is_forward = certainly_less(W(0), midpoint(along[i]));
      const auto larger =
          static_cast<T>(frame.energies[i] + where(is_forward, along[i], W(-along[i])));
      const T smaller = (square(mass) + norm(transverse)) / larger;
      const T plus = where(is_forward, larger, smaller);
      const T minus = where(is_forward, smaller, larger);
      const Complex<T> own = i == 0 ? transverse : -transverse;
      left_[i] = {minus + mass, plus + mass, -own};
      right_[i] = {plus + mass, minus + mass, own};
      propagators_[i] = {1 / minus, T(0)};
      if (!mass_times_width) continue;
      const Complex<T> denominator{minus, *mass_times_width / (2 * gluon_energy)};
      propagators_[i] = T(1 / norm(denominator)) * conj(denominator);
    }
    const Complex<T> poles = T(-1 / (2 * gluon_energy)) * (propagators_[0] + propagators_[1]);
    eikonals_ = {poles * transverse, poles * conj(transverse)};
    spinor_norm_ = 1 / (4 * (energies_[0] + mass) * (energies_[1] + mass));
    beam_axes_ = Triad<T>::around(gluon_axes_.components(frame.beam.template as<T>()).unit());
    const Triad<T> spins = spin_axes<T>(frame);
    for (std::size_t a = 0; a < 3; ++a) {
      const auto [x, y, z] = gluon_axes_.components(spins.axes[a]);
      spin_axes_[a] = {x, y, z};
    }
    for (std::size_t i = 0; i < 2; ++i)
      helicity_axes_[i] = gluon_axes_.components(frame.helicity_axes[i].template as<T>()).unit();
  }

  template <Scalar W>
  [[nodiscard]] Emission<T> squared(const BeamCouplings<W>& couplings) const {
    DensityMatrix<T> rho{};
    T coupling_sizes(0);
    for (const auto& [helicity, weight, vector, axial] : couplings) {
      const Complex<T> left = narrowed<T>(vector - axial);
      const Complex<T> right = narrowed<T>(vector + axial);
      const auto share = static_cast<T>(weight);
      coupling_sizes += share * (norm(left) + norm(right));
      const Matrix2<T> lepton = lepton_matrix(helicity);
      for (std::size_t gluon = 0; gluon < 2; ++gluon)
        add_square(rho, amplitudes(lepton, gluon, left, right), T(share * spinor_norm_));
    }
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < i; ++j) rho[i][j] = conj(rho[j][i]);
    }
    const SpinMatrix<T> along_gluon = spin_matrix(rho);
    const T terms = 2 * norm(eikonals_[0]) * energies_[0] * energies_[1] +
                    energies_[1] * propagators_[0].re + energies_[0] * propagators_[1].re;
    return {{rotated(along_gluon, spin_axes_),
             rates_along(along_gluon, helicity_axes_[0], helicity_axes_[1])},
            4 * coupling_sizes * terms};
  }

 private:
  /// (e1 + i h e2).sigma, for axes e1 and e2 across the beam.
  [[nodiscard]] Matrix2<T> lepton_matrix(int helicity) const {
    const Vector3<T>& re = beam_axes_.axes[0];
    const Vector3<T> im = T(helicity) * beam_axes_.axes[1];
    return {{{{{re.z, im.z}, {re.x + im.y, im.x - re.y}}},
             {{{re.x - im.y, im.x + re.y}, {-re.z, -im.z}}}}};
  }

  /// For one polarisation of the gluon (0: +), in the order of a DensityMatrix.
  [[nodiscard]] std::array<Complex<T>, 4> amplitudes(const Matrix2<T>& lepton, std::size_t gluon,
                                                     const Complex<T>& left,
                                                     const Complex<T>& right) const {
    const std::size_t other = 1 - gluon;
    Matrix2<T> off_quark;
    for (std::size_t i = 0; i < 4; ++i)
      off_quark[i / 2][i % 2] = eikonals_[gluon] * lepton[i / 2][i % 2];
    Matrix2<T> off_antiquark = off_quark;
    const auto signed_term = [&](const Complex<T>& z) { return gluon == 0 ? z : -z; };
    for (std::size_t i = 0; i < 2; ++i) {
      off_quark[gluon][i] += signed_term(propagators_[0] * lepton[other][i]);
      off_antiquark[i][other] += signed_term(propagators_[1] * lepton[i][gluon]);
    }
    const Matrix2<T> of_left =
        sandwiched(left_[0], gluon == 0 ? off_quark : off_antiquark, left_[1]);
    const Matrix2<T> of_right =
        sandwiched(right_[0], gluon == 0 ? off_antiquark : off_quark, right_[1]);
    const auto entry = [&](std::size_t i, std::size_t j) {
      return left * of_left[i][j] + right * of_right[i][j];
    };
    // The antiquark's two-spinors are (0, 1) for up and (-1, 0) for down.
    return {entry(0, 1), -entry(0, 0), entry(1, 1), -entry(1, 0)};
  }

  static void add_square(DensityMatrix<T>& rho, const std::array<Complex<T>, 4>& amplitude,
                         const T& weight) {
    for (std::size_t i = 0; i < 4; ++i) {
      const Complex<T> scaled = weight * amplitude[i];
      rho[i][i].re += dot2(scaled.re, amplitude[i].re, scaled.im, amplitude[i].im);
      for (std::size_t j = i + 1; j < 4; ++j) rho[i][j] += times_conj(scaled, amplitude[j]);
    }
  }

  std::array<T, 2> energies_;
  std::array<Hermitian2<T>, 2> left_, right_;
  std::array<Complex<T>, 2> propagators_, eikonals_;
  T spinor_norm_;
  Triad<T> gluon_axes_, beam_axes_;
  Axes<T> spin_axes_;
  std::array<Vector3<T>, 2> helicity_axes_;
};

}  // namespace ttspin::detail
