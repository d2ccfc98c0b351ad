#pragma once

#include <span>

#include "ttspin/formulas/families.hpp"
#include "ttspin/numeric/unpacked.hpp"

namespace ttspin::detail {

/// The precision of mp50.
inline constexpr long widest_table_bits = 168;

/// The input of a Kinematics as it was given: v, xi, or the energy and the mass.
struct ExactInput {
  Kinematics<Ball>::Origin origin;
  Unpacked first;
  Unpacked mass;
};

/// Nothing if it has too many bits, as a sum of doubles may.
template <Number T>
std::optional<ExactInput> exact_input(const Kinematics<T>& k) {
  using enum Kinematics<Ball>::Origin;
  const auto origin = static_cast<Kinematics<Ball>::Origin>(k.origin());
  const auto first = unpacked(origin == velocity ? k.v() : origin == xi ? k.xi() : k.sqrt_s());
  const auto mass = origin == energy ? unpacked(k.mass()) : Unpacked{};
  if (!first || !mass) return std::nullopt;
  return ExactInput{origin, *first, *mass};
}

/// A family, correctly rounded to at most widest_table_bits: by the narrowest kernel whose error
/// bound decides it, and otherwise by balls. The remainder needs u < 1. `wanted` is a mask of
/// members.
void wide_table_values(Family family, const ExactInput& input, BinaryFormat format,
                       std::span<Unpacked> members, std::uint64_t wanted = ~std::uint64_t{0});

}  // namespace ttspin::detail
