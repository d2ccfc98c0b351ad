// Code that also runs in SIMD lanes cannot branch on a value. It computes both outcomes and chooses
// by a mask, which for a single number is a bool.
#pragma once

#include "ttspin/numeric/scalar.hpp"

namespace ttspin::detail {

template <Scalar T>
T where(bool mask, const T& chosen, const T& otherwise) {
  return mask ? chosen : otherwise;
}

/// So far from overflow and underflow that a few products of such numbers keep their tails.
template <Scalar T>
auto is_ordinary(const T& size) {
  return 1e-40 < size && size < 1e40;
}

}  // namespace ttspin::detail
