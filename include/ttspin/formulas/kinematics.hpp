#pragma once

#include <utility>

#include "ttspin/numeric/portable.hpp"

namespace ttspin {

/// The velocity v and xi = 4 m^2 / q^2 = 1 - v^2 of the pair, for 0 <= v < 1. Every member has
/// full relative accuracy, whichever input is given. The input itself is kept exactly.
template <Scalar T>
class Kinematics {
 public:
  enum class Origin { velocity, xi, energy };

  static Kinematics from_velocity(const T& v) {
    if constexpr (Number<T>) {
      detail::require_non_negative("v", v);
      if (certainly_at_most(T(1), v))
        detail::reject("v", v, "must be below 1 (close to 1, give xi instead)");
    }
    Kinematics k(Origin::velocity);
    k.v_ = v;
    k.v_squared_ = v * v;
    k.one_minus_v_ = 1 - v;
    k.xi_ = k.one_minus_v_ * (1 + v);
    k.sqrt_xi_ = detail::portable::sqrt(k.xi_);
    k.one_minus_sqrt_xi_ = k.v_squared_ / (1 + k.sqrt_xi_);
    return k;
  }

  static Kinematics from_xi(const T& xi) {
    if constexpr (Number<T>) {
      detail::require_finite("xi", xi);
      if (certainly_at_most(xi, 0))
        detail::reject("xi", xi, "must be positive (some coefficients grow like ln xi)");
      if (certainly_less(T(1), xi)) detail::reject("xi", xi, "above 1, which is below threshold");
    }
    Kinematics k(Origin::xi);
    k.xi_ = xi;
    k.sqrt_xi_ = detail::portable::sqrt(xi);
    k.v_squared_ = 1 - xi;
    k.v_ = detail::portable::sqrt(k.v_squared_);
    k.one_minus_v_ = xi / (1 + k.v_);
    k.one_minus_sqrt_xi_ = k.v_squared_ / (1 + k.sqrt_xi_);
    return k;
  }

  /// From the c.m. energy and the mass, in any one unit.
  static Kinematics from_energy(const T& sqrt_s, const T& mass) {
    const T threshold = 2 * mass;
    if constexpr (Number<T>) {
      detail::require_positive("sqrt_s", sqrt_s);
      detail::require_positive("mass", mass);
      if (certainly_less(sqrt_s, threshold)) {
        detail::reject("sqrt_s", sqrt_s,
                       "below the threshold 2 * mass = " + detail::readable_text(threshold));
      }
      if (detail::have_equal_values(T(threshold / sqrt_s), 0))
        detail::reject("mass", mass, "mass / sqrt_s underflows to 0");
    }
    Kinematics k(Origin::energy);
    k.sqrt_s_ = sqrt_s;
    k.mass_ = mass;
    k.sqrt_xi_ = threshold / sqrt_s;
    k.xi_ = k.sqrt_xi_ * k.sqrt_xi_;
    k.one_minus_sqrt_xi_ = (sqrt_s - threshold) / sqrt_s;
    k.v_squared_ = k.one_minus_sqrt_xi_ * (1 + k.sqrt_xi_);
    if constexpr (Differentiable<T>) {
      // The derivatives of that product cancel at high energy.
      if (2 * k.xi_ < 1) k.v_squared_ = 1 - k.xi_;
    } else if constexpr (Real<T>) {
      k.v_squared_ = smaller(k.v_squared_, T(1));
    }
    k.v_ = detail::portable::sqrt(k.v_squared_);
    k.one_minus_v_ = k.xi_ / (1 + k.v_);
    return k;
  }

  [[nodiscard]] const T& v() const { return v_; }
  [[nodiscard]] const T& v_squared() const { return v_squared_; }
  [[nodiscard]] const T& xi() const { return xi_; }
  [[nodiscard]] const T& sqrt_xi() const { return sqrt_xi_; }
  [[nodiscard]] const T& one_minus_v() const { return one_minus_v_; }
  [[nodiscard]] const T& one_minus_sqrt_xi() const { return one_minus_sqrt_xi_; }

  /// Whether v is certainly 0.
  [[nodiscard]] bool is_at_threshold() const { return detail::have_equal_values(v_, 0); }

  /// Which input was given. sqrt_s() and mass() are 0 unless it was the energy.
  [[nodiscard]] Origin origin() const { return origin_; }
  [[nodiscard]] const T& sqrt_s() const { return sqrt_s_; }
  [[nodiscard]] const T& mass() const { return mass_; }

  /// The same input in another type, with everything else derived afresh.
  template <Number Other>
  [[nodiscard]] Kinematics<Other> as() const {
    if (origin_ == Origin::velocity) return Kinematics<Other>::from_velocity(convert<Other>(v_));
    if (origin_ == Origin::xi) return Kinematics<Other>::from_xi(convert<Other>(xi_));
    if (is_at_threshold()) return Kinematics<Other>::from_velocity(Other(0));
    return Kinematics<Other>::from_energy(convert<Other>(sqrt_s_), convert<Other>(mass_));
  }

 private:
  explicit Kinematics(Origin origin) : origin_(origin) {}

  Origin origin_;
  T v_{}, v_squared_{}, xi_{}, sqrt_xi_{}, one_minus_v_{}, one_minus_sqrt_xi_{};
  T sqrt_s_{}, mass_{};
};

}  // namespace ttspin
