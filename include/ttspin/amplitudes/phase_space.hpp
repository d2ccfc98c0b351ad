// Seeded momenta for auditing a matrix element.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "ttspin/amplitudes/four_vector.hpp"

namespace ttspin {

enum class Region { random, soft, collinear, threshold };

inline constexpr std::array<std::string_view, 4> region_names = {"random", "soft", "collinear",
                                                                 "threshold"};

struct PointSample {
  /// Evenly in the logarithm, the limits take 2 E_gluon / sqrt(q^2) from 0.1 to 1e-12, the angle
  /// between the gluon and a quark from 1 to 1e-10, or v from 0.5 to 1e-6.
  Region region = Region::random;
  std::size_t count = 1000;
  std::uint64_t seed = 1;
  /// 4 or 5.
  int particles = 5;
  /// In GeV. Towards threshold the energy follows from v.
  double sqrt_s = 500;
  double mass = 174.6;

  /// Point number `index` in its c.m. frame, the electron along +z. It is the same on every
  /// machine. Throws std::domain_error if the members above contradict each other.
  [[nodiscard]] std::vector<FourVector<double>> operator[](std::size_t index) const;
};

}  // namespace ttspin
