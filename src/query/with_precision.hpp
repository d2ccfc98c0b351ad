#pragma once

#include <type_traits>

#include "ttspin/query/evaluate_multiprecision.hpp"

namespace ttspin::detail {

/// Calls action(std::type_identity<T>) with the scalar type that `precision` names.
template <std::invocable<std::type_identity<double>> Action>
auto with_precision(Precision precision, Action action) {
  if (precision == Precision::extended) return action(std::type_identity<long double>());
  if (precision == Precision::binary128) return action(std::type_identity<quad>());
  if (precision == Precision::digits50) return action(std::type_identity<mp50>());
  return action(std::type_identity<double>());
}

/// The narrowest with so many bits, or else the widest.
inline Precision precision_with(long bits) {
  if (bits <= precision_bits<double>) return Precision::binary64;
  if (bits <= precision_bits<long double>) return Precision::extended;
  return bits <= precision_bits<quad> ? Precision::binary128 : Precision::digits50;
}

}  // namespace ttspin::detail
