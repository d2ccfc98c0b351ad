// The closed forms as input for the tables.
#pragma once

#include "chebyshev_fit.hpp"
#include "evaluate/table_bounds.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin::tools {

using detail::families;
using detail::Family;

using FamilyFits = std::array<std::vector<Fit>, families.size()>;

/// For each piece, from one set of samples of `bits` bits. A family is empty beyond its table.
inline std::vector<FamilyFits> fit_pieces(int piece_bits, int nodes, long bits) {
  const WorkingPrecision scope(bits + 2L * nodes);
  std::vector<FamilyFits> pieces;
  for (int number = 0; number < detail::piece_count(piece_bits); ++number) {
    const detail::PieceRange range(number, piece_bits);
    const auto size_of = [&](Family family) -> long {
      return range.binade < end_binade_of(family) ? family_size(family) : 0;
    };
    const auto all_members = [&](const Ball& u) {
      const auto at = [&] { return Kinematics<Ball>::from_xi(1 / (1 + midpoint(u))); };
      const WorkingPrecision guarded(WorkingPrecision::bits() + detail::cancelled_bits(at()));
      const Kinematics<Ball> k = at();
      const Coefficients<Ball> nlo = closed_coefficients(k);
      Balls values;
      for (const Family family : families) {
        if (size_of(family) > 0)
          std::ranges::move(detail::family_members(family, k, nlo), std::back_inserter(values));
      }
      return values;
    };
    std::vector<Fit> fits = chebyshev_fits(all_members, range.centre, range.half_width, nodes);
    auto next = std::make_move_iterator(fits.begin());
    FamilyFits& piece = pieces.emplace_back();
    for (std::size_t i = 0; i < families.size(); ++i) {
      piece[i].assign(next, next + size_of(families[i]));
      next += size_of(families[i]);
    }
  }
  return pieces;
}

/// The power of w that a table takes out of a series.
inline int power_taken_out(const detail::LogSeries& series) {
  const int power = series.leading_power();
  if (power < 0 || power > detail::highest_leading_power)
    throw std::runtime_error("an expansion has a pole, or starts too late");
  // The table would be right, but its bound would be large beside its value.
  if (series.coefficient(power, 0).contains_zero() &&
      series.coefficient(power, 1).contains_zero() && series.coefficient(power, 2).contains_zero())
    throw std::runtime_error("exact arithmetic cannot show that a leading term cancels");
  return power;
}

}  // namespace ttspin::tools
