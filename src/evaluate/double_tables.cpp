#include "ttspin/evaluate/double_tables.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/horner_lanes.hpp"
#include "evaluate/tables.hpp"
#include "formulas/catalogue.hpp"
#include "numeric/dilog_table.hpp"

namespace ttspin {
namespace detail {
namespace {

// One epsilon in the argument would cost two of the four allowed, so it is prepared with more
// digits. The wider exponent range also keeps the squares finite.
using Wide = long double;
static_assert(precision_bits<Wide> >= precision_bits<double> + 8);

using Lanes = std::array<double, lane_count(Family::nlo)>;

/// v^2 and xi, up to a common factor, from the input as it was given.
struct Squares {
  Wide v2;
  Wide xi;
};

Squares squares_of(const Kinematics<double>& k) {
  using enum Kinematics<double>::Origin;
  if (k.origin() == xi) return {1 - Wide{k.xi()}, k.xi()};
  const Wide v = k.v();
  if (k.origin() == velocity) return {v * v, (1 - v) * (1 + v)};
  const Wide threshold = 2 * Wide{k.mass()};
  return {(k.sqrt_s() - threshold) * (k.sqrt_s() + threshold), threshold * threshold};
}

void sum_series(const DoubleSeries& series, Family family, Wide w_squared, int log_origin,
                Lanes& out) {
  const Wide w = std::sqrt(w_squared);
  const Wide scaled = w * static_cast<Wide>(1 << -log_origin);
  double logarithm = 0;  // At w = 0 only the constant term is left.
  if (scaled >= std::numeric_limits<double>::min()) {
    logarithm = std::log(static_cast<double>(scaled));
  } else if (scaled > 0) {
    logarithm = static_cast<double>(std::log(scaled));
  }
  horner_lanes(series.rows, lane_count(family), series.terms, series.shape.logs,
               static_cast<double>(w), logarithm, out.data());

  std::array<double, highest_leading_power + 1> powers{};
  Wide power = 1;
  for (double& rounded : powers) {
    // Rounding an underflow is slow, and its result is zero for our purposes.
    if (power < std::numeric_limits<double>::denorm_min()) break;
    rounded = static_cast<double>(power);
    power *= w;
  }
  for (std::size_t i = 0; i < family_size(family); ++i) out[i] *= powers[series.shape.powers[i]];
}

void fill_lanes(Family family, const Kinematics<double>& k, Lanes& out) {
  const DoubleTable& table = double_tables[static_cast<std::size_t>(family)];
  const auto [v2, xi] = squares_of(k);
  if (v2 * (1 << -first_binade) < xi) {
    sum_series(table.threshold, family, v2 / (v2 + xi), threshold_log_origin, out);
    return;
  }
  const Wide u = v2 / xi;
  const auto rounded_u = static_cast<double>(std::min(u, Wide{1 << end_binade}));
  if (rounded_u == 1 << end_binade) {
    sum_series(table.high_energy, family, xi / (v2 + xi), high_energy_log_origin, out);
    return;
  }
  const std::size_t lanes = lane_count(family);
  const double* rows =
      table.pieces + piece_number(rounded_u, first_binade, piece_bits) * table.terms * lanes;
  const auto offset = static_cast<double>(u - piece_centre(rounded_u, piece_bits));
  horner_lanes(rows, lanes, table.terms, 1, offset, 0, out.data());
}

}  // namespace

void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members) {
  alignas(64) Lanes lanes;
  fill_lanes(family, k, lanes);
  std::copy_n(lanes.begin(), members.size(), members.begin());
}

}  // namespace detail

Coefficients<double> nlo_coefficients(const Kinematics<double>& k) {
  using detail::duplicates;
  alignas(64) detail::Lanes lanes;
  detail::fill_lanes(detail::Family::nlo, k, lanes);
  Coefficients<double> all;
#pragma GCC unroll 70
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    all[i] = duplicates.sign[i] * lanes[duplicates.slot[i]];
  }
  return all;
}

}  // namespace ttspin
