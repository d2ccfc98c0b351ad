#pragma once

#include <cstddef>
#include <vector>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {

template <Number T>
class SquareMatrix {
 public:
  explicit SquareMatrix(std::size_t size) : size_(size), entries_(size * size) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const T* data() const { return entries_.data(); }
  T& operator()(std::size_t row, std::size_t column) { return entries_[row * size_ + column]; }
  const T& operator()(std::size_t row, std::size_t column) const {
    return entries_[row * size_ + column];
  }

 private:
  std::size_t size_;
  std::vector<T> entries_;
};

/// matrix = vectors x (diag(diagonal) + E) x vectors^T, with orthogonal vectors in the columns.
template <Number T>
struct Eigensystem {
  std::vector<T> diagonal;
  SquareMatrix<T> vectors;
  /// For balls, a proven bound on the Frobenius norm of E.
  T residual;
};

/// By Eigen. The vectors are filled only if they are wanted.
Eigensystem<double> diagonalise(const SquareMatrix<double>& symmetric, bool want_vectors);
/// By Jacobi rotations: Arb's own enclosures need eigenvalues that are simple, and ours are not.
Eigensystem<Ball> diagonalise(SquareMatrix<Ball> symmetric, bool want_vectors);

/// Largest first. By Weyl's inequality each is within the residual of a diagonal entry.
template <Number T>
std::vector<T> eigenvalues(const Eigensystem<T>& system) {
  std::vector<T> values;
  for (const T& entry : system.diagonal) {
    values.push_back(widened(entry, system.residual));
    // Taking the larger and the smaller orders balls that overlap, too.
    for (std::size_t i = values.size() - 1; i > 0; --i) {
      const T lower = smaller(values[i - 1], values[i]);
      values[i - 1] = larger(values[i - 1], values[i]);
      values[i] = lower;
    }
  }
  return values;
}

}  // namespace ttspin::detail
