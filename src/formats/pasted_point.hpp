// Momenta as people paste them, and what a generator's test program prints around them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "formats/numbered_lines.hpp"

namespace ttspin::detail {

struct PastedPoint {
  struct Particle {
    std::size_t line = 0;
    /// E, px, py, pz, as they were printed.
    std::array<std::string, 4> momentum;
    /// The words around the numbers.
    std::vector<std::string> labels;
    std::optional<int> pdg_code;
  };

  std::vector<Particle> particles;
  bool has_energy_last = false;
  /// Each row ends in one more number.
  bool has_masses = false;
  std::vector<NumberedLine> other_lines;
};

/// Throws std::domain_error unless the text holds four or five momenta.
PastedPoint read_pasted_point(ByteSource source);

/// A dump of many points: blocks of four or five momenta, with lines of numbers between them.
/// Each is taken with the lines above it. The last has no particles, and the lines at the end.
void read_point_blocks(LineSource source, const std::function<void(PastedPoint)>& take);

/// Whether these first lines of a file hold such a block.
bool holds_point_blocks(const std::vector<NumberedLine>& first_lines);

}  // namespace ttspin::detail
