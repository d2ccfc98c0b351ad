// Seeded momenta for auditing a matrix element.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "ttspin/amplitudes/four_vector.hpp"

namespace ttspin {

enum class Region {
  random,
  soft,
  collinear,
  threshold,
  tilted,
  boosted,
  forward,
  high_energy,
  all
};

inline constexpr auto region_names =
    std::to_array<std::string_view>({"random", "soft", "collinear", "threshold", "tilted",
                                     "boosted", "forward", "high-energy", "all"});

struct PointSample {
  /// Each region runs into a limit, evenly in the logarithm (docs/generators.md). `all` shares the
  /// points among those that these particles have, one region after the other.
  Region region = Region::random;
  std::size_t count = 1000;
  std::uint64_t seed = 1;
  /// 4 or 5.
  int particles = 5;
  /// In GeV. Towards threshold and high energy, the energy follows from the mass.
  double sqrt_s = 500;
  double mass = 174.6;
  /// Every component is then a float.
  bool is_exact_in_float = false;

  /// Point number `index`. Unless it is tilted or boosted, it is in its c.m. frame with the
  /// electron along +z. It is the same on every machine. Throws std::domain_error if the members
  /// above contradict each other.
  [[nodiscard]] std::vector<FourVector<double>> operator[](std::size_t index) const;
};

}  // namespace ttspin
