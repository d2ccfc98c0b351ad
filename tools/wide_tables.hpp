// The tables of src/evaluate/wide_kernel.hpp.
#pragma once

#include "family_fits.hpp"
#include "table_source.hpp"

namespace ttspin::tools {

using detail::most_levels;
using detail::short_limb_bits;

/// One member's coefficients, cut into limbs.
class LimbRows {
 public:
  explicit LimbRows(const Fit& fit) {
    Ball largest;
    for (const Ball& term : fit.terms) largest = larger(largest, term.magnitude_bound());
    exponent_ = static_cast<int>(largest.magnitude_bound().binary_exponent());
    for (const Ball& term : fit.terms) {
      Ball rest = ldexp(term, short_limb_bits - 1 - exponent_);
      for (int& limb : rows_.emplace_back()) {
        limb = static_cast<int>(on_grid(rest, 0));
        rest = ldexp(rest - limb, short_limb_bits);
      }
    }
  }

  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] int limb(std::size_t row, int j) const {
    return row < rows_.size() ? rows_[row][j] : 0;
  }

  /// How many rows it takes to hold every limb j that is not zero.
  [[nodiscard]] int rows_for(int j) const {
    auto count = static_cast<int>(rows_.size());
    while (count > 0 && limb(count - 1, j) == 0) --count;
    return count;
  }

 private:
  int exponent_;
  std::vector<std::array<int, most_levels>> rows_;
};

/// Sets the rows of the piece, and returns its limbs.
inline std::vector<float> lay_out(detail::WidePiece& piece, Family family,
                                  const std::vector<LimbRows>& members) {
  const int levels = piece.levels(detail::tiers.back());
  for (int j = 0; j < levels; ++j) {
    int rows = j == 0 ? 2 : piece.rows[j - 1];
    for (const LimbRows& member : members) rows = std::max(rows, member.rows_for(j));
    piece.rows[j] = std::min(rows, detail::most_rows);
    piece.rows[j] = piece.rows_used(j, levels);
  }
  std::vector<float> limbs(piece.place(lane_count(family), 0));
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (int j = 0; j < levels; ++j) {
      for (int row = 0; row < piece.rows[j]; ++row)
        limbs[piece.place(i, j) + row * detail::lane_multiple] = members[i].limb(row, j);
    }
  }
  return limbs;
}

inline std::string wide_piece(Source& source, Family family, const std::vector<Fit>& fits,
                              int logs = 0, const std::vector<int>& powers = {}) {
  const std::vector<LimbRows> cut(fits.begin(), fits.end());
  std::vector<detail::WideMember> members;
  for (std::size_t i = 0; i < cut.size(); ++i)
    members.push_back({cut[i].exponent(), logs > 0 ? powers[i] : 0, {}});
  detail::WidePiece piece{logs, {}, nullptr, members.data()};
  const std::vector<float> limbs = lay_out(piece, family, cut);
  piece.limbs = limbs.data();

  std::string entry = "{" + std::to_string(logs) + ",{";
  for (const int rows : piece.rows) entry += std::to_string(rows) + ",";
  entry += "}," + source.array("float", [&](std::ostream& out) {
    write_numbers(out, std::vector<int>(limbs.begin(), limbs.end()));
  });
  entry += "," + source.array("WideMember", [&](std::ostream& out) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      out << '{' << members[i].exponent << ',' << members[i].power << ",{";
      for (const detail::Tier& tier : detail::tiers) {
        const double error = upper_bound(needed_error(piece, i, tier, fits[i]));
        constexpr double tolerable = 1 << 14;
        if (!(error < tolerable))
          throw std::runtime_error("a fit has too few terms: " + entry + std::to_string(error));
        out << static_cast<float>(error) << ',';
      }
      out << "}},\n";
    }
  });
  return entry + "},\n";
}

inline std::string wide_series(Source& source, Family family, const detail::Expansion& end,
                               int origin) {
  const std::vector<detail::LogSeries> members = end.members(family);
  const int logs = std::ranges::max(members, {}, &detail::LogSeries::log_count).log_count();
  std::vector<int> powers;
  std::vector<Fit> fits;
  for (const detail::LogSeries& member : members)
    fits.push_back(series_rows(member, origin, powers.emplace_back(power_taken_out(member)), logs));
  return wide_piece(source, family, fits, logs, powers);
}

inline std::string wide_table_text() {
  using detail::high_energy_origin;
  using detail::threshold_origin;
  constexpr int bits = short_limb_bits * detail::tiers.back().levels;
  constexpr int nodes = 70;
  const std::vector<FamilyFits> pieces = fit_pieces(detail::wide_piece_bits, nodes, bits + 32);
  const WorkingPrecision scope(2L * bits);
  const detail::Expansion threshold = detail::expansion_for_table(true, threshold_origin, bits);
  const detail::Expansion high_energy =
      detail::expansion_for_table(false, high_energy_origin, bits);
  Source source;
  std::string tables;
  for (std::size_t i = 0; i < families.size(); ++i) {
    const Family family = families[i];
    tables += "{{" + wide_series(source, family, threshold, threshold_origin);
    for (const FamilyFits& piece : pieces) {
      if (!piece[i].empty()) tables += wide_piece(source, family, piece[i]);
    }
    if (has_high_energy_series(family))
      tables += wide_series(source, family, high_energy, high_energy_origin);
    tables += "}},\n";
  }
  return source.with("wide_tables", tables);
}

}  // namespace ttspin::tools
