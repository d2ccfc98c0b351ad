// The two-body matrix from helicity amplitudes. It equals the contracted coefficients of born.hpp
// and loop.hpp, but its rate is a sum of squares, so nothing cancels where that rate is small.
#pragma once

#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin::detail {

/// The polar angle, with each member to full relative accuracy.
template <Scalar T>
struct PolarAngle {
  T one_plus_cos, one_minus_cos, sine;
};

template <Scalar T, Scalar W>
Complex<T> narrowed(const Complex<W>& z) {
  return {static_cast<T>(z.re), static_cast<T>(z.im)};
}

/// For one helicity of the electron: the pair's spin along the quark is the same as the beams' spin
/// along the electron, or the opposite, or zero.
template <Scalar T>
struct PairAmplitudes {
  T weight;
  Complex<T> same, opposite, zero;

  /// The sums, which can cancel, are taken in W.
  template <Scalar W>
  static PairAmplitudes born(const HelicityCoupling<W>& coupling, const W& v, const W& sqrt_xi,
                             const PolarAngle<T>& angle) {
    const Complex<W> axial = (coupling.helicity > 0 ? v : W(-v)) * coupling.axial;
    return {static_cast<T>(coupling.weight),
            angle.one_plus_cos * narrowed<T>(coupling.vector + axial),
            angle.one_minus_cos * narrowed<T>(coupling.vector - axial),
            T(angle.sine * static_cast<T>(sqrt_xi)) * narrowed<T>(coupling.vector)};
  }

  /// The part of the loop with the form factor B. That with A is a multiple of the Born term.
  template <Scalar W>
  static PairAmplitudes magnetic(const HelicityCoupling<W>& coupling, const T& v, const T& sqrt_xi,
                                 const PolarAngle<T>& angle, const Complex<T>& b) {
    const Complex<T> axial = T(2 * coupling.helicity * v) * (b * narrowed<T>(coupling.axial));
    return {static_cast<T>(coupling.weight), angle.one_plus_cos * -axial,
            angle.one_minus_cos * axial,
            T(angle.sine * (v * v / sqrt_xi)) * (b * narrowed<T>(coupling.vector))};
  }
};

/// Left-handed first.
template <Scalar T>
using BeamAmplitudes = std::array<PairAmplitudes<T>, 2>;

template <Scalar T, Scalar W>
BeamAmplitudes<T> born_amplitudes(const BeamCouplings<W>& couplings, const W& v, const W& sqrt_xi,
                                  const PolarAngle<T>& angle) {
  return {PairAmplitudes<T>::born(couplings[0], v, sqrt_xi, angle),
          PairAmplitudes<T>::born(couplings[1], v, sqrt_xi, angle)};
}

/// overlap(m, m) is the matrix of m, and overlap(m, n) + overlap(n, m) their interference.
template <Scalar T>
SpinMatrix<T> overlap(const BeamAmplitudes<T>& first, const BeamAmplitudes<T>& second) {
  struct Products {
    T same, opposite, zero;
    Complex<T> flipped, of_difference, of_sum;
  };
  const auto products = [](const PairAmplitudes<T>& x, const PairAmplitudes<T>& y) -> Products {
    const Complex<T> same = x.weight * x.same;
    const Complex<T> opposite = x.weight * x.opposite;
    const auto real_part = [](const Complex<T>& a, const Complex<T>& b) -> T {
      return dot2(a.re, b.re, a.im, b.im);
    };
    return {real_part(same, y.same),
            real_part(opposite, y.opposite),
            x.weight * real_part(x.zero, y.zero),
            times_conj(same, y.opposite),
            times_conj(same - opposite, y.zero),
            times_conj(same + opposite, y.zero)};
  };
  const Products left = products(first[0], second[0]);
  const Products right = products(first[1], second[1]);
  const T transverse = ((left.same + left.opposite) + (right.same + right.opposite)) / 2;
  const T zero = left.zero + right.zero;
  const T flipped = left.flipped.re + right.flipped.re;
  const T t = left.of_sum.re - right.of_sum.re;
  const T n = left.of_difference.im + right.of_difference.im;
  const T l = ((right.same - right.opposite) - (left.same - left.opposite)) / 2;
  const T tn = left.flipped.im - right.flipped.im;
  const T tl = 0 - (left.of_difference.re + right.of_difference.re);
  const T nl = right.of_sum.im - left.of_sum.im;
  // clang-format off
  return {{T(transverse + zero), t,                 n,                 l,
           t,                    T(zero + flipped), tn,                tl,
           n,                    tn,                T(zero - flipped), nl,
           l,                    tl,                nl,                T(transverse - zero)}};
  // clang-format on
}

}  // namespace ttspin::detail
