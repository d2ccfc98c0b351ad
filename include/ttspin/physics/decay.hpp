// The angular distributions of one decay product of each quark, in that quark's rest frame and in
// the axes of the spin matrix (Secs. 1 and 2.3). All are normalised to 1.
#pragma once

#include <array>

#include "ttspin/numeric/portable.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin {

/// A polar angle from the third axis, and an azimuth from the first.
template <Scalar T>
struct DecayDirection {
  T cos_theta;
  T chi;
};

template <Number T>
class DecayDistribution {
 public:
  /// The analysing powers are 1 for charged leptons, and equal for charge-conjugate channels.
  explicit DecayDistribution(const SpinMatrix<T>& observables, const T& quark_power = T(1),
                             const T& antiquark_power = T(1))
      : weights_(observables) {
    detail::require_within_one("quark_power", quark_power);
    detail::require_within_one("antiquark_power", antiquark_power);
    for (std::size_t axis = 1; axis < 4; ++axis) {
      for (std::size_t other = 0; other < 4; ++other) {
        weights_(axis, other) *= quark_power;
        weights_(other, axis) *= -antiquark_power;
      }
    }
  }

  /// dsigma / (sigma dOmega_1 dOmega_2).
  [[nodiscard]] T four_angle(const DecayDirection<T>& first,
                             const DecayDirection<T>& second) const {
    const std::array<T, 4> q1 = components(first);
    const std::array<T, 4> q2 = components(second);
    T sum(0);
    for (std::size_t a = 0; a < 4; ++a) {
      for (std::size_t b = 0; b < 4; ++b) sum += weights_(a, b) * q1[a] * q2[b];
    }
    return sum / square(T(4 * pi<T>()));
  }

  /// dsigma / (sigma dcos_1 dcos_2) = (1 + B1 cos_1 - B2 cos_2 - C cos_1 cos_2) / 4, Eq. (1).
  [[nodiscard]] T double_angle(const T& cos_1, const T& cos_2) const {
    detail::require_within_one("cos_1", cos_1);
    detail::require_within_one("cos_2", cos_2);
    return (1 + b1() * cos_1 - b2() * cos_2 - c() * cos_1 * cos_2) / 4;
  }

  /// dsigma / (sigma dcos phi) = (1 - D cos phi) / 2, Eq. (2) corrected.
  [[nodiscard]] T opening_angle(const T& cos_phi) const {
    detail::require_within_one("cos_phi", cos_phi);
    return (1 - d() * cos_phi) / 2;
  }

  [[nodiscard]] T b1() const { return weights_(3, 0); }
  [[nodiscard]] T b2() const { return -weights_(0, 3); }
  [[nodiscard]] T c() const { return -weights_(3, 3); }
  [[nodiscard]] T d() const { return -trace(weights_) / 3; }

 private:
  static std::array<T, 4> components(const DecayDirection<T>& q) {
    detail::require_within_one("cos_theta", q.cos_theta);
    detail::require_finite("chi", q.chi);
    const T sine = detail::portable::sqrt(T((1 - q.cos_theta) * (1 + q.cos_theta)));
    return {T(1), sine * detail::portable::cos(q.chi), sine * detail::portable::sin(q.chi),
            q.cos_theta};
  }

  SpinMatrix<T> weights_;
};

}  // namespace ttspin
