// The cross section as a theorist types it from the paper, and slips of the hand in that source.
#pragma once

#include <string>
#include <vector>

#include "support/random.hpp"

namespace ttspin::test {

struct Statement {
  /// What an explanation would call it.
  std::string label;
  std::string name;
  std::vector<std::string> tokens;
};

/// It ends with dsigma / dcos theta in fb.
std::vector<Statement> plain_source(bool has_correction);

struct Mutation {
  std::string label;
  /// The statement after it, with the place marked.
  std::string shown;
};

/// Changes one sign, integer or operator, or drops one term.
Mutation mutate(std::vector<Statement>& source, Random& random);

long double rate_from(const std::vector<Statement>& source, double sqrt_s, double cos_theta);

/// Prints how well such slips are explained, and returns whether the targets are met.
bool explains_slips_well(std::uint64_t count, std::uint64_t first_seed);

}  // namespace ttspin::test
