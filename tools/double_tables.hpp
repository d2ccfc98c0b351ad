// The tables of src/evaluate/double_kernel.hpp.
#pragma once

#include "family_fits.hpp"
#include "table_source.hpp"

namespace ttspin::tools {

inline void fill_lane(detail::PieceBlock& block, std::size_t lane, const Fit& fit) {
  using detail::first_short_term;
  const Balls c = monomials(fit, detail::piece_terms);
  const long top = (abs(c[0]) + abs(c[1]) + abs(c[2]) + ldexp(abs(c[0]), -20))
                       .magnitude_bound()
                       .binary_exponent();
  const auto left = [&](int k, double head) { return from_ball<double>(c[k] - to_ball(head)); };
  block.constant_head[lane] = on_grid(c[0], top - 53);
  block.constant_tail[lane] = static_cast<float>(left(0, block.constant_head[lane]));
  for (int k = 1; k < detail::piece_terms; ++k) {
    if (k < 3) {
      block.heads[k - 1][lane] = static_cast<float>(on_grid(c[k], top - 53 + detail::head_bits));
      block.tails[k - 1][lane] = left(k, block.heads[k - 1][lane]);
    } else if (k < first_short_term) {
      block.long_terms[k - 3][lane] = from_ball<double>(c[k]);
    } else {
      block.short_terms[k - first_short_term][lane] = static_cast<float>(from_ball<double>(c[k]));
    }
  }
  block.error[lane] = static_cast<float>(upper_bound(needed_error(block, lane, fit)));
  if (!std::isnormal(block.error[lane])) throw std::runtime_error("a bound is no float");
}

inline void write_piece(std::ostream& out, Family family, const std::vector<Fit>& fits) {
  std::vector<detail::PieceBlock> blocks(lane_count(family) / detail::block_lanes);
  for (std::size_t i = 0; i < fits.size(); ++i)
    fill_lane(blocks[i / detail::block_lanes], i % detail::block_lanes, fits[i]);
  for (const detail::PieceBlock& block : blocks) {
    out << '{';
    write_numbers(out, block.constant_head, block.tails, block.long_terms, block.constant_tail,
                  block.heads, block.short_terms, block.error);
    out << "},\n";
  }
}

inline std::string double_series(Source& source, Family family,
                                 const std::vector<detail::LogSeries>& members,
                                 const detail::SeriesShape& shape) {
  const std::size_t lanes = lane_count(family);
  std::vector<double> powers(lanes);
  std::vector<double> rows(lanes * shape.terms * shape.logs);
  std::vector<double> heads(lanes * shape.precise_terms * shape.logs);
  std::vector<double> errors(lanes * (shape.logs + 1));
  for (std::size_t lane = 0; lane < members.size(); ++lane) {
    const int power = power_taken_out(members[lane]);
    const Fit fit = series_rows(members[lane], shape.origin, power, shape.logs);
    if (power > shape.highest_power || fit.terms.size() * lanes < rows.size())
      throw std::runtime_error("an expansion does not have the shape of its table");
    powers[lane] = power;
    for (std::size_t place = lane; place < rows.size(); place += lanes) {
      // The error bounds cover a term that may be zero.
      const Ball& exact = fit.terms[place / lanes];
      Ball term = exact.contains_zero() ? 0 : exact;
      if (place < heads.size()) {
        heads[place] = static_cast<float>(from_ball<double>(term));
        term -= to_ball(heads[place]);
      }
      rows[place] = from_ball<double>(term);
    }
    const Balls needed = needed_errors({powers.data(), rows.data(), heads.data(), nullptr}, shape,
                                       family, lane, fit);
    for (std::size_t j = 0; j < needed.size(); ++j)
      errors[j * lanes + lane] = upper_bound(needed[j]);
  }
  std::string entry = "{";
  for (const std::vector<double>* table : {&powers, &rows, &heads, &errors})
    entry += source.array("double", [&](std::ostream& out) { write_numbers(out, *table); }) + ",";
  return entry + "},";
}

inline std::string double_table_text() {
  constexpr int nodes = detail::piece_terms + 4;
  constexpr int bits = 90;
  const std::vector<FamilyFits> pieces = fit_pieces(detail::piece_bits, nodes, bits);
  const WorkingPrecision scope(2L * bits);
  std::vector<detail::Expansion> ends;
  for (const detail::SeriesShape& shape : detail::series_shapes)
    ends.push_back(detail::expansion_for_table(ends.size() < 2, shape.origin, bits));
  Source source;
  std::string tables;
  for (std::size_t i = 0; i < families.size(); ++i) {
    const Family family = families[i];
    tables += "{" + source.array("PieceBlock", [&](std::ostream& out) {
      for (const FamilyFits& piece : pieces) {
        if (!piece[i].empty()) write_piece(out, family, piece[i]);
      }
    });
    tables += ",{{";
    for (std::size_t zone = 0; zone < (has_high_energy_series(family) ? 4 : 2); ++zone) {
      tables +=
          double_series(source, family, ends[zone].members(family), detail::series_shapes[zone]);
    }
    tables += "}}},\n";
  }
  return source.with("double_tables", tables);
}

}  // namespace ttspin::tools
