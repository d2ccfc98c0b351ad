// The tables of src/evaluate/double_kernel.hpp, with the error bounds that it derives.
#pragma once

#include "evaluate/double_kernel.hpp"
#include "family_fits.hpp"
#include "table_source.hpp"

namespace ttspin::tools {

inline Ball roundings(int count, const Ball& x) { return ldexp(count * abs(x), -53); }

/// The entries of one lane of a PieceBlock, in the order of its rows.
inline std::vector<double> piece_lane(const Fit& fit) {
  using detail::first_short_term;
  const Balls c = monomials(fit, detail::piece_terms);
  const long top = (abs(c[0]) + abs(c[1]) + abs(c[2]) + ldexp(abs(c[0]), -20))
                       .magnitude_bound()
                       .binary_exponent();
  const auto as_float = [](double x) { return static_cast<double>(static_cast<float>(x)); };
  const auto left = [&](int k, double head) { return from_ball<double>(c[k] - to_ball(head)); };
  const double constant = on_grid(c[0], top - 53);
  const std::array heads = {as_float(on_grid(c[1], top - 53 + detail::head_bits)),
                            as_float(on_grid(c[2], top - 53 + detail::head_bits))};
  if (!certainly_less(abs(to_ball(constant)) +
                          to_ball(1 + 0x1p-24) * (abs(to_ball(heads[0])) + abs(to_ball(heads[1]))),
                      ldexp(Ball(1), top)))
    throw std::runtime_error("the heads of a piece could round");

  std::vector<double> lane = {constant, left(1, heads[0]), left(2, heads[1])};
  Ball cubic_error;
  for (int k = 3; k < detail::piece_terms; ++k) {
    if (k == first_short_term)
      lane.insert(lane.end(), {as_float(left(0, constant)), heads[0], heads[1]});
    const double term = from_ball<double>(c[k]);
    lane.push_back(k < first_short_term ? term : as_float(term));
    cubic_error += roundings(4 * k - 3, c[k]) + abs(c[k] - to_ball(lane.back()));
  }
  const Ball constant_error = fit.beyond(detail::piece_terms) + ldexp(Ball(1), top - 72);
  const double error =
      std::max(upper_bound(constant_error) / detail::least_error_share,
               upper_bound(constant_error + cubic_error) / (1 + detail::least_error_share));
  if (!std::isnormal(static_cast<float>(error))) throw std::runtime_error("a bound is no float");
  lane.push_back(as_float(error));
  return lane;
}

inline void write_piece(std::ostream& out, Family family, const std::vector<Fit>& fits) {
  std::vector<std::vector<double>> lanes;
  std::ranges::transform(fits, std::back_inserter(lanes), piece_lane);
  lanes.resize(lane_count(family), std::vector<double>(lanes[0].size()));
  for (std::size_t first = 0; first < lanes.size(); first += detail::block_lanes) {
    out << '{';
    for (std::size_t row = 0; row < lanes[0].size(); ++row) {
      for (std::size_t lane = 0; lane < detail::block_lanes; ++lane)
        out << lanes[first + lane][row] << ',';
    }
    out << "},\n";
  }
}

/// One entry of DoubleSeries::errors.
inline double series_error(const Fit& fit, const detail::SeriesShape& shape, int error_row) {
  const Balls& c = fit.terms;
  const int rows = shape.terms * shape.logs;
  const int precise_rows = shape.precise_terms * shape.logs;
  if (error_row == shape.logs) {
    Ball sum = fit.beyond(rows);
    for (int row = precise_rows; row < rows; ++row)
      sum += roundings(3 * (row / shape.logs) + 2 * (row % shape.logs) + 16, c[row]);
    return upper_bound(sum);
  }
  if (error_row > 0) return upper_bound(ldexp(c[error_row], -70));
  Ball sum;
  for (int row = 0; row < precise_rows; ++row) sum += ldexp(abs(c[row]), -70);
  return upper_bound(sum);
}

inline std::string double_series(Source& source, Family family, const SeriesFit& fit,
                                 const detail::SeriesShape& shape) {
  const int rows = shape.terms * shape.logs;
  const int precise_rows = shape.precise_terms * shape.logs;
  if (fit.logs != shape.logs || std::ranges::max(fit.powers) > shape.highest_power)
    throw std::runtime_error("an expansion does not have the shape of its table");
  const auto table = [&](std::string_view type, int count, auto entry) {
    return source.array(type, [&](std::ostream& out) {
      for (int row = 0; row < count; ++row) {
        for (std::size_t lane = 0; lane < lane_count(family); ++lane)
          out << (lane < fit.members.size() ? entry(lane, row) : 0) << ',';
        out << '\n';
      }
    }) + ",";
  };
  const auto head = [&](std::size_t i, int row) -> double {
    return row < precise_rows ? static_cast<float>(from_ball<double>(fit.members[i].terms[row]))
                              : 0;
  };
  const auto tail = [&](std::size_t i, int row) {
    return from_ball<double>(fit.members[i].terms[row] - to_ball(head(i, row)));
  };
  const auto error = [&](std::size_t i, int row) {
    return series_error(fit.members[i], shape, row);
  };
  std::string entry = table("double", 1, [&](std::size_t i, int /*row*/) { return fit.powers[i]; });
  entry += table("double", rows, tail);
  entry += table("double", precise_rows, head);
  return "{" + entry + table("double", shape.logs + 1, error) + "},";
}

inline std::string double_table_text() {
  constexpr int nodes = detail::piece_terms + 4;
  constexpr int bits = 90;
  const std::vector<FamilyFits> pieces = fit_pieces(detail::piece_bits, nodes, bits);
  const Ends ends(bits);
  const WorkingPrecision scope(2L * bits);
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
    for (std::size_t zone = 0; zone < (end_binade_of(family) == detail::end_binade ? 4 : 2);
         ++zone) {
      const detail::SeriesShape& shape = detail::series_shapes[zone];
      tables += double_series(source, family, ends.fit(family, zone < 2, shape.origin, shape.logs),
                              shape);
    }
    tables += "}}},\n";
  }
  return source.with("double_tables", tables);
}

}  // namespace ttspin::tools
