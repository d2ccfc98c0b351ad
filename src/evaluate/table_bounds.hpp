// The least error bounds that a table's entries may carry, given the function that they stand for:
// the distance between the two, and the roundings that the kernels' headers derive. The generator
// stores these bounds, and the proof finds them once more from the tables in the library.
// A bound is not finite if the entries break a condition of the kernel.
#pragma once

#include "evaluate/double_kernel.hpp"
#include "evaluate/fit.hpp"
#include "evaluate/wide_kernel.hpp"
#include "ttspin/evaluate/expansion.hpp"

namespace ttspin::detail {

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
