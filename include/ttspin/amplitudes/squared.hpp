// From currents to spin matrices and to coefficients.
#pragma once

#include <array>
#include <vector>

#include "ttspin/amplitudes/currents.hpp"
#include "ttspin/physics/angular_matrix.hpp"

namespace ttspin {
namespace detail {

/// What multiplies each of the six currents of one spin state: the coupling times the electron's
/// current, which is the circular polarisation vector about the beam.
template <Scalar T>
std::array<Complex<T>, 6> lepton_factors(const HelicityCoupling<T>& c, const T& cosine,
                                         const T& sine) {
  const std::array<T, 3> circular = {(cosine + c.helicity) / 2, sine, (cosine - c.helicity) / 2};
  std::array<Complex<T>, 6> factors;
  for (std::size_t i = 0; i < factors.size(); ++i)
    factors[i] = circular[i % 3] * (i < 3 ? c.vector : c.axial);
  return factors;
}

/// The photon propagator and the lepton spinors leave 1 / 2q^2 in units of e^4 Nc.
inline constexpr int amplitude_norm = 8;
/// In units of N, real emission has the phase space q^2 dy dz.
inline constexpr int emission_measure = 4;

/// Adds weight x M M^dagger, summed over the electron's helicity.
template <Number T>
void add_square(DensityMatrix<T>& rho, const Currents<T>& currents, const Couplings<T>& couplings,
                const T& cos_theta, const T& weight) {
  require_within_one("cos_theta", cos_theta);
  for (const HelicityCoupling<T>& coupling : couplings.helicities) {
    const auto factors = lepton_factors(coupling, cos_theta, sine_from(cos_theta));
    std::array<Complex<T>, 4> amplitude{};
    for (std::size_t i = 0; i < currents.size(); ++i)
      amplitude[i % 4] += factors[i / 4] * currents[i];
    const T size = weight * coupling.weight / amplitude_norm;
    for (std::size_t i = 0; i < spin_entry_count; ++i) {
      rho[i / 4][i % 4] += size * (amplitude[i / 4] * conj(amplitude[i % 4]));
    }
  }
}

inline constexpr std::size_t diagonal_product_count = 36;

/// A turn about the quark multiplies each current by a phase, so an average over the azimuth chi
/// keeps exactly the products of those with equal phase. First come those with equal spins.
inline constexpr auto kept_products = [] {
  // The spins' angular momentum along l, less the boson's.
  const auto winding = [](std::size_t i) {
    return static_cast<int>(i / 4 % 3) - static_cast<int>(i / 2 % 2 + i % 2);
  };
  constexpr std::size_t currents = std::tuple_size_v<Currents<double>>;
  std::array<std::array<std::size_t, 2>, 84> pairs{};
  std::size_t count = 0;
  for (const bool is_diagonal : {true, false}) {
    for (std::size_t i = 0; i < currents; ++i) {
      for (std::size_t j = i; j < currents; ++j) {
        if (winding(i) == winding(j) && (i % 4 == j % 4) == is_diagonal) pairs.at(count++) = {i, j};
      }
    }
    if (count != (is_diagonal ? diagonal_product_count : pairs.size()))
      throw std::logic_error("miscounted");
  }
  return pairs;
}();

/// Products of currents, averaged over chi.
template <Scalar T>
class HadronTensor {
 public:
  /// Adds weight x a b^dagger. The caller keeps the sum Hermitian. With diagonal_product_count it
  /// adds only the products that the rates for definite spins need.
  void add(const T& weight, const Currents<T>& a, const Currents<T>& b,
           std::size_t count = kept_products.size()) {
    Currents<T> scaled;
    for (std::size_t i = 0; i < a.size(); ++i) scaled[i] = weight * a[i];
    for (std::size_t n = 0; n < count; ++n)
      products_[n] += scaled[kept_products[n][0]] * conj(b[kept_products[n][1]]);
  }

  void add(int sign, const HadronTensor& other) {
    for (std::size_t n = 0; n < products_.size(); ++n) products_[n] += T(sign) * other.products_[n];
  }

  /// For one electron helicity, at unit weight.
  [[nodiscard]] SpinMatrix<T> spins(const HelicityCoupling<T>& c, const T& cosine,
                                    const T& sine) const {
    const auto factors = lepton_factors(c, cosine, sine);
    DensityMatrix<T> rho{};
    for (std::size_t n = 0; n < kept_products.size(); ++n) {
      const auto [i, j] = kept_products[n];
      const Complex<T> term =
          T(T(1) / amplitude_norm) * (factors[i / 4] * conj(factors[j / 4]) * products_[n]);
      rho[i % 4][j % 4] += term;
      if (i != j) rho[j % 4][i % 4] += conj(term);
    }
    return spin_matrix(rho);
  }

 private:
  std::array<Complex<T>, kept_products.size()> products_{};
};

/// The factors of all 8 couplings and 5 angular functions in all 16 entries.
template <Scalar T>
struct Decomposition {
  Coefficients<T> coefficients;
  /// The largest of the 570 factors that the paper has as zero.
  T largest_omitted;
};

/// The parts (U, L, F, I, A), from five angles.
template <Scalar T>
std::array<SpinMatrix<T>, 5> angular_parts(const HadronTensor<T>& tensor,
                                           const HelicityCoupling<T>& c) {
  const T cosine = T(3) / 5;
  const T sine = T(4) / 5;
  const auto forward = tensor.spins(c, T(1), T(0));
  const auto backward = tensor.spins(c, T(-1), T(0));
  const auto left = tensor.spins(c, T(0), T(1));
  const auto right = tensor.spins(c, T(0), T(-1));
  const auto oblique = tensor.spins(c, cosine, sine);
  const auto w = AngularWeights<T>::at(cosine, sine);
  std::array<SpinMatrix<T>, 5> parts;
  auto& [u, l, f, i, a] = parts;
  for (std::size_t e = 0; e < spin_entry_count; ++e) {
    u[e] = forward[e] + backward[e];
    f[e] = forward[e] - backward[e];
    l[e] = left[e] + right[e] - u[e] / 2;
    a[e] = left[e] - right[e];
    i[e] = (oblique[e] - w.u * u[e] - w.l * l[e] - w.f * f[e] - w.a * a[e]) / w.i;
  }
  return parts;
}

template <Number T>
Decomposition<T> decompose(const HadronTensor<T>& tensor) {
  // Four choices of (vector, axial) separate G_1 to G_4, and the two helicities g_1j from g_4j.
  const Complex<T> one{T(1), T(0)};
  const std::array<std::array<Complex<T>, 2>, 4> probes = {
      {{one, {}}, {{{}, one}}, {times_i(one), one}, {one, one}}};
  std::vector<std::array<SpinMatrix<T>, 5>> probed;
  for (const int helicity : {-1, 1}) {
    for (const auto& [vector, axial] : probes)
      probed.push_back(angular_parts(tensor, {helicity, T(1), vector, axial}));
  }
  const auto factor = [&](const CoefficientRole& role) -> T {
    const auto of_helicity = [&](std::size_t first) -> T {
      const auto at = [&](int probe) -> const T& {
        return probed[first + probe][role.angular][role.entry];
      };
      if (role.hadron_index > 2) return (at(role.hadron_index - 1) - at(0) - at(1)) / 2;
      return (role.hadron_index == 1 ? T(at(0) + at(1)) : T(at(0) - at(1))) / 2;
    };
    return (of_helicity(4) + (role.lepton_index == 1 ? 1 : -1) * of_helicity(0)) / 2;
  };

  Decomposition<T> result{{}, T(0)};
  for (std::size_t n = 0; n < spin_entry_count * 8 * 5; ++n) {
    const CoefficientRole role{n / 40, n / 20 % 2 == 0 ? 1 : 4, static_cast<int>(n / 5 % 4) + 1,
                               n % 5};
    const auto* named = std::ranges::find(coefficient_roles, role);
    if (named == coefficient_roles.end()) {
      result.largest_omitted = larger(result.largest_omitted, T(abs(factor(role))));
    } else {
      result.coefficients[named - coefficient_roles.begin()] = factor(role);
    }
  }
  return result;
}

/// Adds weight x the Born matrix, and its interference with the vertex (a, b).
template <Scalar T>
void add_two_body(HadronTensor<T>& tensor, const Kinematics<T>& k, const T& born_weight,
                  const Complex<T>& a, const Complex<T>& b) {
  const Currents<T> born = born_currents(k);
  const Currents<T> vertex = vertex_currents(k, a, b);
  tensor.add(born_weight, born, born);
  tensor.add(T(1), born, vertex);
  tensor.add(T(1), vertex, born);
}

}  // namespace detail

/// The Born matrix rho^{ab} from spinors, in units of e^4 Nc.
template <Number T>
SpinMatrix<T> two_body_matrix(const Kinematics<T>& k, const Couplings<T>& couplings,
                              const T& cos_theta) {
  DensityMatrix<T> rho{};
  detail::add_square(rho, born_currents(k), couplings, cos_theta, T(1));
  return spin_matrix(rho);
}

/// The fully differential matrix of e+ e- -> t tbar g, in units of N: its integral over
/// dy dz dchi / 2 pi is the real-emission part of rho^{ab}. As the gluon gets soft it tends to the
/// Born matrix times 2 (2 - xi) / (y z) - xi / y^2 - xi / z^2.
template <Number T>
SpinMatrix<T> three_body_matrix(const Kinematics<T>& k, const Couplings<T>& couplings, const T& y,
                                const T& z, const T& cos_theta, const T& chi) {
  const ThreeBodyMomenta<T> momenta = three_body_momenta(k, y, z, chi);
  DensityMatrix<T> rho{};
  for (const FourVector<T>& polarisation : momenta.polarisations) {
    detail::add_square(rho, emission_currents(momenta, polarisation), couplings, cos_theta,
                       T(detail::emission_measure));
  }
  return spin_matrix(rho);
}

}  // namespace ttspin
