#pragma once

#include <type_traits>

#include "ttspin/multiprecision.hpp"

namespace ttspin::detail {

/// Calls action(std::type_identity<T>) with the scalar type that `precision` names.
template <std::invocable<std::type_identity<double>> Action>
auto with_precision(Precision precision, Action action) {
  switch (precision) {
    case Precision::extended:
      return action(std::type_identity<long double>());
    case Precision::binary128:
      return action(std::type_identity<quad>());
    case Precision::digits50:
      return action(std::type_identity<mp50>());
    default:
      return action(std::type_identity<double>());
  }
}

}  // namespace ttspin::detail
