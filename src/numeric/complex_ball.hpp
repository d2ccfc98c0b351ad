#pragma once

#include "numeric/flint.hpp"

namespace ttspin::detail {

/// Arb's complex ball as a scalar. Rigorous quadrature bounds its error by evaluating the
/// integrand off the real line.
class ComplexBall {
 public:
  ComplexBall() = default;
  ComplexBall(int value) : parts_{value, 0} {}  // NOLINT(google-explicit-constructor): 1 - x
  explicit ComplexBall(const Ball& real, const Ball& imaginary = 0) : parts_{real, imaginary} {}

  [[nodiscard]] Ball magnitude_bound() const {
    return parts_[0].magnitude_bound() + parts_[1].magnitude_bound();
  }
  [[nodiscard]] acb_ptr raw() { return reinterpret_cast<acb_ptr>(parts_.data()); }
  [[nodiscard]] acb_srcptr raw() const { return reinterpret_cast<acb_srcptr>(parts_.data()); }

  ComplexBall& operator+=(const ComplexBall& other) { return *this = *this + other; }
  friend ComplexBall operator-(const ComplexBall& z) { return 0 - z; }
  friend ComplexBall operator+(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_add, a, b);
  }
  friend ComplexBall operator-(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_sub, a, b);
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_mul, a, b);
  }
  friend ComplexBall operator/(const ComplexBall& a, const ComplexBall& b) {
    return of(acb_div, a, b);
  }
  friend ComplexBall sin(const ComplexBall& z) { return of(acb_sin, z); }
  friend ComplexBall cos(const ComplexBall& z) { return of(acb_cos, z); }

  /// Not finite if z touches the branch cut, which tells the integrator to keep away.
  friend ComplexBall sqrt(const ComplexBall& z) {
    ComplexBall result;
    acb_sqrt_analytic(result.raw(), z.raw(), 1, WorkingPrecision::bits());
    return result;
  }

 private:
  template <class Function, std::same_as<ComplexBall>... Arguments>
  static ComplexBall of(Function function, const Arguments&... arguments) {
    ComplexBall result;
    function(result.raw(), arguments.raw()..., WorkingPrecision::bits());
    return result;
  }

  std::array<Ball, 2> parts_;
};

}  // namespace ttspin::detail
