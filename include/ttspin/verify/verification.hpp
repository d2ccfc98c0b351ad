// Every formula, against a calculation that shares nothing with it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ttspin/formulas/closed.hpp"

namespace ttspin {

struct VerificationOptions {
  std::vector<Decimal> velocities = {Decimal("0.1"), Decimal("0.5"), Decimal("0.9")};
  /// The pass mark, from 1 to max_verification_digits. The integration refines to match it.
  int min_digits = 25;
  /// Verify the formulas as the paper prints them.
  bool printed = false;
  /// Called with the steps done and their number.
  std::function<void(std::size_t, std::size_t)> progress{};
};

/// The references are computed with 50 digits.
inline constexpr int max_verification_digits = 40;

struct VerifiedFormula {
  std::string section;
  std::string name;
  /// Digits of agreement at each velocity; a limit has one entry.
  std::vector<double> digits;
  bool passed = true;
};

std::vector<VerifiedFormula> verify_formulas(const VerificationOptions& options = {});

namespace detail {

/// The same for any edition of the O(alpha_s) formulas.
std::vector<VerifiedFormula> verify_edition(const VerificationOptions& options,
                                            const Edition& edition);

}  // namespace detail
}  // namespace ttspin
