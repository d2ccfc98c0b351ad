// The closed forms as input for the tables.
#pragma once

#include "series_fit.hpp"
#include "ttspin/evaluate/expansion.hpp"
#include "ttspin/evaluate/guard_digits.hpp"

namespace ttspin::tools {

using detail::Family;

inline constexpr std::array families = {Family::nlo, Family::remainder, Family::differences};

using FamilyFits = std::array<std::vector<Fit>, families.size()>;

/// For each piece, from one set of samples of `bits` bits. A family is empty beyond its table.
inline std::vector<FamilyFits> fit_pieces(int piece_bits, int nodes, long bits) {
  const WorkingPrecision scope(bits + 2L * nodes);
  const auto all_members = [](const Ball& u) {
    const auto at = [&] { return Kinematics<Ball>::from_xi(1 / (1 + midpoint(u))); };
    const WorkingPrecision guarded(WorkingPrecision::bits() + detail::cancelled_bits(at()));
    const Coefficients<Ball> nlo = closed_coefficients(at());
    Balls values;
    for (const Family family : families)
      std::ranges::move(detail::family_members(family, at(), nlo), std::back_inserter(values));
    return values;
  };
  std::vector<FamilyFits> pieces;
  const int per_binade = 1 << piece_bits;
  for (int number = 0; number < (detail::end_binade - detail::first_binade) * per_binade;
       ++number) {
    const int binade = detail::first_binade + number / per_binade;
    const Ball half_width = ldexp(Ball(1), binade - piece_bits - 1);
    const Ball centre = half_width * (2 * (per_binade + number % per_binade) + 1);
    const std::vector<Fit> fits = chebyshev_fits(all_members, centre, half_width, nodes);
    auto next = fits.begin();
    FamilyFits& piece = pieces.emplace_back();
    for (std::size_t i = 0; i < families.size(); ++i) {
      const auto size = static_cast<long>(family_size(families[i]));
      if (binade < end_binade_of(families[i])) piece[i].assign(next, next + size);
      next += size;
    }
  }
  return pieces;
}

/// Both ends, far enough for `bits` bits at the switch points.
class Ends {
 public:
  explicit Ends(int bits)
      : threshold_(
            detail::Expansion::at_threshold(bits / -detail::threshold_origin + spare_orders)),
        high_energy_(
            detail::Expansion::at_high_energy(bits / -detail::high_energy_origin + spare_orders)) {}

  [[nodiscard]] SeriesFit fit(Family family, bool at_threshold, int origin,
                              int least_logs = 1) const {
    return {(at_threshold ? threshold_ : high_energy_).members(family), origin, least_logs};
  }

 private:
  static constexpr int spare_orders = detail::highest_leading_power + 6;
  static constexpr long expansion_bits = 1024;

  WorkingPrecision scope_{expansion_bits};
  detail::Expansion threshold_, high_energy_;
};

}  // namespace ttspin::tools
