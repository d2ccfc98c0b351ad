// Floating-point numbers of up to 192 bits in one form, taken apart and put together exactly.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <optional>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

/// +-0.limbs x 2^exponent, least significant limb first. The top bit is set unless it is zero.
struct Unpacked {
  std::array<std::uint64_t, 3> limbs;
  long exponent;
  bool negative;
};

/// With gradual underflow below 2^(min_exponent - 1).
struct BinaryFormat {
  long bits;
  long min_exponent;
};

template <Real T>
inline constexpr BinaryFormat format_of = {Limits<T>::digits, Limits<T>::min_exponent};

/// Nothing if the midpoint has too many bits.
std::optional<Unpacked> unpacked_midpoint(const Ball& x);
Ball exact_ball(const Unpacked& x) noexcept;

template <Real T>
inline constexpr bool is_x87_extended =
    std::same_as<T, long double>&& Limits<T>::digits == 64 &&
    sizeof(T) == 16 && std::endian::native == std::endian::little;

/// Of both 16-byte formats, for a significand between 1/2 and 1.
inline constexpr long exponent_bias = 16382;

/// A normal number in x87's format or in binary128. In the latter the leading bit is implied.
template <bool is_x87>
std::array<std::uint64_t, 2> sixteen_bytes(const Unpacked& x, std::uint64_t sign) {
  const std::uint64_t top = sign << 15 | static_cast<std::uint64_t>(x.exponent + exponent_bias);
  if (is_x87) return {x.limbs[2], top};
  return {x.limbs[2] << 49 | x.limbs[1] >> 15, top << 48 | x.limbs[2] << 1 >> 16};
}

/// For a finite x >= 0.
template <Real T>
std::optional<Unpacked> unpacked(const T& x) {
  if constexpr (is_x87_extended<T> || Binary128<T>) {
    std::array<std::uint64_t, 2> words{};
    std::memcpy(words.data(), static_cast<const void*>(&x), sizeof x);
    const auto [low, high] = words;
    const auto biased = static_cast<long>((Binary128<T> ? high >> 48 : high) & 0x7fff);
    if (biased != 0 && is_x87_extended<T>) return {{{0, 0, low}, biased - exponent_bias, false}};
    if (biased != 0)
      return {{{0, low << 15, 1ULL << 63 | high << 15 | low >> 49}, biased - exponent_bias, false}};
  }
  return unpacked_midpoint(to_ball(x));
}

inline std::optional<Unpacked> unpacked(const Ball& x) {
  return x.is_exact() ? unpacked_midpoint(x) : std::nullopt;
}

/// Sets `result` to +-x, which T must be able to hold.
template <Real T>
[[gnu::always_inline]] inline void pack(const Unpacked& x, bool is_negated, T& result) {
  const bool is_normal = x.limbs[2] != 0 && x.exponent >= Limits<T>::min_exponent;
  const std::uint64_t sign = x.negative != is_negated ? 1 : 0;
  if constexpr (is_x87_extended<T> || Binary128<T>) {
    if (is_normal) {
      const std::array words = sixteen_bytes<is_x87_extended<T>>(x, sign);
      std::memcpy(static_cast<void*>(&result), words.data(), sizeof result);
      return;
    }
  } else if constexpr (MpfrBacked<T>) {
    constexpr long count = std::min(3L, (precision_bits<T> + limb_bits - 1) / limb_bits);
    mpfr_ptr number = result.backend().data();
    if (is_normal && mpfr_get_prec(number) == std::min(precision_bits<T>, count * limb_bits)) {
      void* limbs = mpfr_custom_get_significand(number);
      std::memcpy(limbs, x.limbs.data() + x.limbs.size() - count, count * sizeof(std::uint64_t));
      mpfr_custom_init_set(number, sign != 0 ? -MPFR_REGULAR_KIND : MPFR_REGULAR_KIND, x.exponent,
                           precision_bits<T>, limbs);
      return;
    }
  } else if constexpr (std::floating_point<T> && precision_bits<T> <= precision_bits<double>) {
    if (is_normal) {
      const auto biased = static_cast<std::uint64_t>(x.exponent + 1022);
      result =
          static_cast<T>(std::bit_cast<double>(sign << 63 | biased << 52 | x.limbs[2] << 1 >> 12));
      return;
    }
  }
  result = from_ball<T>(exact_ball(Unpacked{x.limbs, x.exponent, sign != 0}));
}

}  // namespace ttspin::detail
