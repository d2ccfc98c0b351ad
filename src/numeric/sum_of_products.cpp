// Without a branch on the signs or the digits, which no processor could predict.
#include "ttspin/numeric/sum_of_products.hpp"

#include "numeric/words.hpp"

namespace ttspin::detail {
namespace {

constexpr int all_bits = 2 * word_bits;
constexpr int fraction_bits = 112;
constexpr int exponent_bits = all_bits - 1 - fraction_bits;
constexpr long not_finite = (1L << exponent_bits) - 1;
constexpr long bias = not_finite / 2;
constexpr TwoWords top_bit = TwoWords{1} << (all_bits - 1);
/// For the carries of four terms, and the sign.
constexpr int headroom = 3;

TwoWords bits_at(const void* number) {
  TwoWords bits = 0;
  std::memcpy(&bits, number, sizeof bits);
  return bits;
}

long biased_exponent(TwoWords bits) {
  return static_cast<long>(bits >> fraction_bits) & not_finite;
}

Words<2> significand(TwoWords bits) {
  return std::bit_cast<Words<2>>(bits << exponent_bits | top_bit);
}

}  // namespace

bool quad_sum_of_products(std::initializer_list<QuadProduct> products, void* sum) noexcept {
  struct Term {
    TwoWords size;
    long exponent;
    std::int64_t sign_mask;
  };
  std::array<Term, 4> terms;
  std::size_t count = 0;
  long largest = 0;
  for (const auto& [first, second] : products) {
    const TwoWords a = bits_at(first);
    const TwoWords b = bits_at(second);
    const auto [low, high] = std::minmax({biased_exponent(a), biased_exponent(b)});
    if (high == not_finite) return false;
    if (low == 0) {
      if (a << 1 != 0 && b << 1 != 0) return false;
      continue;
    }
    terms[count++] = {std::bit_cast<TwoWords>(upper_product(significand(a), significand(b))),
                      low + high,
                      static_cast<std::int64_t>((a ^ b) >> word_bits) >> (word_bits - 1)};
    largest = std::max(largest, low + high);
  }
  TwoWords total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto& [size, exponent, sign_mask] = terms[i];
    const auto mask = static_cast<TwoWords>(static_cast<__int128>(sign_mask));
    total +=
        ((size >> 1 >> std::min<long>(largest - exponent + headroom - 1, all_bits - 1)) ^ mask) -
        mask;
  }
  TwoWords result = 0;
  if (total != 0) {
    const auto mask = static_cast<TwoWords>(static_cast<__int128>(total) >> (all_bits - 1));
    const TwoWords size = (total ^ mask) - mask;
    const int zeros = std::bit_cast<Words<2>>(size).leading_zeros();
    const long exponent = largest - bias + 1 + headroom - zeros;
    if (exponent < 1 || exponent >= not_finite - 1) return false;
    // The leading bit, and a carry from the rounding, go into the exponent.
    const TwoWords rounded = ((size << zeros >> (exponent_bits - 1)) + 1) >> 1;
    result = ((static_cast<TwoWords>(exponent - 1) << fraction_bits) + rounded) | (mask & top_bit);
  }
  std::memcpy(sum, &result, sizeof result);
  return true;
}

}  // namespace ttspin::detail
