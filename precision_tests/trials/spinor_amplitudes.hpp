// e+ e- -> t tbar with a gluon and a photon from the beams, from Dirac spinors and Feynman
// diagrams. It shares only the couplings with the library, and knows none of its axes.
#pragma once

#include <complex>

#include "ttspin/ttspin.hpp"

namespace ttspin::test {

using Momentum = FourVector<double>;

inline Momentum operator*(double x, const Momentum& p) {
  return {x * p.e, x * p.x, x * p.y, x * p.z};
}
inline Momentum operator-(const Momentum& a, const Momentum& b) { return a + -1 * b; }
inline double length_of(const Momentum& p) { return std::sqrt(p.x * p.x + p.y * p.y + p.z * p.z); }
inline double squared(const Momentum& p) { return square(p.e) - square(length_of(p)); }

/// A photon or a gluon without energy is absent.
struct Collision {
  Momentum electron, positron, top, antitop, gluon{}, photon{};
};

class SpinorAmplitudes {
 public:
  /// For one helicity of the electron, times its weight in the beams. The spin axes are x, y and z
  /// of the rest frames that boosts without rotation reach.
  static SpinMatrix<double> spins(const Collision& p, Setup<double> setup, int helicity) {
    setup.sqrt_s = std::sqrt(squared(p.top + p.antitop + p.gluon));
    const auto coupling = electroweak_couplings(setup).helicities[helicity < 0 ? 0 : 1];
    const Number vector(coupling.vector.re, coupling.vector.im);
    const Number axial(coupling.axial.re, coupling.axial.im);
    DensityMatrix<double> rho{};
    for (const Vector& photon : polarisations(p.photon)) {
      const Vector current = beam_current(p, helicity, photon);
      const auto vertex = [&](const Spinor& s) {
        return slashed(current, {(vector - axial) * s[0], (vector - axial) * s[1],
                                 (vector + axial) * s[2], (vector + axial) * s[3]});
      };
      for (const Vector& gluon : polarisations(p.gluon)) {
        const std::array<Number, 4> m = pair_amplitudes(p, vertex, gluon);
        for (std::size_t i = 0; i < 16; ++i) {
          const Number product = coupling.weight * m[i / 4] * std::conj(m[i % 4]);
          rho[i / 4][i % 4] += {product.real(), product.imag()};
        }
      }
    }
    return spin_matrix(rho);
  }

 private:
  using Number = std::complex<double>;
  using Vector = std::array<Number, 4>;
  /// In the chiral basis, the left-handed half first.
  using Spinor = std::array<Number, 4>;

  static Spinor slashed(const Vector& a, const Spinor& s) {
    const Number up = a[1] + Number(0, 1) * a[2];
    const Number down = a[1] - Number(0, 1) * a[2];
    return {(a[0] - a[3]) * s[2] - down * s[3], (a[0] + a[3]) * s[3] - up * s[2],
            (a[0] + a[3]) * s[0] + down * s[1], (a[0] - a[3]) * s[1] + up * s[0]};
  }

  /// (p-slash + mass) s / divisor
  static Spinor projected(const Momentum& p, double mass, const Spinor& s, double divisor = 1) {
    Spinor result = slashed({p.e, p.x, p.y, p.z}, s);
    for (std::size_t i = 0; i < 4; ++i) result[i] = (result[i] + mass * s[i]) / divisor;
    return result;
  }

  static Number barred(const Spinor& a, const Spinor& b) {
    return std::conj(a[0]) * b[2] + std::conj(a[1]) * b[3] + std::conj(a[2]) * b[0] +
           std::conj(a[3]) * b[1];
  }

  static std::vector<Vector> polarisations(const Momentum& k) {
    if (k.e == 0) return {Vector()};
    const double across = std::hypot(k.x, k.y);
    return {{0, -k.y / across, k.x / across, 0},
            {0, k.x * k.z / across / k.e, k.y * k.z / across / k.e, -across / k.e}};
  }

  /// A fermion line from `in` to `out`, which emits `k` on either side of the vertex. `before` and
  /// `after` are the momenta along the line at its ends.
  template <std::invocable<const Spinor&> Vertex>
  static Number line(const Spinor& out, const Momentum& after, Vertex vertex, const Spinor& in,
                     const Momentum& before, double mass, const Momentum& k, const Vector& e) {
    if (k.e == 0) return barred(out, vertex(in));
    const auto propagated = [&](const Momentum& q, const Spinor& s) {
      return projected(q, mass, s, squared(q) - square(mass));
    };
    return barred(out, vertex(propagated(before - k, slashed(e, in)))) +
           barred(out, slashed(e, propagated(after + k, vertex(in))));
  }

  /// The beams must lie along z, or the two helicities would be normalised differently.
  static Vector beam_current(const Collision& p, int helicity, const Vector& photon) {
    const Spinor seed = helicity < 0 ? Spinor{0, 0, 1, 1} : Spinor{1, 1, 0, 0};
    Vector current;
    for (std::size_t mu = 0; mu < 4; ++mu) {
      Vector unit{};
      unit[mu] = mu == 0 ? 1 : -1;
      current[mu] = line(
          projected(p.positron, 0, seed), -1 * p.positron,
          [&](const Spinor& s) { return slashed(unit, s); }, projected(p.electron, 0, seed),
          p.electron, 0, p.photon, photon);
    }
    return current;
  }

  template <std::invocable<const Spinor&> Vertex>
  static std::array<Number, 4> pair_amplitudes(const Collision& p, Vertex vertex,
                                               const Vector& gluon) {
    // Up and down along z.
    const std::array<Spinor, 2> quarks = {{{1, 0, 1, 0}, {0, 1, 0, 1}}};
    const std::array<Spinor, 2> antiquarks = {{{0, 1, 0, -1}, {-1, 0, 1, 0}}};
    const double mass = std::sqrt(squared(p.top));
    std::array<Number, 4> amplitudes;
    for (std::size_t i = 0; i < 4; ++i)
      amplitudes[i] = line(projected(p.top, mass, quarks[i / 2]), p.top, vertex,
                           projected(p.antitop, -mass, antiquarks[i % 2]), -1 * p.antitop, mass,
                           p.gluon, gluon);
    return amplitudes;
  }
};

}  // namespace ttspin::test
