// A Hermitian matrix X + iY is handled as the real symmetric [[X, -Y], [Y, X]], which has each
// eigenvalue twice. One real solver then serves for everything.
#include "ttspin/physics/entanglement.hpp"

#include "numeric/symmetric_eigen.hpp"

namespace ttspin::detail {
namespace {

constexpr std::size_t real_size = 8;

/// Entry (i, j) is the sum over k of term(i, j, k), which is symmetric, and is widened by `error`.
template <Number T, std::invocable<std::size_t, std::size_t, std::size_t> Term>
SquareMatrix<T> symmetric_sum(std::size_t size, const T& error, const Term& term) {
  SquareMatrix<T> result(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i; j < size; ++j) {
      T sum(0);
      for (std::size_t k = 0; k < size; ++k) sum += term(i, j, k);
      result(i, j) = result(j, i) = widened(sum, error);
    }
  }
  return result;
}

template <Number T>
SquareMatrix<T> real_form(const SpinMatrix<T>& state) {
  const DensityMatrix<T> rho = density_matrix(state);
  SquareMatrix<T> real(real_size);
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      real(i, j) = real(i + 4, j + 4) = rho[i][j].re;
      real(i + 4, j) = real(j, i + 4) = rho[i][j].im;
    }
  }
  return real;
}

/// The matrix with these eigenvalues in place of its own, each entry widened by `error`.
template <Number T>
SquareMatrix<T> rebuilt(const Eigensystem<T>& system, const std::vector<T>& values,
                        const T& error) {
  return symmetric_sum(real_size, error, [&](std::size_t i, std::size_t j, std::size_t k) {
    return system.vectors(i, k) * values[k] * system.vectors(j, k);
  });
}

/// Wootters' s1 to s4, and then their negatives. They are the singular values of
/// sqrt(rho)^T (sy x sy) sqrt(rho), whose real form has them as eigenvalues: no square, so no root.
template <Number T>
std::vector<T> wootters_values(const Eigensystem<T>& system, std::vector<T> weights) {
  for (T& weight : weights) weight = sqrt(weight);
  // The root of the positive part moves by at most the root of the change in the matrix.
  const SquareMatrix<T> root = rebuilt(system, weights, T(sqrt(system.residual)));
  const auto term = [&](std::size_t i, std::size_t j, std::size_t k) -> T {
    const bool is_outer = k % 4 == 0 || k % 4 == 3;
    return (is_outer == (k < 4) ? -root(i, k) : root(i, k)) * root(k ^ 3U, j);
  };
  return eigenvalues(diagonalise(symmetric_sum(real_size, T(0), term), false));
}

/// The sum of the negative eigenvalues of the partial transpose, as a positive number.
template <Number T>
T negative_weight(const SquareMatrix<T>& rho) {
  SquareMatrix<T> transposed(real_size);
  for (std::size_t i = 0; i < real_size; ++i) {
    for (std::size_t j = 0; j < real_size; ++j) {
      // The lowest bit of an index is the antiquark's spin.
      transposed(i, j) = rho(i - i % 2 + j % 2, j - j % 2 + i % 2);
    }
  }
  // For two qubits at most one eigenvalue is negative.
  return larger(T(-eigenvalues(diagonalise(transposed, false)).back()), T(0));
}

template <Number T>
T chsh_value(const SpinMatrix<T>& o) {
  const auto gram = symmetric_sum(3, T(0), [&](std::size_t i, std::size_t j, std::size_t k) {
    return o(k + 1, i + 1) * o(k + 1, j + 1);
  });
  const std::vector<T> m = eigenvalues(diagonalise(gram, false));
  return 2 * sqrt(T(m[0] + m[1]));
}

}  // namespace

template <Number T>
Spectral<T> spectral_markers(const SpinMatrix<T>& state, const T& noise) {
  const Eigensystem<T> system = diagonalise(real_form(state), true);
  std::vector<T> weights;
  std::vector<T> shifted;
  T doubled_trace(0);
  for (const T& value : system.diagonal) {
    weights.push_back(certainly_less(value, noise) ? T(0) : larger(value, T(0)));
    shifted.push_back(larger(T(value + noise), T(0)));
    doubled_trace += widened(weights.back(), system.residual);
  }
  const T scale = 2 / doubled_trace;
  const std::vector<T> s = wootters_values(system, weights);
  const std::vector<T> moved = certainly_equal(noise, 0) ? s : wootters_values(system, shifted);
  const T difference = s[0] - s[1] - s[2] - s[3];
  T sensitivity(0);
  for (std::size_t i = 0; i < 4; ++i) sensitivity += abs(T(moved[i] - s[i]));
  const std::vector<T> twice = eigenvalues(system);
  return {{twice[0], twice[2], twice[4], twice[6]},
          scale * larger(difference, T(0)),
          scale * negative_weight(rebuilt(system, weights, system.residual)),
          chsh_value(state),
          certainly_less(difference, -sensitivity) ? T(0) : sensitivity};
}

template Spectral<double> spectral_markers(const SpinMatrix<double>&, const double&);
template Spectral<Ball> spectral_markers(const SpinMatrix<Ball>&, const Ball&);

}  // namespace ttspin::detail
