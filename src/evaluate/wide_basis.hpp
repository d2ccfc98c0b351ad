// From the exact input to the limbs of the basis functions.
#pragma once

#include <mpfr.h>

#include "evaluate/wide_kernel.hpp"
#include "numeric/words.hpp"

namespace ttspin::detail {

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
  ~LocalNumber() = default;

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

}  // namespace ttspin::detail
