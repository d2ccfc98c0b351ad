// The calculation at one energy or one point, taken apart into its products (slip.hpp).
#pragma once

#include <span>

#include "amplitudes/point_terms.hpp"
#include "check/readers/slip.hpp"
#include "physics/enclosed_observables.hpp"
#include "ttspin/amplitudes/squared.hpp"

namespace ttspin::detail {

/// For each of boson_pairs, and then for all.
template <Scalar T>
using ByBosons = std::array<CouplingList<T>, boson_pairs.size() + 1>;

template <Scalar T>
struct Products {
  using Part = Piece::Part;
  /// Its place in coefficient_names and in "ULFIA", for real emission.
  static constexpr std::size_t none = coefficient_count;

  struct Product {
    Part part;
    std::size_t coupling, angular, coefficient;
    T value;
  };

  /// Those of the cross section in fb, if it has this energy. `angles` are their weights.
  Products(const Setup<T>& given, const Kinematics<T>& kinematics, const AngularWeights<T>& angles)
      : setup(given), k(kinematics), weights(angles) {
    const T femtobarns = femtobarns_at(setup.fermion, fine_structure_constant(setup), setup.sqrt_s);
    add(Part::born, born_coefficients(k), femtobarns * k.v());
    if (setup.order == Order::lo) return;
    strength = strength_in(setup);
    if constexpr (Number<T>) {
      add(Part::correction, nlo_coefficients(k), femtobarns * strength);
    } else {
      add(Part::correction, detail::sum_formulas(evaluator()), femtobarns * strength);
    }
  }

  /// Those of the matrix elements.
  explicit Products(const PointRequest<T>& request)
      : setup(request.setup),
        frame(centre_frame<T>(request.momenta, setup.mass_of(setup.fermion))),
        // Kinematics has no massless limit, but the formulas do.
        k(Kinematics<T>::from_xi(
            larger(square(frame.mass), constant<T>([] { return ldexp(Ball(1), -240); })))) {
    setup.sqrt_s = frame.sqrt_s;
    if (!setup.scale) setup.scale = request.mu;
    if (request.part != detail::Part::born) strength = strength_in(setup);
    const OverallFactors<T> overall(OverallFactors<T>::of_born(setup), strength, setup.fermion);
    const Triad<T> axes = spin_axes<T>(frame);
    const Vector3<T> beam = axes.components(frame.beam.unit());
    weights = AngularWeights<T>::at(beam.z, -beam.x);
    if (request.part == detail::Part::real) {
      add_emission(axes, beam, overall.real(setup.sqrt_s));
      return;
    }
    add(Part::born, born_coefficients(k), overall.born);
    if (request.part == detail::Part::born) return;
    const T logarithm = 2 * log(request.mu.value_or(setup.sqrt_s) / setup.mass_of(setup.fermion));
    const T unit = overall.born * strength / k.v();
    add(Part::loop, loop_coefficients(k, loop_form_factors(k, logarithm)), unit);
    add(Part::pole_share, born_coefficients(k), 2 * unit * pole_factor(k, rapidity_gap(k)));
    add(Part::born_share, born_coefficients(k), overall.born * overall.loop_unit);
  }

  /// Zero for a part that is not there, as the correction is at leading order.
  Product product_of(Part part, std::size_t coefficient) const {
    for (const Product& product : by_entry[coefficient_roles[coefficient].entry]) {
      if (product.part == part && product.coefficient == coefficient) return product;
    }
    return {};
  }
  const BasisIntegrals<T>& integrals() const {
    return integrals_ ? *integrals_ : integrals_.emplace(basis_integrals(k));
  }
  const TermEvaluator<T>& evaluator() const {
    return evaluator_ ? *evaluator_ : evaluator_.emplace(k, integrals());
  }

  /// With alpha_s at this multiple of its scale, over what it is.
  [[nodiscard]] T strength_ratio(const T& factor) const {
    if (certainly_equal(factor, 1) || certainly_equal(strength, 0)) return T(1);
    Setup<T> moved = setup;
    moved.scale = factor * setup.scale.value_or(setup.sqrt_s);
    return strength_in(moved) / strength;
  }

  Setup<T> setup;
  CentreFrame<T> frame{};
  Kinematics<T> k;
  AngularWeights<T> weights{};
  T strength{};
  std::array<std::vector<Product>, spin_entry_count> by_entry;
  /// What multiplies all products of a part.
  std::array<T, static_cast<std::size_t>(Part::off_both) + 1> units{};
  /// Kept for all slips that change no parameter.
  mutable std::optional<ByBosons<T>> couplings;

 private:
  static T strength_in(const Setup<T>& setup) {
    if constexpr (Number<T>) {
      return radiation_strength(setup, fine_structure_constant(setup));
    } else {
      return enclosed_strength(setup, setup.sqrt_s);
    }
  }

  void add(Part part, const Coefficients<T>& values, const T& unit) {
    units.at(static_cast<std::size_t>(part)) = unit;
    for (std::size_t index = 0; index < coefficient_count; ++index) {
      const auto& [entry, i, j, angular] = coefficient_roles[index];
      by_entry[entry].push_back(
          {part, static_cast<std::size_t>(i == 1 ? j - 1 : j + 3), angular, index, values[index]});
    }
  }

  /// From the vector and the axial amplitudes of two diagrams, what multiplies G_1 to G_4.
  static std::array<SpinMatrix<T>, 4> by_coupling(const std::array<Complex<T>, 8>& first,
                                                  const std::array<Complex<T>, 8>& second) {
    std::array<DensityMatrix<T>, 4> rho;
    for (std::size_t i = 0; i < spin_entry_count; ++i) {
      const auto product = [&](std::size_t left, std::size_t right) {
        return times_conj(first[left + i / 4], second[right + i % 4]) +
               times_conj(second[left + i / 4], first[right + i % 4]);
      };
      const std::array parts = {product(0, 0) + product(4, 4), product(0, 0) - product(4, 4),
                                times_i(product(0, 4) - product(4, 0)),
                                product(0, 4) + product(4, 0)};
      for (std::size_t j = 0; j < parts.size(); ++j) rho[j][i / 4][i % 4] = parts[j];
    }
    return {spin_matrix(rho[0]), spin_matrix(rho[1]), spin_matrix(rho[2]), spin_matrix(rho[3])};
  }

  void add_emission(const Triad<T>& axes, const Vector3<T>& beam, const T& unit) {
    const auto along_axes = [&](const T& energy, const Vector3<T>& p) -> FourVector<T> {
      const auto [t, n, l] = axes.components(p);
      return {energy, t, n, l};
    };
    const auto& [quark, antiquark] = frame.energies;
    ThreeBodyMomenta<T> p{along_axes(quark, frame.momenta[0]),
                          along_axes(antiquark, frame.momenta[1]),
                          along_axes(frame.gluon.length(), frame.gluon),
                          {},
                          frame.mass,
                          1 - quark,
                          1 - antiquark};
    constexpr std::array parts = {Part::off_quark, Part::off_both, Part::off_antiquark};
    std::array<std::array<SpinMatrix<T>, 8>, parts.size()> sums{};
    for (int mu = 0; mu < 4; ++mu) {
      const FourVector<T> polarisation{T(int{mu == 0}), T(int{mu == 1}), T(int{mu == 2}),
                                       T(int{mu == 3})};
      const Currents<T> sum = emission_currents(p, polarisation);
      // This turns the sign of the antiquark's propagator.
      p.y = -p.y;
      const Currents<T> difference = emission_currents(p, polarisation);
      p.y = -p.y;
      for (const int helicity : {-1, 1}) {
        const auto lepton = lepton_factors<T>({helicity, T(1), {T(1)}, {T(1)}}, beam.z, -beam.x);
        std::array<std::array<Complex<T>, 8>, 2> diagrams{};
        for (std::size_t i = 0; i < sum.size(); ++i) {
          diagrams[0][i / 12 * 4 + i % 4] += lepton[i / 4] * (sum[i] + difference[i]);
          diagrams[1][i / 12 * 4 + i % 4] += lepton[i / 4] * (sum[i] - difference[i]);
        }
        for (std::size_t part = 0; part < parts.size(); ++part) {
          const auto found = by_coupling(diagrams[part / 2], diagrams[(part + 1) / 2]);
          for (std::size_t i = 0; i < 8 * spin_entry_count; ++i)
            sums[part][i % 8][i / 8] +=
                (mu == 0 ? -1 : 1) * (i % 8 < 4 ? 1 : helicity) * found[i % 4][i / 8];
        }
      }
    }
    for (std::size_t part = 0; part < parts.size(); ++part) {
      // Each diagram is there twice, a square twice more, and G_j and each g_ij twice again.
      units.at(static_cast<std::size_t>(parts[part])) =
          unit * emission_measure / (amplitude_norm * (parts[part] == Part::off_both ? 16 : 32));
      for (std::size_t i = 0; i < 8 * spin_entry_count; ++i)
        by_entry[i / 8].push_back({parts[part], i % 8, none, none, sums[part][i % 8][i / 8]});
    }
  }

  /// Few slips need them.
  mutable std::optional<BasisIntegrals<T>> integrals_;
  mutable std::optional<TermEvaluator<T>> evaluator_;
};

}  // namespace ttspin::detail
