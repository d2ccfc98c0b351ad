// The tables of src/evaluate/wide_kernel.hpp, with the error bounds that it derives.
#pragma once

#include "evaluate/wide_kernel.hpp"
#include "family_fits.hpp"
#include "table_source.hpp"

namespace ttspin::tools {

using detail::most_levels;
using detail::short_limb_bits;

/// One member's coefficients, cut into limbs.
class LimbRows {
 public:
  explicit LimbRows(const Fit& fit) : fit_(&fit) {
    Ball largest;
    for (const Ball& term : fit.terms) largest = larger(largest, term.magnitude_bound());
    exponent_ = largest.magnitude_bound().binary_exponent();
    for (const Ball& term : fit.terms) {
      Ball rest = ldexp(term, short_limb_bits - 1 - exponent_);
      Row& row = rows_.emplace_back();
      for (int j = 0; j < most_levels; ++j) {
        row.left[j] = upper_bound(rest);
        row.limbs[j] = on_grid(rest, 0);
        rest = ldexp(rest - to_ball(row.limbs[j]), short_limb_bits);
      }
      row.left.back() = upper_bound(rest);
    }
  }

  [[nodiscard]] long exponent() const { return exponent_; }
  [[nodiscard]] double limb(std::size_t row, int j) const {
    return row < rows_.size() ? rows_[row].limbs[j] : 0;
  }

  /// How many rows it takes to hold every limb j that is not zero.
  [[nodiscard]] int rows_for(int j) const {
    auto count = static_cast<int>(rows_.size());
    while (count > 0 && limb(count - 1, j) == 0) --count;
    return count;
  }

  [[nodiscard]] double error(const detail::WidePiece& piece, int levels) const {
    const auto unit = [&](int limb) {
      return std::ldexp(1.0, short_limb_bits * (levels - 2 - limb));
    };
    const double top_limb = 1 << (short_limb_bits - 1);
    const double small_basis = piece.logs > 0 ? 0x1p-24 : 1;
    double sum = 1 + upper_bound(ldexp(fit_->rest, -exponent_)) * top_limb * top_limb * unit(0) *
                         small_basis;
    double level_bound = 0;
    double products = 0;
    for (int j = 0; j < levels; ++j) {
      for (int row = 0; row < piece.rows_used(j, levels); ++row, ++products) {
        sum += std::abs(limb(row, j)) * 0x1p-25;
        level_bound += std::abs(limb(row, j)) * (top_limb + 1);
      }
      if (level_bound > 0x1p53) sum += products * level_bound * 0x1p-53 * unit(j);
    }
    for (int row = 0; row < std::ssize(rows_); ++row) {
      int unused = levels;
      if (row >= piece.rows_used(levels - 1, levels)) unused = levels - 1;
      for (int j = 0; j < unused; ++j) {
        if (row >= piece.rows_used(j, levels) && limb(row, j) != 0) unused = j;
      }
      sum +=
          rows_[row].left[unused] * top_limb * unit(unused) * (row < piece.logs ? 1 : small_basis);
      sum += 2 * rows_[row].left[0] / top_limb;
    }
    return sum * (1 + 0x1p-10);
  }

 private:
  struct Row {
    std::array<double, most_levels> limbs;
    /// A bound on what the limbs before j leave, in units of limb j.
    std::array<double, most_levels + 1> left;
  };

  const Fit* fit_;
  long exponent_;
  std::vector<Row> rows_;
};

/// Of the group of lanes that starts at `first`.
inline void write_limbs(std::ostream& out, const detail::WidePiece& piece,
                        const std::vector<LimbRows>& members, std::size_t first) {
  for (int j = 0; j < most_levels; ++j) {
    for (int row = 0; row < piece.rows[j]; ++row) {
      for (std::size_t i = first; i < first + detail::lane_multiple; ++i)
        out << (i < members.size() ? std::lround(members[i].limb(row, j)) : 0) << ',';
      out << '\n';
    }
  }
}

inline std::string wide_piece(Source& source, Family family, const std::vector<Fit>& fits,
                              int logs = 0, const std::vector<int>& powers = {}) {
  const std::vector<LimbRows> members(fits.begin(), fits.end());
  detail::WidePiece piece{logs, {}, nullptr, nullptr};
  const int levels = piece.levels(detail::tiers.back());
  std::string entry = "{" + std::to_string(logs) + ",{";
  for (int j = 0; j < levels; ++j) {
    int rows = j == 0 ? 2 : piece.rows[j - 1];
    for (const LimbRows& member : members) rows = std::max(rows, member.rows_for(j));
    piece.rows[j] = std::min(rows, detail::most_rows);
    piece.rows[j] = piece.rows_used(j, levels);
    entry += std::to_string(piece.rows[j]) + ",";
  }
  entry += "}," + source.array("float", [&](std::ostream& out) {
    for (std::size_t first = 0; first < lane_count(family); first += detail::lane_multiple)
      write_limbs(out, piece, members, first);
  });
  entry += "," + source.array("WideMember", [&](std::ostream& out) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      out << '{' << members[i].exponent() << ',' << (logs > 0 ? powers[i] : 0) << ",{";
      for (const detail::Tier& tier : detail::tiers) {
        const double error = members[i].error(piece, piece.levels(tier));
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

inline std::string wide_table_text() {
  constexpr int bits = short_limb_bits * detail::tiers.back().levels;
  constexpr int nodes = 70;
  const std::vector<FamilyFits> pieces = fit_pieces(detail::wide_piece_bits, nodes, bits + 32);
  const Ends ends(bits);
  const WorkingPrecision scope(2L * bits);
  Source source;
  std::string tables;
  for (std::size_t i = 0; i < families.size(); ++i) {
    const Family family = families[i];
    const auto end = [&](bool at_threshold, int origin) {
      const SeriesFit fit = ends.fit(family, at_threshold, origin);
      return wide_piece(source, family, fit.members, fit.logs, fit.powers);
    };
    tables += "{{" + end(true, detail::threshold_origin);
    for (const FamilyFits& piece : pieces) {
      if (!piece[i].empty()) tables += wide_piece(source, family, piece[i]);
    }
    if (end_binade_of(family) == detail::end_binade)
      tables += end(false, detail::high_energy_origin);
    tables += "}},\n";
  }
  return source.with("wide_tables", tables);
}

}  // namespace ttspin::tools
