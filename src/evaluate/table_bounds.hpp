// The least error bounds that a table's entries may carry, given the function that they stand for:
// the distance between the two, and the roundings that the kernels' headers derive. The generator
// stores these bounds, and the proof finds them once more from the tables in the library.
// A bound is not finite if the entries break a condition of the kernel.
#pragma once

#include <vector>

#include "evaluate/double_kernel.hpp"
#include "evaluate/wide_kernel.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/numeric/ball.hpp"

namespace ttspin::detail {

using Balls = std::vector<Ball>;

/// The coefficients of one function, for a basis that is at most 1 in size.
struct Fit {
  Balls terms;
  /// A bound on what they leave of the function.
  Ball rest;

  /// The error of keeping `count` terms.
  [[nodiscard]] Ball beyond(std::size_t count) const {
    Ball sum = rest;
    for (std::size_t k = count; k < terms.size(); ++k) sum += terms[k].magnitude_bound();
    return sum;
  }
};

/// The first terms of a Chebyshev series, as a polynomial in x times `unit`.
inline Balls monomials(const Fit& fit, int terms, const Ball& unit = 1) {
  Balls sum(terms);
  Balls previous(terms + 1);
  Balls current(terms + 1);
  current[0] = 1;
  for (int k = 0; k < terms; ++k) {
    for (int i = 0; i <= k; ++i) sum[i] += fit.terms[k] * current[i];
    for (int i = 0; i <= k + 1; ++i)
      previous[i] = (i == 0 ? 0 : current[i - 1] * (k == 0 ? 1 : 2) / unit) - previous[i];
    std::swap(previous, current);
  }
  return sum;
}

/// One end in the variable of a table, with `bits` bits left at the switch point.
Expansion expansion_for_table(bool at_threshold, int origin, int bits);

/// The rows of series / w^power, where row k logs + j multiplies t^k ln^j t.
Fit series_rows(const LogSeries& series, int origin, int power, int logs);

/// For PieceBlock::error, from the function's Chebyshev series.
Ball needed_error(const PieceBlock& block, std::size_t lane, const Fit& function);

/// For each row of DoubleSeries::errors, from series_rows().
Balls needed_errors(const DoubleSeries& series, const SeriesShape& shape, Family family,
                    std::size_t lane, const Fit& function);

/// For WideMember::errors, from a Chebyshev series or from series_rows().
Ball needed_error(const WidePiece& piece, std::size_t member, const Tier& tier,
                  const Fit& function);

}  // namespace ttspin::detail
