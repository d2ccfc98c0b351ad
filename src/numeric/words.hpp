// Integers of a few words in two's complement, least significant word first. GMP's functions do
// the same, but at this length the call costs more than the arithmetic.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>

namespace ttspin::detail {

using TwoWords = unsigned __int128;
inline constexpr int word_bits = 64;

template <std::size_t N>
struct Words : std::array<std::uint64_t, N> {
  static constexpr int bits = word_bits * N;

  template <std::invocable<long> WordAt>
  [[gnu::always_inline]] static Words generated(const WordAt& word_at) {
    Words result;
#pragma GCC unroll 4
    for (long i = 0; i < long{N}; ++i) result[i] = word_at(i);
    return result;
  }

  /// x 2^shift.
  static Words of(std::int64_t x, int shift) {
    Words extended;
    extended.fill(static_cast<std::uint64_t>(x >> (word_bits - 1)));
    extended[0] = static_cast<std::uint64_t>(x);
    return extended << shift;
  }

  [[nodiscard]] bool is_negative() const { return this->back() >> (word_bits - 1) != 0; }

  /// Zero outside the number.
  [[nodiscard]] std::uint64_t word(long i) const { return i >= 0 && i < long{N} ? (*this)[i] : 0; }

  /// The 64 bits from this one up.
  [[nodiscard]] std::uint64_t window(long lowest) const {
    const long i = lowest >> 6;
    return static_cast<std::uint64_t>((TwoWords{word(i + 1)} << word_bits | word(i)) >>
                                      (lowest & 63));
  }

  [[nodiscard]] int leading_zeros() const {
    int count = 0;
    for (long i = N - 1; i >= 0 && count == bits - word_bits * (i + 1); --i)
      count += std::countl_zero((*this)[i]);
    return count;
  }

  /// For a shift below 64.
  [[nodiscard]] Words nudged_left(int shift) const {
    return generated([&](long i) { return word(i) << shift | word(i - 1) >> 1 >> (63 - shift); });
  }

  /// Itself if the mask is all ones, and zero if that is.
  [[nodiscard]] Words masked(std::uint64_t mask) const {
    return generated([&](long i) { return word(i) & mask; });
  }

  [[nodiscard]] std::uint64_t sign_mask() const { return 0 - (this->back() >> (word_bits - 1)); }

  /// The absolute value, less one if it is negative.
  [[nodiscard]] Words rough_magnitude() const {
    return generated([&](long i) { return word(i) ^ sign_mask(); });
  }

  /// Both fill with zeros.
  friend Words operator>>(const Words& x, long shift) {
    return generated([&](long i) { return x.window(word_bits * i + shift); });
  }
  friend Words operator<<(const Words& x, long shift) { return x >> -shift; }

  friend Words operator+(const Words& a, const Words& b) {
    Words sum;
    TwoWords carry = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < N; ++i) {
      carry = (carry >> word_bits) + a[i] + b[i];
      sum[i] = static_cast<std::uint64_t>(carry);
    }
    return sum;
  }

  friend Words operator-(const Words& a, const Words& b) {
    Words difference;
    std::uint64_t borrow = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < N; ++i) {
      const TwoWords step = TwoWords{a[i]} - b[i] - borrow;
      difference[i] = static_cast<std::uint64_t>(step);
      borrow = static_cast<std::uint64_t>(step >> word_bits) & 1;
    }
    return difference;
  }

  /// The upper half of the product of two unsigned numbers. It is too small by less than 2N.
  friend Words upper_product(const Words& a, const Words& b) {
    Words result{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < N; ++i) {
      TwoWords carry = TwoWords{a[i]} * b[N - 1 - i];
#pragma GCC unroll 4
      for (std::size_t j = 0; j < i; ++j) {
        carry = (carry >> word_bits) + TwoWords{a[i]} * b[N - i + j] + result[j];
        result[j] = static_cast<std::uint64_t>(carry);
      }
      result[i] = static_cast<std::uint64_t>(carry >> word_bits);
    }
    return result;
  }

  friend Words signed_upper_product(const Words& a, const Words& b) {
    return upper_product(a, b) - b.masked(a.sign_mask()) - a.masked(b.sign_mask());
  }
};

}  // namespace ttspin::detail
