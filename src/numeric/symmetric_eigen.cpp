#include "numeric/symmetric_eigen.hpp"

#include <Eigen/Eigenvalues>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::detail {
namespace {

/// Jacobi's method converges quadratically; this many sweeps suffice for any precision.
constexpr int most_sweeps = 40;

void rotate_pair(Ball& first, Ball& second, const Ball& cosine, const Ball& sine) {
  Ball rotated = cosine * first - sine * second;
  second = sine * first + cosine * second;
  first = std::move(rotated);
}

/// The angle comes from midpoints, so it is exact, and the balls enclose an exact rotation.
void annihilate(SquareMatrix<Ball>& a, SquareMatrix<Ball>* vectors, std::size_t p, std::size_t q) {
  const Ball cotangent = midpoint(midpoint(a(q, q) - a(p, p)) / (2 * midpoint(a(p, q))));
  const Ball tangent = midpoint((certainly_less(cotangent, 0) ? -1 : 1) /
                                (abs(cotangent) + sqrt(1 + square(cotangent))));
  const Ball cosine = 1 / sqrt(1 + square(tangent));
  const Ball sine = tangent * cosine;
  for (std::size_t i = 0; i < a.size(); ++i) rotate_pair(a(i, p), a(i, q), cosine, sine);
  for (const std::size_t i : {p, q}) rotate_pair(a(p, i), a(q, i), cosine, sine);
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (i != p && i != q) {
      a(p, i) = a(i, p);
      a(q, i) = a(i, q);
    }
    if (vectors != nullptr) rotate_pair((*vectors)(i, p), (*vectors)(i, q), cosine, sine);
  }
}

/// Returns whether anything was left to rotate.
bool sweep(SquareMatrix<Ball>& a, SquareMatrix<Ball>* vectors) {
  const Ball negligible = ldexp(Ball(1), -WorkingPrecision::bits());
  bool rotated = false;
  for (std::size_t p = 0; p < a.size(); ++p) {
    for (std::size_t q = p + 1; q < a.size(); ++q) {
      // What is left stays in the residual.
      if (!certainly_less(negligible, abs(a(p, q)))) continue;
      poll_interrupt();
      annihilate(a, vectors, p, q);
      rotated = true;
    }
  }
  return rotated;
}

}  // namespace

Eigensystem<double> diagonalise(const SquareMatrix<double>& symmetric, bool want_vectors) {
  using Matrix = Eigen::MatrixXd;
  const auto size = static_cast<Eigen::Index>(symmetric.size());
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(
      Matrix::Map(symmetric.data(), size, size),
      want_vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  Eigensystem<double> system{
      {solver.eigenvalues().begin(), solver.eigenvalues().end()}, SquareMatrix<double>(size), 0};
  for (Eigen::Index i = 0; want_vectors && i < size * size; ++i) {
    system.vectors(i / size, i % size) = solver.eigenvectors()(i / size, i % size);
  }
  return system;
}

Eigensystem<Ball> diagonalise(SquareMatrix<Ball> symmetric, bool want_vectors) {
  const std::size_t size = symmetric.size();
  Eigensystem<Ball> system{{}, SquareMatrix<Ball>(size), 0};
  for (std::size_t i = 0; i < size; ++i) system.vectors(i, i) = 1;
  int sweeps = 0;
  while (sweeps < most_sweeps && sweep(symmetric, want_vectors ? &system.vectors : nullptr))
    ++sweeps;
  for (std::size_t i = 0; i < size; ++i) {
    system.diagonal.push_back(symmetric(i, i));
    for (std::size_t j = 0; j < size; ++j) {
      if (i != j) system.residual += symmetric(i, j).magnitude_bound();
    }
  }
  return system;
}

}  // namespace ttspin::detail
