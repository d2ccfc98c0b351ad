#pragma once

#include <cmath>
#include <numbers>
#include <random>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::test {

/// Seeded, and the same on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  /// By Box and Muller.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
    return radius * std::cos(uniform(0, 2 * std::numbers::pi));
  }
  std::size_t below(std::size_t count) { return engine_() % count; }

  /// x with random digits beyond those of a double.
  template <Real T>
  T filled(double x) {
    T value(x);
    for (int bits = 53; bits < precision_bits<T>; bits += 50)
      value += T(x) * T(std::ldexp(uniform(0, 1), -bits));
    return value;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace ttspin::test
