// What the search for explanations hands to their wording.
#pragma once

#include <algorithm>

#include "check/explanations/hypotheses.hpp"

namespace ttspin::detail {

struct Guess {
  const Hypothesis* hypothesis;
  Decimal number{};
};

/// The slips that a program is supposed to have all at once.
using Guesses = std::vector<Guess>;

Change change_of(const Guesses& guesses);

struct Supposition {
  Guesses guesses;
  std::vector<Residual> residuals{};
  /// The digits that it gains over all cells, less those of its numbers and of the number of
  /// hypotheses that were tried in its place.
  double evidence = 0;
  Subject::Outcome outcome = Subject::Outcome::disagrees;

  [[nodiscard]] bool has_piece() const {
    return std::ranges::any_of(guesses, [](const Guess& guess) {
      return guess.hypothesis->kind > Hypothesis::Kind::usual;
    });
  }
};

/// Two explanations whose evidence differs by less are about as likely.
inline constexpr double slight_evidence = 2;

/// Those that the real check confirms, the best first. With `goes_on` and none of those, it tries
/// two hypotheses at once, and failing that gives the one that comes closest, if it gains digits.
std::vector<Supposition> search(Subject& subject, const std::vector<Hypothesis>& all, bool goes_on);

}  // namespace ttspin::detail
