#include "evaluate/double_kernel.hpp"

#include <algorithm>

#include "formulas/catalogue.hpp"
#include "numeric/dilog_table.hpp"
#include "numeric/double_double.hpp"
#include "ttspin/evaluate/double_tables.hpp"
#include "ttspin/evaluate/wide_tables.hpp"

// Highway compiles this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "evaluate/double_kernel.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ttspin::detail::HWY_NAMESPACE {

// What the kernel needs of the kinematics, to twenty bits more than a double holds.

/// The head is short enough to be multiplied exactly; whole is head + tail, rounded.
struct Split {
  double head, tail, whole;
};

inline constexpr std::uint64_t split_mask = ~std::uint64_t{0}
                                            << (precision_bits<double> - head_bits);

inline Split split(DoubleDouble x) {
  const auto head = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x.high) & split_mask);
  return {head, (x.high - head) + x.low, x.high};
}

/// Whether no product of the energy or the mass can overflow or lose its tail.
inline bool has_ordinary_size(const Kinematics<double>& k) {
  return k.origin() != Kinematics<double>::Origin::energy ||
         (k.mass() > 0x1p-800 && k.sqrt_s() < 0x1p800);
}

/// Each within 2^-88 of itself, from the input as it was given.
struct Squares {
  DoubleDouble v2, xi;

  explicit Squares(const Kinematics<double>& k) {
    using enum Kinematics<double>::Origin;
    if (k.origin() == velocity) {
      v2 = DoubleDouble::exact_product(k.v(), k.v());
      const DoubleDouble rest = DoubleDouble::ordered_sum(1, -v2.high);
      this->xi = {rest.high, rest.low - v2.low};
    } else if (k.origin() == energy) {
      const DoubleDouble energy_given(k.sqrt_s());
      const DoubleDouble root = DoubleDouble(2 * k.mass()) / energy_given;
      v2 = DoubleDouble::ordered_sum(k.sqrt_s(), -2 * k.mass()) / energy_given * (1 + root);
      this->xi = root * root;
    } else {
      v2 = DoubleDouble::ordered_sum(1, -k.xi());
      this->xi = DoubleDouble(k.xi());
    }
  }
};

struct PieceArgument {
  Split first, second;
  double cube;

  PieceArgument() = default;
  PieceArgument(const Kinematics<double>& k, double rough_u) {
    const auto on_grid = [](double x) {
      constexpr double shift = 1.5 * (1 << (precision_bits<double> - 1 - head_bits));
      return (x + shift) - shift;
    };
    constexpr std::uint64_t exponent_mask = std::uint64_t{0x7ff} << 52;
    const std::uint64_t binade = std::bit_cast<std::uint64_t>(rough_u) & exponent_mask;
    const double half_width = std::bit_cast<double>(binade) / (2 * pieces_per_binade);
    const double per_width =
        std::bit_cast<double>((std::uint64_t{0x7fe} << 52) - binade) * (2 * pieces_per_binade);
    const double centre = piece_centre(rough_u, piece_bits);
    const double head = on_grid((rough_u - centre) * per_width);
    // The head's own u is exact, and what it leaves of v^2 is so small that a double holds it.
    const double u = centre + head * half_width;
    const Squares exact(k);
    const double left =
        std::fma(-u, exact.xi.high, exact.v2.high) + std::fma(-u, exact.xi.low, exact.v2.low);
    const double tail = left * (per_width / k.xi());
    const double x = head + tail;
    const double square_head = on_grid(head * head);
    first = {head, tail, x};
    second = {square_head, (head * head - square_head) + tail * (head + x), x * x};
    cube = x * x * x;
  }
};

/// v at threshold, and otherwise sqrt(xi).
inline DoubleDouble series_variable(const Kinematics<double>& k, bool at_threshold) {
  if (at_threshold && k.origin() == Kinematics<double>::Origin::velocity)
    return DoubleDouble(k.v());
  const Squares exact(k);
  const DoubleDouble& small = at_threshold ? exact.v2 : exact.xi;
  return sqrt(DoubleDouble::exact_sum(small.high, small.low));
}

template <SeriesShape shape>
struct SeriesArgument {
  static constexpr int rows = shape.terms * shape.logs;
  static constexpr int precise_rows = shape.precise_terms * shape.logs;

  /// t^k ln^j t, by rows.
  std::array<double, rows> plain;
  std::array<Split, precise_rows> precise;
  /// What multiplies each row of errors.
  std::array<double, shape.logs + 1> error_factors;
  /// w^p, from p = 1.
  std::array<double, highest_leading_power> power_heads, power_tails;

  explicit SeriesArgument(DoubleDouble w) {
    std::array<DoubleDouble, highest_leading_power + 1> powers{1, w};
#pragma GCC unroll 8
    for (int p = 1; p <= highest_leading_power; ++p) {
      if (p > 1 && p <= shape.highest_power) powers[p] = powers[p / 2] * powers[p - p / 2];
      power_heads[p - 1] = split(powers[p]).head;
      power_tails[p - 1] = split(powers[p]).tail;
    }
    constexpr double scale = 1 << -shape.origin;
    const DoubleDouble t{w.high * scale, w.low * scale};
    std::array<DoubleDouble, precise_rows> wide{1, log(t)};
#pragma GCC unroll 9
    for (int row = 0; row < precise_rows; ++row) {
      if (row > 1)
        wide[row] = row % shape.logs != 0 ? wide[row - 1] * wide[1]
                    : row == shape.logs   ? t
                                          : wide[row - shape.logs] * t;
      precise[row] = split(wide[row]);
      plain[row] = wide[row].high;
    }
#pragma GCC unroll 32
    for (int row = precise_rows; row < rows; ++row)
      plain[row] = row % shape.logs != 0 ? plain[row - row % shape.logs] * plain[row % shape.logs]
                                         : plain[row - shape.logs] * t.high;
    for (int j = 0; j < shape.logs; ++j) error_factors[j] = std::abs(plain[j]);
    error_factors.back() = plain[precise_rows] * std::max(1.0, square(plain[1]));
  }
};

// The sums, in lanes.

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, block_lanes>;
using Lanes = hn::Vec<Tag>;

HWY_INLINE Lanes load(const double* row) { return hn::LoadU(Tag(), row); }
HWY_INLINE Lanes load(const float* row) {
  return hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<float, Tag>(), row));
}
HWY_INLINE Lanes all(double x) { return hn::Set(Tag(), x); }

/// Where the members go. `unrounded` may be null.
struct Results {
  double* HWY_RESTRICT rounded;
  UnroundedLanes* HWY_RESTRICT unrounded = nullptr;
};

/// Stores the rounded value and returns zero where the rounding is decided; elsewhere it stores
/// NaN.
HWY_INLINE Lanes round_into(Results out, std::size_t lane, Lanes head, Lanes tail, Lanes error) {
  if (out.unrounded != nullptr) {
    const Lanes sum = hn::Add(head, tail);
    const Lanes share = hn::Sub(sum, head);
    hn::StoreU(sum, Tag(), &out.unrounded->high[lane]);
    hn::StoreU(hn::Add(hn::Sub(head, hn::Sub(sum, share)), hn::Sub(tail, share)), Tag(),
               &out.unrounded->low[lane]);
    // The bound is proven for the two ends below, in which tail +- error is rounded.
    hn::StoreU(hn::Add(error, hn::Mul(hn::Abs(tail), all(0x1p-53))), Tag(),
               &out.unrounded->radius[lane]);
  }
  const Lanes lower = hn::Add(head, hn::Sub(tail, error));
  const Lanes open = hn::VecFromMask(Tag(), hn::Ne(hn::Add(head, hn::Add(tail, error)), lower));
  hn::StoreU(hn::Or(lower, open), Tag(), out.rounded + lane);
  return open;
}

HWY_INLINE bool leave_open(Results out) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  std::fill_n(out.rounded, most_lanes, unknown);
  if (out.unrounded != nullptr) {
    *out.unrounded = {};
    out.unrounded->radius.fill(unknown);
  }
  return false;
}

HWY_INLINE bool sum_piece(const PieceBlock* blocks, std::size_t lanes,
                          const PieceArgument& argument, Results out) {
  const Lanes x = all(argument.first.whole);
  const Lanes cube = all(argument.cube);
  const Lanes error_share = all(least_error_share + std::abs(argument.cube));
  Lanes doubt = all(0);
#if HWY_TARGET <= HWY_AVX2
#pragma GCC unroll 6
#endif
  for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(Tag())) {
    const PieceBlock& block = blocks[lane / block_lanes];
    const std::size_t at = lane % block_lanes;
    Lanes rest = load(&block.short_terms.back()[at]);
#pragma GCC unroll 8
    for (int k = piece_terms - 2; k >= 3; --k) {
      rest = hn::MulAdd(rest, x,
                        k >= first_short_term ? load(&block.short_terms[k - first_short_term][at])
                                              : load(&block.long_terms[k - 3][at]));
    }
    Lanes head = load(&block.constant_head[at]);
    Lanes tail = load(&block.constant_tail[at]);
#pragma GCC unroll 2
    for (std::size_t k = 0; k < 2; ++k) {
      const Split& power = k == 0 ? argument.first : argument.second;
      const Lanes factor = load(&block.heads[k][at]);
      head = hn::MulAdd(factor, all(power.head), head);
      tail = hn::MulAdd(load(&block.tails[k][at]), all(power.whole),
                        hn::MulAdd(factor, all(power.tail), tail));
    }
    doubt = hn::Or(doubt, round_into(out, lane, head, hn::MulAdd(rest, cube, tail),
                                     hn::Mul(load(&block.error[at]), error_share)));
  }
  return hn::AllTrue(Tag(), hn::Eq(doubt, all(0)));
}

template <std::size_t zone>
HWY_FLATTEN HWY_NOINLINE bool sum_series(Family family, const Kinematics<double>& k, Results out) {
  constexpr SeriesShape shape = series_shapes[zone];
  const DoubleSeries& series = double_tables[static_cast<std::size_t>(family)].series[zone];
  const std::size_t lanes = lane_count(family);
  const SeriesArgument<shape> argument(series_variable(k, zone < 2));
  const Lanes head_mask = all(std::bit_cast<double>(split_mask));
  Lanes doubt = all(0);
  for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(Tag())) {
    // One sum for each power of the logarithm, so that none waits for the others.
    Lanes tail = all(0);
#pragma GCC unroll 3
    for (int j = 0; j < shape.logs; ++j) {
      Lanes sum = all(0);
#pragma GCC unroll 13
      for (int row = argument.rows - shape.logs + j; row >= 0; row -= shape.logs)
        sum = hn::MulAdd(load(series.rows + row * lanes + lane), all(argument.plain[row]), sum);
      tail = hn::Add(tail, sum);
    }
    Lanes head = load(series.heads + lane);
    Lanes small = all(0);
#pragma GCC unroll 9
    for (int row = 1; row < argument.precise_rows; ++row) {
      const Lanes factor = load(series.heads + row * lanes + lane);
      const Lanes product = hn::Mul(factor, all(argument.precise[row].head));
      const Lanes sum = hn::Add(head, product);
      const Lanes share = hn::Sub(sum, head);
      const Lanes lost = hn::Add(hn::Sub(head, hn::Sub(sum, share)), hn::Sub(product, share));
      small = hn::Add(small, hn::MulAdd(factor, all(argument.precise[row].tail), lost));
      head = sum;
    }
    Lanes error = load(series.errors + lane);
#pragma GCC unroll 3
    for (int j = 1; j <= shape.logs; ++j)
      error =
          hn::MulAdd(load(series.errors + j * lanes + lane), all(argument.error_factors[j]), error);

    Lanes power_head = all(1);
    Lanes power_tail = all(0);
#pragma GCC unroll 8
    for (int p = 1; p <= shape.highest_power; ++p) {
      const auto has_power = hn::Eq(load(series.powers + lane), all(p));
      power_head = hn::IfThenElse(has_power, all(argument.power_heads[p - 1]), power_head);
      power_tail = hn::IfThenElse(has_power, all(argument.power_tails[p - 1]), power_tail);
    }
    const Lanes power = hn::Add(power_head, power_tail);
    const Lanes short_head = hn::And(head, head_mask);
    tail = hn::Add(tail, hn::Add(hn::Sub(head, short_head), small));
    doubt = hn::Or(doubt, round_into(out, lane, hn::Mul(short_head, power_head),
                                     hn::MulAdd(tail, power, hn::Mul(short_head, power_tail)),
                                     hn::Mul(error, power)));
  }
  return hn::AllTrue(Tag(), hn::Eq(doubt, all(0)));
}

/// Null beyond the pieces.
HWY_INLINE const PieceBlock* piece_at(Family family, double rough_u) {
  if (rough_u * (1 << -first_binade) < 1 || rough_u >= 1 << end_binade) return nullptr;
  return double_tables[static_cast<std::size_t>(family)].blocks +
         piece_number(rough_u, first_binade, piece_bits) * (lane_count(family) / block_lanes);
}

HWY_FLATTEN bool kernel(Family family, const Kinematics<double>& k, double* rounded,
                        UnroundedLanes* unrounded) {
  const Results out{rounded, unrounded};
  if (!has_ordinary_size(k)) return leave_open(out);
  // A rough u chooses the piece, so that its rows can load while the argument is prepared.
  const double rough_u = k.v_squared() / k.xi();
  const PieceBlock* blocks = piece_at(family, rough_u);
  if (blocks != nullptr)
    return sum_piece(blocks, lane_count(family), PieceArgument(k, rough_u), out);
  const double rough_w = rough_u < 1 ? k.v() : k.sqrt_xi();
  if (rough_w < least_series_variable) return leave_open(out);
  // The margin keeps the exact t below 1, where the series is proven.
  const bool is_far = rough_w * (1 << -far_origin) < 1 - 0x1p-40;
  if (rough_u < 1) return is_far ? sum_series<1>(family, k, out) : sum_series<0>(family, k, out);
  return is_far ? sum_series<3>(family, k, out) : sum_series<2>(family, k, out);
}

/// Where each of the 70 coefficients lies among the blocks of distinct members.
struct Spreading {
  static constexpr std::size_t blocks = most_lanes / block_lanes;

  /// Within its block.
  std::array<std::int64_t, coefficient_count> places{};
  /// Zero in the other blocks.
  std::array<std::array<double, coefficient_count>, blocks> signs{};
  /// Whether any of eight coefficients lies in the block.
  std::array<std::array<bool, coefficient_count / block_lanes + 1>, blocks> is_used{};
};

inline constexpr Spreading spreading = [] {
  Spreading result;
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const std::size_t slot = duplicates.slot[i];
    result.places[i] = static_cast<std::int64_t>(slot % block_lanes);
    result.signs[slot / block_lanes][i] = duplicates.sign[i];
    result.is_used[slot / block_lanes][i / block_lanes] = true;
  }
  return result;
}();

/// From the distinct members to all 70. With eight lanes, permutations beat single moves.
HWY_INLINE void spread(const double* HWY_RESTRICT members, double* HWY_RESTRICT out) {
  std::size_t first = 0;
#if HWY_TARGET <= HWY_AVX3
#pragma GCC unroll 8
  for (; first + block_lanes <= coefficient_count; first += block_lanes) {
    const auto places = hn::SetTableIndices(Tag(), &spreading.places[first]);
    Lanes sum = all(0);
#pragma GCC unroll 6
    for (std::size_t block = 0; block < spreading.signs.size(); ++block) {
      if (!spreading.is_used[block][first / block_lanes]) continue;
      sum = hn::MulAdd(hn::TableLookupLanes(load(members + block * block_lanes), places),
                       load(&spreading.signs[block][first]), sum);
    }
    hn::StoreU(sum, Tag(), out + first);
  }
#endif
  // As in those sums, a zero has no sign.
#pragma GCC unroll 70
  for (std::size_t i = first; i < coefficient_count; ++i)
    out[i] = duplicates.sign[i] * members[duplicates.slot[i]] + 0;
}

HWY_FLATTEN HWY_NOINLINE void whole_kernel(const Kinematics<double>& k, double* out) {
  alignas(64) DoubleLanes members;
  if (!kernel(Family::nlo, k, members.data(), nullptr)) decide_wider(Family::nlo, k, members);
  spread(members.data(), out);
}

HWY_FLATTEN HWY_NOINLINE void piece_kernel(const PieceBlock* blocks, const PieceArgument& argument,
                                           const Kinematics<double>& k, double* out) {
  alignas(64) DoubleLanes members;
  if (!sum_piece(blocks, most_lanes, argument, {members.data()}))
    decide_wider(Family::nlo, k, members);
  spread(members.data(), out);
}

/// The arguments of several points come first, so that their divisions overlap.
HWY_FLATTEN void many_kernel(std::span<const Kinematics<double>> points,
                             Coefficients<double>* results) {
  constexpr std::size_t group = 16;
  std::array<const PieceBlock*, group> pieces;
  std::array<PieceArgument, group> arguments;
  for (std::size_t first = 0; first < points.size(); first += group) {
    const std::size_t count = std::min(group, points.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const Kinematics<double>& k = points[first + i];
      const double rough_u = k.v_squared() / k.xi();
      pieces[i] = has_ordinary_size(k) ? piece_at(Family::nlo, rough_u) : nullptr;
      if (pieces[i] != nullptr) arguments[i] = PieceArgument(k, rough_u);
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (pieces[i] == nullptr) {
        whole_kernel(points[first + i], results[first + i].data());
      } else {
        piece_kernel(pieces[i], arguments[i], points[first + i], results[first + i].data());
      }
    }
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace ttspin::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ttspin {
namespace detail {

HWY_EXPORT(kernel);
HWY_EXPORT(whole_kernel);
HWY_EXPORT(many_kernel);
HWY_EXPORT(target_name);

bool double_kernel(Family family, const Kinematics<double>& k, DoubleLanes& members,
                   UnroundedLanes* unrounded) {
  return HWY_DYNAMIC_DISPATCH(kernel)(family, k, members.data(), unrounded);
}

HWY_NOINLINE void decide_wider(Family family, const Kinematics<double>& k, DoubleLanes& members) {
  std::array<Unpacked, most_lanes> decided;
  const std::span used(decided.data(), family_size(family));
  std::uint64_t open = 0;
  for (std::size_t i = 0; i < used.size(); ++i) open |= std::uint64_t{std::isnan(members[i])} << i;
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): a double always fits
  wide_table_values(family, *exact_input(k), format_of<double>, used, open);
  for (; open != 0; open &= open - 1)
    pack(used[std::countr_zero(open)], false, members[std::countr_zero(open)]);
  std::fill(members.begin() + std::ssize(used), members.end(), 0);
}

void double_table_values(Family family, const Kinematics<double>& k, std::span<double> members) {
  alignas(64) DoubleLanes lanes;
  if (!double_kernel(family, k, lanes)) decide_wider(family, k, lanes);
  std::copy_n(lanes.begin(), members.size(), members.begin());
}

/// Both steps, for all 70 coefficients.
static void all_coefficients(const Kinematics<double>& k, Coefficients<double>& all) {
  HWY_DYNAMIC_DISPATCH(whole_kernel)(k, all.data());
}

void many_coefficients(std::span<const Kinematics<double>> points,
                       std::span<Coefficients<double>> results) {
  HWY_DYNAMIC_DISPATCH(many_kernel)(points, results.data());
}

static const char* chosen_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace detail

Coefficients<double> nlo_coefficients(const Kinematics<double>& k) {
  Coefficients<double> all;
  detail::all_coefficients(k, all);
  return all;
}

std::string_view simd_target() { return detail::chosen_target(); }

}  // namespace ttspin
#endif
