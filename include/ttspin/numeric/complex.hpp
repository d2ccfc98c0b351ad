#pragma once

#include "ttspin/numeric/scalar.hpp"

namespace ttspin {

/// std::complex is specified for the built-in types only.
template <Scalar T>
struct Complex {
  T re{};
  T im{};

  Complex& operator+=(const Complex& other) {
    re += other.re;
    im += other.im;
    return *this;
  }

  friend Complex operator-(const Complex& z) { return {-z.re, -z.im}; }
  friend Complex operator+(const Complex& a, const Complex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend Complex operator-(const Complex& a, const Complex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend Complex operator*(const T& x, const Complex& z) { return {x * z.re, x * z.im}; }
  friend Complex operator*(const Complex& a, const Complex& b) {
    using detail::cross2, detail::dot2;
    return {cross2(a.re, b.re, a.im, b.im), dot2(a.re, b.im, a.im, b.re)};
  }
  /// a conj(b)
  friend Complex times_conj(const Complex& a, const Complex& b) {
    using detail::cross2, detail::dot2;
    return {dot2(a.re, b.re, a.im, b.im), cross2(a.im, b.re, a.re, b.im)};
  }
  friend Complex conj(const Complex& z) { return {z.re, -z.im}; }
  friend Complex times_i(const Complex& z) { return {-z.im, z.re}; }
  /// |z|^2
  friend T norm(const Complex& z) {
    using detail::dot2;
    return dot2(z.re, z.re, z.im, z.im);
  }
};

}  // namespace ttspin
