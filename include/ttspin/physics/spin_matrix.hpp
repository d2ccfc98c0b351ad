#pragma once

#include <array>
#include <stdexcept>
#include <string_view>

#include "ttspin/numeric/complex.hpp"
#include "ttspin/numeric/decimal.hpp"

namespace ttspin {

inline constexpr std::size_t spin_entry_count = 16;

namespace detail {

/// Index 0 is "spin summed"; 1, 2, 3 are the axes.
inline constexpr std::string_view axis_letters = "0tnl";

constexpr std::size_t spin_entry(std::string_view name) {
  const std::string_view axes = name.starts_with("O_") ? name.substr(2) : name;
  if (axes.size() != 2 || axes.find_first_not_of(axis_letters) != std::string_view::npos) {
    throw std::domain_error(quoted(name) + " is not an observable such as O_tl or O_0n");
  }
  return 4 * axis_letters.find(axes[0]) + axis_letters.find(axes[1]);
}

/// Row r of a Pauli matrix has one entry: i^power, in this column.
struct PauliEntry {
  std::size_t column;
  int power;
};

/// The same for sigma_a x sigma_b, with entry = 4a + b.
constexpr PauliEntry pauli_product(std::size_t entry, std::size_t row) {
  constexpr std::array<std::array<PauliEntry, 2>, 4> pauli = {
      {{{{0, 0}, {1, 0}}}, {{{1, 0}, {0, 0}}}, {{{1, 3}, {0, 1}}}, {{{0, 0}, {1, 2}}}}};
  const PauliEntry first = pauli[entry / 4][row / 2];
  const PauliEntry second = pauli[entry % 4][row % 2];
  return {2 * first.column + second.column, (first.power + second.power) % 4};
}

/// The rates ++, +-, -+ and --, from their sum and the sums weighted by each sign and by both.
template <Scalar T>
std::array<T, 4> rates_by_sign(const T& total, const T& first, const T& second, const T& both) {
  return {(total + both + (first + second)) / 4, (total - both + (first - second)) / 4,
          (total - both - (first - second)) / 4, (total + both - (first + second)) / 4};
}

}  // namespace detail

/// rho^{ab} = Tr(rho sigma_a x sigma_b), for the quark's axis a and the antiquark's b, each of
/// (0, t, n, l). Normalised, entry 00 is 1 and the others are the 15 observables O^{ab}.
template <Scalar T>
struct SpinMatrix : std::array<T, spin_entry_count> {
  using Entries = std::array<T, spin_entry_count>;
  using Entries::operator[];

  T& operator()(std::size_t a, std::size_t b) { return this->at(4 * a + b); }
  const T& operator()(std::size_t a, std::size_t b) const { return this->at(4 * a + b); }
  /// By name: "O_tl" or "tl".
  T& operator[](std::string_view name) { return (*this)[detail::spin_entry(name)]; }
  const T& operator[](std::string_view name) const { return (*this)[detail::spin_entry(name)]; }
};

/// Rows and columns are (up up, up down, down up, down down) along l, the quark first.
template <Scalar T>
using DensityMatrix = std::array<std::array<Complex<T>, 4>, 4>;

/// rho = sum of rho^{ab} sigma_a x sigma_b / 4, Eq. (5).
template <Scalar T>
DensityMatrix<T> density_matrix(const SpinMatrix<T>& spins) {
  DensityMatrix<T> rho{};
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
    const T quarter = spins[entry] / 4;
    for (std::size_t row = 0; row < 4; ++row) {
      const auto [column, power] = detail::pauli_product(entry, row);
      Complex<T>& element = rho[row][column];
      (power % 2 == 0 ? element.re : element.im) += power < 2 ? quarter : T(-quarter);
    }
  }
  return rho;
}

/// The inverse of density_matrix(), for a Hermitian matrix.
template <Scalar T>
SpinMatrix<T> spin_matrix(const DensityMatrix<T>& rho) {
  SpinMatrix<T> spins{};
#pragma GCC unroll 16
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
#pragma GCC unroll 4
    for (std::size_t row = 0; row < 4; ++row) {
      const auto [column, power] = detail::pauli_product(entry, row);
      const T& part = power % 2 == 0 ? rho[column][row].re : rho[column][row].im;
      spins[entry] += power == 0 || power == 3 ? part : T(-part);
    }
  }
  return spins;
}

/// Tr O = O^tt + O^nn + O^ll. For 1 - Tr O see small_differences().
template <Scalar T>
T trace(const SpinMatrix<T>& spins) {
  return spins(1, 1) + spins(2, 2) + spins(3, 3);
}

}  // namespace ttspin
