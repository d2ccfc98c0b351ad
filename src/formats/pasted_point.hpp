// Momenta as people paste them, and what a generator's test program prints around them.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/number.hpp"

namespace ttspin::detail {

struct PastedPoint {
  struct Particle {
    /// E, px, py, pz
    std::array<Decimal, 4> momentum;
    /// Only if the rows are labelled with them.
    std::optional<int> pdg_code;
  };

  std::vector<Particle> particles;
  bool has_energy_last = false;
  /// Lines of the form "name = number", by the name in lower case. The first of a name counts.
  std::map<std::string, PrintedNumber> values;
};

/// Throws std::domain_error unless the text holds four or five momenta.
PastedPoint read_pasted_point(const std::vector<std::string>& lines);

}  // namespace ttspin::detail
