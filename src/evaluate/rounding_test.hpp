#pragma once

#include <algorithm>

#include "numeric/words.hpp"
#include "ttspin/numeric/unpacked.hpp"

namespace ttspin::detail {

/// For exponents within the range of double.
inline double power_of_two(long exponent) {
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
  explicit RoundingTest(BinaryFormat format)
      : format_(format),
        dropped_(Words<N>::bits - format.bits),
        half_(Words<N>::of(1, dropped_ - 1)),
        kept_(Words<N>::of(-1, dropped_)),
        per_window_(power_of_two(format.bits + word_bits)) {}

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
    Words<N> rounded = x.significand + half_;
    if (rounded.window(dropped_ - word_bits) + margin <= 2 * margin) return false;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < N; ++i) rounded[i] &= kept_[i];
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
  long dropped_;
  Words<N> half_, kept_;
  double per_window_;
};

}  // namespace ttspin::detail
