// The inputs among which the search for the worst error climbs.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace ttspin::search {

/// Numbers between 0 and 1, of which each sets one input.
using Genes = std::array<double, 40>;

/// What the default results are compared with. The nearest doubles are quick, and balls confirm
/// them.
enum class Truth { nearest, balls };

struct Family {
  std::string name;
  /// In units of epsilon, as docs/method.md counts it; 0 for inputs that are refused.
  std::function<double(const Genes&, Truth)> error;
  /// As the command takes them.
  std::function<std::string(const Genes&)> inputs;
  /// How many times longer than the others one try takes.
  long cost = 1;
};

std::vector<Family> families();

}  // namespace ttspin::search
