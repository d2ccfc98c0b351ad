#pragma once

#include "ttspin/numeric/scalar.hpp"

namespace ttspin {

template <Scalar T>
struct FourVector {
  T e{}, x{}, y{}, z{};

  friend FourVector operator+(const FourVector& a, const FourVector& b) {
    return {a.e + b.e, a.x + b.x, a.y + b.y, a.z + b.z};
  }
};

}  // namespace ttspin
