#include "evaluate/wide_kernel.hpp"

#include <mpfr.h>

#include <algorithm>

#include "numeric/words.hpp"
#include "ttspin/evaluate/guard_digits.hpp"
#include "ttspin/numeric/environment.hpp"

namespace ttspin::detail {
namespace {

// From the exact input to the limbs of the basis functions.

/// An MPFR number on the stack. One bit short of N words, it takes MPFR's fast paths.
template <std::size_t N>
class LocalNumber {
 public:
  explicit LocalNumber(long bits = Words<N>::bits - 1) {
    mpfr_custom_init_set(&number_, MPFR_ZERO_KIND, 0, bits, limbs_.data());
  }
  explicit LocalNumber(const Unpacked& x) requires(N == 3) : limbs_{x.limbs} {
    // Without its empty words the arithmetic is faster.
    const int empty = x.limbs[0] != 0 ? 0 : x.limbs[1] != 0 ? 1 : 2;
    mpfr_custom_init_set(&number_, x.limbs[2] == 0 ? MPFR_ZERO_KIND : MPFR_REGULAR_KIND, x.exponent,
                         (3 - empty) * word_bits, limbs_.data() + empty);
  }
  LocalNumber(const LocalNumber&) = delete;
  LocalNumber& operator=(const LocalNumber&) = delete;

  mpfr_ptr operator*() { return &number_; }
  [[nodiscard]] bool is_zero() const { return mpfr_zero_p(&number_); }
  [[nodiscard]] long exponent() const { return mpfr_custom_get_exp(&number_); }
  [[nodiscard]] const Words<N>& significand() const { return limbs_; }

  /// Times 2^-scale, in the fixed point of WideArgument.
  [[nodiscard]] Words<N> fixed(long scale) const {
    if (is_zero()) return {};
    const Words<N> size = limbs_ >> std::min<long>(2 + scale - exponent(), Words<N>::bits);
    return mpfr_signbit(&number_) ? Words<N>{} - size : size;
  }

 private:
  Words<N> limbs_{};
  __mpfr_struct number_{};
};

/// Basis functions are held with 1 = 2^(64 N - 2), and a product errs by 8N units or fewer.
/// T_k then gathers less than 2^22 units, where a piece has 31 bits to spare below its last limb;
/// a series gathers 16 (k + 4) of 2^7 for N = 2, where k < most_narrow_terms, and has 15 bits or
/// more otherwise. With the cut into limbs, that is less than four units of the last limb.
template <std::size_t N>
class WideArgument {
 public:
  using Fixed = Words<N>;

  explicit WideArgument(const ExactInput& input) {
    using enum Kinematics<Ball>::Origin;
    LocalNumber<3> first(input.first);
    LocalNumber<3> twice_mass({input.mass.limbs, input.mass.exponent + 1, false});
    LocalNumber<N> v2;
    LocalNumber<N> rest;
    if (input.origin == velocity) {
      // Its square could underflow.
      if (first.is_zero() || first.exponent() <= threshold_origin) {
        mpfr_set(*variable_, *first, MPFR_RNDN);
        return;
      }
      mpfr_ui_sub(*v2, 1, *first, MPFR_RNDN);
      mpfr_add_ui(*rest, *first, 1, MPFR_RNDN);
      mpfr_mul(*rest, *rest, *v2, MPFR_RNDN);
      mpfr_sqr(*v2, *first, MPFR_RNDN);
    } else if (input.origin == xi) {
      mpfr_ui_sub(*v2, 1, *first, MPFR_RNDN);
      mpfr_set(*rest, *first, MPFR_RNDN);
    } else {
      mpfr_div(*variable_, *twice_mass, *first, MPFR_RNDN);
      if (variable_.exponent() <= high_energy_origin) {
        piece_ = wide_piece_count - 1;
        return;
      }
      mpfr_sub(*v2, *first, *twice_mass, MPFR_RNDN);
      mpfr_div(*v2, *v2, *first, MPFR_RNDN);
      mpfr_add_ui(*rest, *variable_, 1, MPFR_RNDN);
      mpfr_mul(*v2, *v2, *rest, MPFR_RNDN);
      mpfr_sqr(*rest, *variable_, MPFR_RNDN);
    }
    mpfr_div(*variable_, *v2, *rest, MPFR_RNDN);
    const long binade = variable_.is_zero()          ? first_binade - 1
                        : mpfr_regular_p(*variable_) ? variable_.exponent() - 1
                                                     : end_binade;
    if (binade < first_binade || binade >= end_binade) {
      piece_ = binade < first_binade ? 0 : wide_piece_count - 1;
      mpfr_sqrt(*variable_, binade < first_binade ? *v2 : *rest, MPFR_RNDN);
      return;
    }
    piece_ = 1 + ((binade - first_binade) << wide_piece_bits) +
             (variable_.significand().back() << 1 >> (word_bits - wide_piece_bits));
  }

  [[nodiscard]] std::size_t piece() const { return piece_; }
  /// For a series: w.
  [[nodiscard]] const LocalNumber<N>& variable() const { return variable_; }

  template <int levels>
  void chebyshev(int rows, BasisLimbs& basis) const {
    std::array<Fixed, most_rows> values;
    values[0] = one();
    values[1] = (variable_.significand() << (1 + wide_piece_bits) >> 1) - one();
    // T_2k = 2 T_k^2 - 1 and T_2k+1 = 2 T_k T_k+1 - x do not wait for the row before.
    for (int k = 2; k < rows; ++k)
      values[k] =
          signed_upper_product(values[k / 2], values[k - k / 2]).nudged_left(3) - values[k % 2];
    basis.rows = rows;
    for (int k = 0; k < rows; ++k) cut<levels>(values[k], basis.limbs[k]);
  }

  /// Returns the power of two by which the rows are scaled down.
  template <int levels>
  long series(int rows, int logs, BasisLimbs& basis) {
    const int origin = piece_ == 0 ? threshold_origin : high_energy_origin;
    std::array<Fixed, most_rows> values;
    long scale = short_limb_bits;
    basis.rows = 1;
    if (!variable_.is_zero()) {
      const WorkingPrecision scope(Fixed::bits);
      LocalNumber<N> logarithm;
      store_midpoint(*logarithm, log(ldexp(exact_ball(*variable_), -origin)));
      if (!logarithm.is_zero()) scale = std::max(scale, (logs - 1) * logarithm.exponent());
      values[1] = logarithm.fixed(scale);
      mpfr_sqr(*logarithm, *logarithm, MPFR_RNDN);
      if (logs == most_logs) values[2] = logarithm.fixed(scale);
      // Further rows are below the last limb.
      const long bits_per_term = std::max(0L, origin - variable_.exponent());
      const long terms =
          bits_per_term == 0 ? most_rows : long{short_limb_bits} * levels / bits_per_term + 1;
      basis.rows = static_cast<int>(std::min<long>(rows, terms * logs));
    }
    values[0] = one() >> scale;
    const Fixed t = variable_.fixed(origin);
    for (int row = logs; row < basis.rows; ++row)
      values[row] = signed_upper_product(values[row - logs], t).nudged_left(2);
    for (int row = 0; row < basis.rows; ++row) cut<levels>(values[row], basis.limbs[row]);
    return scale;
  }

 private:
  static Fixed one() { return Fixed::of(1, Fixed::bits - 2); }

  /// Half a limb is added at each place first, and taken from each limb after, which centres them.
  template <int levels>
  [[gnu::flatten]] static void cut(const Fixed& value, std::array<double, most_levels>& limbs) {
    constexpr std::int64_t half = 1 << (short_limb_bits - 1);
    constexpr int top = Fixed::bits - 1 - short_limb_bits;
    Fixed halves{};
#pragma GCC unroll 10
    for (int i = 1; i < levels; ++i) halves = halves + Fixed::of(half, top - i * short_limb_bits);
    const Fixed shifted = value + halves;
    limbs[0] = static_cast<double>(static_cast<std::int64_t>(shifted.back()) >> (top % word_bits));
#pragma GCC unroll 10
    for (int i = 1; i < levels; ++i) {
      const auto field =
          static_cast<std::int64_t>(shifted.window(top - i * short_limb_bits) & (2 * half - 1));
      limbs[i] = static_cast<double>(field - half);
    }
  }

  std::size_t piece_ = 0;
  /// u on a piece, and otherwise w.
  LocalNumber<N> variable_;
};

// From the sums to rounded members.

/// For exponents within the range of double.
double power_of_two(long exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// (0.significand +- error) x 2^exponent, with the top bit set.
template <std::size_t N>
struct Estimate {
  Words<N> significand;
  long exponent;
  double error;

  void normalise() {
    const int shift = significand.back() != 0 ? std::countl_zero(significand.back())
                                              : significand.leading_zeros();
    significand = shift < word_bits ? significand.nudged_left(shift) : significand << shift;
    exponent -= shift;
    error *= power_of_two(shift);
  }

  friend Estimate operator*(const Estimate& a, const Estimate& b) {
    // A bound on each factor is enough.
    const auto size = [](const Estimate& x) {
      return static_cast<double>(static_cast<std::int64_t>(x.significand.back() >> 48) + 1) / 65536;
    };
    Estimate product{
        upper_product(a.significand, b.significand), a.exponent + b.exponent,
        a.error * (size(b) + b.error) + b.error * size(a) + 2 * N * power_of_two(-Words<N>::bits)};
    product.normalise();
    return product;
  }
};

/// Decides whether every number within an estimate's error rounds alike, and rounds.
template <std::size_t N>
class RoundingTest {
 public:
  explicit RoundingTest(BinaryFormat format) : format_(format) {}

  bool operator()(Estimate<N> x, bool negative, Unpacked& result) const {
    if (x.exponent < format_.min_exponent) [[unlikely]] {
      const long shift = std::min<long>(format_.min_exponent - x.exponent, Words<N>::bits);
      x = {x.significand >> shift, format_.min_exponent,
           x.error * power_of_two(-shift) + power_of_two(-Words<N>::bits)};
    }
    // Below an eighth of an ulp, the finer spacing under a power of two does no harm.
    const double error = x.error * per_window_ + 2;
    if (!(error < 0x1p61)) return false;
    const auto margin = static_cast<std::uint64_t>(static_cast<std::int64_t>(error)) + 1;
    const Words<N> raised = x.significand + half_;
    if (raised.window(dropped_ - word_bits) + margin <= 2 * margin) return false;
    Words<N> rounded = Words<N>::generated([&](long i) { return raised[i] & kept_[i]; });
    if (!rounded.is_negative()) [[unlikely]] {
      // It is subnormal, or has carried into the next binade.
      const int shift = x.significand.is_negative() ? -1 : rounded.leading_zeros();
      rounded = shift < 0 ? Words<N>::of(1, Words<N>::bits - 1) : rounded << shift;
      x.exponent -= shift;
    }
    result = {{rounded.word(long{N} - 3), rounded[N - 2], rounded[N - 1]}, x.exponent, negative};
    return true;
  }

 private:
  BinaryFormat format_;
  long dropped_ = Words<N>::bits - format_.bits;
  Words<N> half_ = Words<N>::of(1, dropped_ - 1);
  Words<N> kept_ = Words<N>::of(-1, dropped_);
  double per_window_ = power_of_two(format_.bits + word_bits);
};

template <std::size_t N, int levels>
Words<N> carried(const LevelSums& sums, std::size_t lane) {
  const auto sum = [&](int level) {
    return static_cast<std::int64_t>(sums[level * most_lanes + lane]);
  };
  // Each level passes what exceeds a limb to the one before, and its own limb takes its place.
  constexpr std::int64_t limb_mask = (1 << short_limb_bits) - 1;
  Words<N> total{};
  std::int64_t carry = sum(levels - 1);
#pragma GCC unroll 10
  for (int level = levels - 2; level >= 0; --level) {
    carry = (carry >> short_limb_bits) + sum(level);
    const Words<N> part = Words<N>::of(level == 0 ? carry : carry & limb_mask,
                                       short_limb_bits * (levels - 2 - level));
    total = Words<N>::generated([&](long i) { return total[i] | part[i]; });
  }
  return total;
}

/// w and its powers. The five roundings of w are within 2^4 units.
template <std::size_t N>
std::array<Estimate<N>, highest_leading_power + 1> powers_of(const LocalNumber<N>& w) {
  std::array<Estimate<N>, highest_leading_power + 1> powers{};
  if (w.is_zero()) return powers;
  powers[1] = {w.significand(), w.exponent(), power_of_two(4 - Words<N>::bits)};
  for (std::size_t p = 2; p < powers.size(); ++p) powers[p] = powers[p / 2] * powers[p - p / 2];
  return powers;
}

template <std::size_t tier, bool is_series>
[[gnu::flatten]] std::uint64_t round_members(const WidePiece& piece,
                                             WideArgument<tiers[tier].words>& argument,
                                             BinaryFormat format, std::uint64_t open,
                                             std::span<Unpacked> members) {
  constexpr std::size_t words = tiers[tier].words;
  constexpr int levels = tiers[tier].levels + (is_series ? 1 : 0);
  BasisLimbs basis;
  long unit = 2 - 2L * short_limb_bits - short_limb_bits * (levels - 2L);
  std::array<Estimate<words>, highest_leading_power + 1> powers;
  if constexpr (is_series) {
    unit += argument.template series<levels>(piece.basis_rows(levels), piece.logs, basis);
    powers = powers_of(argument.variable());
  } else {
    argument.template chebyshev<levels>(piece.basis_rows(levels), basis);
  }
  alignas(64) LevelSums sums;
  sum_levels(piece, open, levels, basis, sums);

  const RoundingTest<words> round(format);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::uint64_t bit = std::uint64_t{1} << i;
    if ((open & bit) == 0) continue;
    const WideMember& member = piece.members[i];
    if (is_series && member.power > 0 && argument.variable().is_zero()) {
      members[i] = {};
      open &= ~bit;
      continue;
    }
    const Words<words> total = carried<words, levels>(sums, i);
    Estimate<words> estimate{total.rough_magnitude(), member.exponent + unit + Words<words>::bits,
                             (member.errors[tier] + 1.0) * power_of_two(-Words<words>::bits)};
    estimate.normalise();
    if (is_series && member.power > 0) estimate = estimate * powers[member.power];
    if (round(estimate, total.is_negative(), members[i])) open &= ~bit;
  }
  return open;
}

template <std::size_t tier>
std::uint64_t run_tier(Family family, const ExactInput& input, BinaryFormat format,
                       std::uint64_t open, std::span<Unpacked> members) {
  WideArgument<tiers[tier].words> argument(input);
  const WidePiece& piece = wide_tables[static_cast<std::size_t>(family)][argument.piece()];
  return (piece.logs > 0 ? round_members<tier, true>
                         : round_members<tier, false>)(piece, argument, format, open, members);
}

Kinematics<Ball> kinematics_of(const ExactInput& input) {
  using K = Kinematics<Ball>;
  const WorkingPrecision scope(2 * widest_table_bits);
  const Ball first = exact_ball(input.first);
  if (input.origin == K::Origin::energy) return K::from_energy(first, exact_ball(input.mass));
  return input.origin == K::Origin::xi ? K::from_xi(first) : K::from_velocity(first);
}

}  // namespace

std::uint64_t wide_kernel(std::size_t tier, Family family, const ExactInput& input,
                          BinaryFormat format, std::uint64_t open, std::span<Unpacked> members) {
  static constexpr std::array runs = {run_tier<0>, run_tier<1>, run_tier<2>};
  static_assert(runs.size() == tiers.size());
  const WideExponentRange range;
  return runs.at(tier)(family, input, format, open, members);
}

void wide_table_values(Family family, const ExactInput& input, BinaryFormat format,
                       std::span<Unpacked> members, std::uint64_t wanted) {
  std::uint64_t open = wanted & ((std::uint64_t{1} << members.size()) - 1);
  for (std::size_t tier = 0; tier < tiers.size() && open != 0; ++tier) {
    if (format.bits <= tiers[tier].bits)
      open = wide_kernel(tier, family, input, format, open, members);
  }
  if (open == 0) return;
  const std::vector<Ball> rounded = rounded_by_balls(family, kinematics_of(input), format);
  for (std::size_t i = 0; i < members.size(); ++i)
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the format is narrow enough
    members[i] = unpacked_midpoint(rounded[i]).value();
}

}  // namespace ttspin::detail
