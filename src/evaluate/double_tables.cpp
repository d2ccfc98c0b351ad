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

/// Everything but the leading powers. Here the rounded w is enough, which starts the work early.
void sum_series(const DoubleSeries& series, Family family, double w, Wide exact_w, int log_origin,
                Lanes& out) {
  const double inverse_origin = 1 << -log_origin;
  double logarithm = 0;  // At w = 0 only the constant term is left.
  if (w >= std::numeric_limits<double>::min()) {
    logarithm = std::log(w * inverse_origin);
  } else if (w > 0) {
    logarithm = static_cast<double>(std::log(exact_w * inverse_origin));
  }
  // Two lengths only, because a mispredicted loop costs more than a few terms.
  const bool is_far_out = w * square(inverse_origin) < 1;
  horner_lanes({series.rows, lane_count(family), series.terms, series.shape.logs},
               is_far_out ? series_terms(series.terms, log_origin, 2L * log_origin) : series.terms,
               w, logarithm, out.data());
}

std::array<double, highest_leading_power + 1> powers_of(Wide w, int highest) {
  std::array<double, highest_leading_power + 1> powers{};
  Wide power = 1;
  // Rounding an underflow is slow, and its result is zero for our purposes.
  for (int p = 0; p <= highest && power >= std::numeric_limits<double>::denorm_min(); ++p) {
    powers[p] = static_cast<double>(power);
    power *= w;
  }
  return powers;
}

/// Calls store(member), where member(i) is the value of the family's member i.
template <class Store>
requires std::invocable<Store, double (*)(std::size_t)>
void evaluate_family(Family family, const Kinematics<double>& k, Store store) {
  using enum Kinematics<double>::Origin;
  const DoubleTable& table = double_tables[static_cast<std::size_t>(family)];
  const Squares exact = squares_of(k);
  alignas(64) Lanes lanes;
  // A rough u chooses the piece, so that its rows can load while the argument is prepared.
  const double rough_u = k.v_squared() / k.xi();
  const bool at_threshold = rough_u * (1 << -first_binade) < 1;
  if (!at_threshold && rough_u < 1 << end_binade) {
    const std::size_t count = lane_count(family);
    const double* rows =
        table.pieces + piece_number(rough_u, first_binade, piece_bits) * table.terms * count;
    const auto offset =
        static_cast<double>(exact.v2 / exact.xi - piece_centre(rough_u, piece_bits));
    horner_lanes({rows, count, table.terms, 1}, table.terms, offset, 0, lanes.data());
    store([&](std::size_t i) { return lanes[i]; });
    return;
  }
  const DoubleSeries& series = at_threshold ? table.threshold : table.high_energy;
  const Wide part = at_threshold ? exact.v2 : exact.xi;
  const Wide exact_w = at_threshold && k.origin() == velocity
                           ? k.v()
                           : std::sqrt(k.origin() == energy ? part / (exact.v2 + exact.xi) : part);
  sum_series(series, family, at_threshold ? k.v() : k.sqrt_xi(), exact_w,
             at_threshold ? threshold_log_origin : high_energy_log_origin, lanes);
  const auto powers = powers_of(exact_w, series.shape.highest_power);
  store([&](std::size_t i) { return lanes[i] * powers[series.shape.powers[i]]; });
}

}  // namespace

void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members) {
  evaluate_family(family, k, [&](const auto& member) {
    for (std::size_t i = 0; i < members.size(); ++i) members[i] = member(i);
  });
}

}  // namespace detail

[[gnu::flatten]] Coefficients<double> nlo_coefficients(const Kinematics<double>& k) {
  using detail::duplicates;
  Coefficients<double> all;
  detail::evaluate_family(detail::Family::nlo, k, [&](const auto& member) {
#pragma GCC unroll 70
    for (std::size_t i = 0; i < coefficient_count; ++i)
      all[i] = duplicates.sign[i] * member(duplicates.slot[i]);
  });
  return all;
}

}  // namespace ttspin
