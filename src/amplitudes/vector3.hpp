#pragma once

#include <array>

#include "numeric/masks.hpp"
#include "ttspin/amplitudes/four_vector.hpp"

namespace ttspin::detail {

template <Scalar T>
struct Vector3 {
  T x{}, y{}, z{};

  friend Vector3 operator-(const Vector3& a) { return {-a.x, -a.y, -a.z}; }
  friend Vector3 operator+(const Vector3& a, const Vector3& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend Vector3 operator-(const Vector3& a, const Vector3& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
  friend Vector3 operator*(const T& factor, const Vector3& a) {
    return {factor * a.x, factor * a.y, factor * a.z};
  }
  friend T dot(const Vector3& a, const Vector3& b) { return dot3(a.x, b.x, a.y, b.y, a.z, b.z); }
  friend Vector3 cross(const Vector3& a, const Vector3& b) {
    return {cross2(a.y, b.z, a.z, b.y), cross2(a.z, b.x, a.x, b.z), cross2(a.x, b.y, a.y, b.x)};
  }

  [[nodiscard]] T length() const { return sqrt(dot(*this, *this)); }
  [[nodiscard]] Vector3 unit() const {
    const T size = length();
    return {x / size, y / size, z / size};
  }
  [[nodiscard]] auto is_certainly_zero() const {
    return certainly_equal(x, T(0)) && certainly_equal(y, T(0)) && certainly_equal(z, T(0));
  }

  template <Scalar Other>
  [[nodiscard]] Vector3<Other> as() const {
    return {static_cast<Other>(x), static_cast<Other>(y), static_cast<Other>(z)};
  }
};

template <std::copy_constructible Mask, Scalar T>
Vector3<T> where(const Mask& mask, const Vector3<T>& chosen, const Vector3<T>& otherwise) {
  return {where(mask, chosen.x, otherwise.x), where(mask, chosen.y, otherwise.y),
          where(mask, chosen.z, otherwise.z)};
}

/// Three orthonormal axes, right-handed.
template <Scalar T>
struct Triad {
  std::array<Vector3<T>, 3> axes;

  /// Any with this unit vector as its third, and no cancellation in any direction.
  static Triad around(const Vector3<T>& third) {
    const auto& [x, y, z] = third;
    // Either sign is right, so the midpoint may choose.
    const T sign = where(certainly_less(midpoint(z), T(0)), T(-1), T(1));
    const T a = -1 / (sign + z);
    const T b = x * y * a;
    return {{{{1 + sign * x * x * a, sign * b, -sign * x}, {b, sign + y * y * a, -y}, third}}};
  }

  [[nodiscard]] Vector3<T> components(const Vector3<T>& v) const {
    return {dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)};
  }
};

/// The boost without rotation into the rest frame of a momentum of this mass.
template <Scalar T>
class RestFrame {
 public:
  RestFrame(const T& energy, const Vector3<T>& momentum, const T& mass)
      : energy_(energy),
        momentum_(momentum),
        inverse_mass_(1 / mass),
        inverse_sum_(1 / (energy + mass)) {}

  [[nodiscard]] Vector3<T> momentum_of(const T& energy, const Vector3<T>& momentum) const {
    return momentum +
           T((dot(momentum_, momentum) * inverse_sum_ - energy) * inverse_mass_) * momentum_;
  }
  [[nodiscard]] T energy_of(const T& energy, const Vector3<T>& momentum) const {
    return (energy_ * energy - dot(momentum_, momentum)) * inverse_mass_;
  }

 private:
  T energy_;
  Vector3<T> momentum_;
  T inverse_mass_;
  T inverse_sum_;
};

}  // namespace ttspin::detail
