#pragma once

#include <initializer_list>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

/// The factors of a product, as bytes in IEEE binary128.
struct QuadProduct {
  const void* first;
  const void* second;
};

/// For up to four products. The sum is rounded once, after an error below 2^-120 of the largest.
/// Returns false, and writes nothing, unless all numbers are normal or zero.
bool quad_sum_of_products(std::initializer_list<QuadProduct> products, void* sum) noexcept;

/// a x + b y. A quad's own operators would take it apart and round it at each step, which is most
/// of their time.
template <Scalar P, Scalar T>
T sum_of_products(const P& a, const T& x, const P& b, const T& y) {
  if constexpr (Binary128<P> && Binary128<T>) {
    if (T sum; quad_sum_of_products({{&a, &x}, {&b, &y}}, &sum)) return sum;
  }
  return dot2(a, x, b, y);
}

/// a x + b y + c z
template <Scalar P, Scalar T>
T sum_of_products(const P& a, const T& x, const P& b, const T& y, const P& c, const T& z) {
  if constexpr (Binary128<P> && Binary128<T>) {
    if (T sum; quad_sum_of_products({{&a, &x}, {&b, &y}, {&c, &z}}, &sum)) return sum;
  }
  return dot3(a, x, b, y, c, z);
}

}  // namespace ttspin::detail
