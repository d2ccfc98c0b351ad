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

struct SearchResult {
  /// Those that the real check confirms, the best first.
  std::vector<Supposition> found;
  /// If there is none, the best that gains digits; and the residuals without it.
  std::optional<Supposition> closest{};
  std::vector<Residual> before{};
};

/// With `in_pairs`, it goes on to two hypotheses at once if no single one works.
SearchResult search(Subject& subject, const std::vector<Hypothesis>& all, bool in_pairs);

/// Of the worst cell without an error; 17 if there is none.
double least_digits(const std::vector<Residual>& residuals);

}  // namespace ttspin::detail
