#pragma once

#include <optional>
#include <utility>

#include "ttspin/evaluate/stable.hpp"
#include "ttspin/physics/angular_matrix.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin {

template <Scalar T>
struct Observables {
  /// sigma in fb, or dsigma / dcos(theta) in fb at a fixed angle.
  T cross_section;
  SpinMatrix<T> spins;

  /// By name: "O_tl" or "tl".
  const T& operator[](std::string_view name) const { return spins[name]; }
};

namespace detail {

/// A quantity in the normalisation of the density matrix. In an expanded ratio the O(alpha_s) part
/// is kept apart.
template <std::semiregular Part>
struct Perturbative {
  Part leading;
  std::optional<Part> correction;
};

template <Scalar T>
SpinMatrix<T> normalised(const Perturbative<SpinMatrix<T>>& matrix) {
  return normalised(matrix.leading, matrix.correction ? &*matrix.correction : nullptr);
}

template <Scalar T>
Perturbative<SpinMatrix<T>> weighted(const Perturbative<AngularMatrix<T>>& matrix,
                                     const AngularWeights<T>& weights) {
  Perturbative<SpinMatrix<T>> result{matrix.leading(weights), std::nullopt};
  if (matrix.correction) result.correction = (*matrix.correction)(weights);
  return result;
}

/// pi (hbar c)^2 / 2 in GeV^2 fb, from the exact SI values of h, c and e.
inline Ball cross_section_unit() {
  const Ball hbar_c_gev_metre = Ball(Decimal("6.62607015e-34")) * 299792458 /
                                (2 * Ball::pi() * Ball(Decimal("1.602176634e-10")));
  return Ball::pi() / 2 * square(hbar_c_gev_metre) / Ball(Decimal("1e-43"));
}

template <Number T>
Kinematics<T> kinematics_of(const Setup<T>& setup) {
  return Kinematics<T>::from_energy(setup.sqrt_s, setup.mass_of(setup.fermion));
}

}  // namespace detail

/// e+ e- -> f fbar at one energy. Construction does the work; each angle is then cheap.
/// All const members are safe from many threads.
template <Number T>
class Production {
 public:
  explicit Production(const Setup<T>& setup) : Production(setup, detail::kinematics_of(setup)) {}

  /// With kinematics that are known better than setup.sqrt_s can say, for example from a tiny v.
  /// If `nlo` is given it replaces the stable O(alpha_s) coefficients.
  Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
             const Coefficients<T>* nlo = nullptr);

  /// The cross section and the 15 observables, Sec. 2.2. At v = 0 they are the finite limits.
  [[nodiscard]] Observables<T> observables(const Angles<T>& angles) const;
  [[nodiscard]] Observables<T> at(const T& cos_theta) const {
    return observables(Angles<T>::at(cos_theta));
  }
  [[nodiscard]] Observables<T> integrated() const { return observables(Angles<T>::all()); }

  /// The cross section over the Born one; infinite at v = 0.
  [[nodiscard]] T k_factor(const Angles<T>& angles) const {
    if (is_born()) return T(1);
    return rate(rate_, angles.weights()) / (kinematics_.v() * rate(born_rate_, angles.weights()));
  }

  [[nodiscard]] const Setup<T>& setup() const { return setup_; }
  [[nodiscard]] const Kinematics<T>& kinematics() const { return kinematics_; }
  [[nodiscard]] const Couplings<T>& couplings() const { return couplings_; }
  /// alpha_s CF / (4 pi), or alpha Q^2 / (4 pi) for leptons; 0 at leading order.
  [[nodiscard]] const T& strength() const { return strength_; }
  /// Whether the strength is certainly 0.
  [[nodiscard]] bool is_born() const { return certainly_equal(strength_, 0); }

  /// Whether the Coulomb term, 2 pi^2 strength / v, exceeds 2/3 of the Born term. The next term
  /// of its series is then above 15 %, and fixed order is no physical prediction.
  [[nodiscard]] bool needs_resummation() const {
    return certainly_less(kinematics_.v(), 3 * square(pi<T>()) * strength_);
  }

  /// What the other physics functions build on; not part of the interface.
  struct Internals {
    const detail::Perturbative<detail::AngularMatrix<T>>& matrix;
    const std::array<T, 3>& rate;
    const T& femtobarns;
    const std::optional<std::vector<T>>& given_differences;
  };
  [[nodiscard]] Internals detail_view() const {
    return {matrix_, rate_, femtobarns_, given_differences_};
  }

 private:
  static T rate(const std::array<T, 3>& parts, const AngularWeights<T>& w) {
    return parts[0] * w.u + parts[1] * w.l + parts[2] * w.f;
  }

  void add_first_order(const Coefficients<T>& nlo, bool is_stable);

  Setup<T> setup_;
  Kinematics<T> kinematics_;
  Couplings<T> couplings_;
  T strength_{};
  T femtobarns_{};
  detail::Perturbative<detail::AngularMatrix<T>> matrix_;
  /// The parts (U, L, F) of the Born rate, and of v times the whole rate.
  std::array<T, 3> born_rate_{};
  std::array<T, 3> rate_{};
  std::optional<std::vector<T>> given_differences_;
};

template <Number T>
Production<T>::Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
                          const Coefficients<T>* nlo)
    : setup_(setup), kinematics_(kinematics), couplings_(electroweak_couplings(setup)) {
  const FermionProperties& fermion = properties(setup.fermion);
  const T alpha = fine_structure_constant(setup);
  detail::require_coupling_to_fit(setup);
  if (setup.order == Order::nlo) strength_ = detail::radiation_strength(setup, alpha);
  femtobarns_ = detail::constant<T>([] { return detail::cross_section_unit(); }) * fermion.colours *
                square(T(alpha / setup.sqrt_s));

  matrix_.leading = detail::contract(couplings_, born_coefficients(kinematics));
  born_rate_ = matrix_.leading.parts[0];
  for (std::size_t i = 0; i < rate_.size(); ++i) rate_[i] = kinematics.v() * born_rate_[i];
  if (is_born()) return;
  if (nlo)
    given_differences_ = detail::family_members(detail::Family::differences, kinematics, *nlo);
  add_first_order(nlo ? *nlo : nlo_coefficients(kinematics), nlo == nullptr);
}

// Everything is multiplied by v, which keeps it finite at threshold.
template <Number T>
void Production<T>::add_first_order(const Coefficients<T>& nlo, bool is_stable) {
  const detail::AngularMatrix<T> first_order = detail::contract(couplings_, nlo);
  for (std::size_t i = 0; i < rate_.size(); ++i) rate_[i] += strength_ * first_order.parts[0][i];
  if (setup_.expanded) {
    // The Coulomb term is proportional to the Born matrix, and drops out of an expanded ratio.
    const Coefficients<T> remainder = is_stable || kinematics_.is_at_threshold()
                                          ? detail::coulomb_remainder(kinematics_, nlo)
                                          : detail::coulomb_subtracted(kinematics_, nlo);
    matrix_.correction = detail::contract(couplings_, remainder).converted([&](const T& part) -> T {
      return strength_ * part;
    });
    return;
  }
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
    for (std::size_t i = 0; i < 3; ++i) {
      T& part = matrix_.leading.parts[entry][i];
      part = kinematics_.v() * part + strength_ * first_order.parts[entry][i];
    }
  }
}

namespace detail {

/// Refuses what would otherwise be a silent NaN. A ball says the same by being infinite.
template <Number T>
void require_defined(const Observables<T>& result, const Setup<T>& setup) {
  if constexpr (Real<T>) {
    T sum = result.cross_section;
    for (const T& value : result.spins) sum += value;
    if (isfinite(sum)) return;
    reject("sqrt_s", setup.sqrt_s,
           "the rate is zero at this angle, or beyond the range of this precision");
  }
}

/// Compiled with the batch, so that no flag of the user's can give the two different bits.
Observables<double> compiled_observables(const Production<double>& production,
                                         const Angles<double>& angles);

}  // namespace detail

template <Number T>
Observables<T> Production<T>::observables(const Angles<T>& angles) const {
  if constexpr (std::same_as<T, double>) {
    return detail::compiled_observables(*this, angles);
  } else {
    Observables<T> result{femtobarns_ * rate(rate_, angles.weights()),
                          detail::normalised(detail::weighted(matrix_, angles.weights()))};
    detail::require_defined(result, setup_);
    return result;
  }
}

}  // namespace ttspin
