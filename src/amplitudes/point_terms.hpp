// The Born, loop and emission terms at a point, in any scalar and without their overall couplings.
#pragma once

#include "amplitudes/emission.hpp"
#include "ttspin/formulas/loop.hpp"
#include "ttspin/physics/angular_matrix.hpp"

namespace ttspin::detail {

/// From whichever of v and xi is the smaller, which then gives the other in full.
template <Scalar W>
Kinematics<W> pair_kinematics(const W& velocity, const W& mass) {
  return certainly_less(midpoint(velocity), midpoint(mass)) ? Kinematics<W>::from_velocity(velocity)
                                                            : Kinematics<W>::from_xi(square(mass));
}

/// The paper's coefficients, contracted at the point.
template <Scalar W>
class TwoBodyTerms {
 public:
  TwoBodyTerms(const CentreFrame<W>& frame, const std::array<HelicityCoupling<W>, 2>& couplings)
      : k_(pair_kinematics(frame.momenta[0].length(), frame.mass)), couplings_(couplings) {
    const Triad<W> axes = spin_axes<W>(frame);
    const W beam_length = frame.beam.length();
    weights_ = AngularWeights<W>::at(dot(frame.beam, axes.axes[2]) / beam_length,
                                     frame.normal.length() / (beam_length * k_.v()));
    for (std::size_t i = 0; i < 2; ++i)
      helicity_axes_[i] = axes.components(frame.helicity_axes[i].unit());
  }

  [[nodiscard]] const Kinematics<W>& kinematics() const { return k_; }
  [[nodiscard]] const Couplings<W>& couplings() const { return couplings_; }
  [[nodiscard]] SquaredAmplitude<W> born() const { return contracted(born_coefficients(k_)); }
  /// In units of N.
  [[nodiscard]] SquaredAmplitude<W> loop(const FormFactors<W>& factors) const {
    return contracted(loop_coefficients(k_, factors));
  }

  [[nodiscard]] SquaredAmplitude<W> contracted(const Coefficients<W>& coefficients) const {
    const SpinMatrix<W> spins = contract(couplings_, coefficients)(weights_);
    return {spins, rates_along(spins, helicity_axes_[0], helicity_axes_[1])};
  }

 private:
  Kinematics<W> k_;
  Couplings<W> couplings_;
  AngularWeights<W> weights_;
  std::array<Vector3<W>, 2> helicity_axes_;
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

  template <std::same_as<T> Same>
  OverallFactors(const PointRequest<Same>& request, const T& sqrt_s)
      : OverallFactors(of_born(request.setup),
                       request.part == Part::born ? T(0) : strength_at(request.setup, sqrt_s),
                       request.setup.fermion) {}

  template <std::same_as<T> Same>
  static T of_born(const Setup<Same>& setup) {
    return properties(setup.fermion).colours *
           square(T(4 * pi<T>() * fine_structure_constant(setup)));
  }

  template <std::same_as<T> Same>
  static T strength_at(Setup<Same> setup, const T& sqrt_s) {
    setup.sqrt_s = sqrt_s;
    return radiation_strength(setup, fine_structure_constant(setup));
  }

  [[nodiscard]] T real(const T& sqrt_s) const {
    return born * strength * square(T(4 * pi<T>() / sqrt_s));
  }
};

/// The real emission if the quarks' propagators have this width, in GeV.
Ball real_with_width(const PointRequest<Ball>& request, const Ball& width);

}  // namespace ttspin::detail
