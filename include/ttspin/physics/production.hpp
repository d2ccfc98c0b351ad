#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "ttspin/evaluate/stable.hpp"
#include "ttspin/numeric/kept.hpp"
#include "ttspin/numeric/nearest.hpp"
#include "ttspin/physics/energy_terms.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin {

namespace detail {

/// Marks a Production that has no Born term.
struct EmissionAlone {};

/// The terms of a Production<double> once more, as enclosures.
struct KeptEnclosures;

template <Number T>
Kinematics<T> kinematics_of(const Setup<T>& setup) {
  return Kinematics<T>::from_energy(setup.sqrt_s, setup.mass_of(setup.fermion));
}

inline constexpr std::string_view nearest_needs_bounds =
    "nearest: only the stable method has proven error bounds, and only without gluon cuts and "
    "helicities, which come from a numerical integration";

/// With the `given` O(alpha_s) coefficients, if there are any.
template <Number T>
EnergyTerms<T> energy_terms(const Setup<T>& setup, const Kinematics<T>& k,
                            const Coefficients<T>* given) {
  validate_electroweak(setup);
  if constexpr (Real<T>) {
    if (setup.nearest && given) throw std::domain_error(std::string(nearest_needs_bounds));
    if (setup.nearest) nearest_format<T>();
  }
  const T alpha = fine_structure_constant(setup);
  require_coupling_to_fit(setup);
  const T strength = setup.order == Order::nlo ? radiation_strength(setup, alpha) : T(0);
  const bool is_born = certainly_equal(strength, 0);
  const bool is_expanded = !is_born && setup.expanded;
  const Coefficients<T> nlo = is_born ? Coefficients<T>{} : given ? *given : nlo_coefficients(k);
  Coefficients<T> remainder;
  if (is_expanded) {
    remainder =
        !given || k.is_at_threshold() ? coulomb_remainder(k, nlo) : coulomb_subtracted(k, nlo);
  }
  const Coefficients<T>* first = is_born ? nullptr : &nlo;
  const Coefficients<T>* second = is_expanded ? &remainder : nullptr;
  EnergyTerms<T> terms(helicity_couplings(setup), k, strength,
                       femtobarns_at(setup.fermion, alpha, setup.sqrt_s), first, second);
  require_interaction(setup, terms.couplings);
  if constexpr (Widenable<T>) {
    // Given coefficients are there to be audited, and are not to be improved on.
    if (!given) terms.floors = floors_of(setup, terms.couplings, k, strength, first, second);
  }
  return terms;
}

/// Compiled with the batch, so that no flag of the user's can give the two different bits.
EnergyTerms<double> energy_terms(const Setup<double>& setup, const Kinematics<double>& k,
                                 const Coefficients<double>* given);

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

  /// Not part of the interface.
  Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
             const Coefficients<T>& emission, detail::EmissionAlone /*tag*/)
      : Production(setup, kinematics, &emission) {
    terms_.assembly.drop_born();
  }

  /// The cross section and the 15 observables, Sec. 2.2. At v = 0 they are the finite limits.
  [[nodiscard]] Observables<T> observables(const Angles<T>& angles) const;
  [[nodiscard]] Observables<T> at(const T& cos_theta) const {
    return observables(Angles<T>::at(cos_theta));
  }
  [[nodiscard]] Observables<T> integrated() const { return observables(Angles<T>::all()); }

  /// The cross section over the Born one; infinite at v = 0.
  [[nodiscard]] T k_factor(const Angles<T>& angles) const;

  [[nodiscard]] const Setup<T>& setup() const { return setup_; }
  [[nodiscard]] const Kinematics<T>& kinematics() const { return kinematics_; }
  [[nodiscard]] const Couplings<T>& couplings() const { return terms_.couplings; }
  /// alpha_s CF / (4 pi), or alpha Q^2 / (4 pi) for leptons; 0 at leading order.
  [[nodiscard]] const T& strength() const { return terms_.strength; }
  /// Whether the strength is certainly 0.
  [[nodiscard]] bool is_born() const { return terms_.is_born; }

  /// Whether the Coulomb term, 2 pi^2 strength / v, exceeds 2/3 of the Born term. The next term
  /// of its series is then above 15 %, and fixed order is no physical prediction.
  [[nodiscard]] bool needs_resummation() const {
    return certainly_less(kinematics_.v(), 3 * square(pi<T>()) * strength());
  }

  /// What the other physics functions build on; not part of the interface.
  struct Internals {
    const detail::EnergyTerms<T>& terms;
    const detail::Perturbative<detail::AngularMatrix<T>>& matrix;
    const std::optional<std::vector<T>>& given_differences;
    /// For the dips, so that their wide work is done once.
    const detail::Kept<detail::KeptEnclosures>& wide;
    const detail::Kept<Production<Ball>>& enclosed;
  };
  [[nodiscard]] Internals detail_view() const {
    return {terms_, terms_.assembly.matrix, given_differences_, wide_, enclosed_};
  }

 private:
  Setup<T> setup_;
  Kinematics<T> kinematics_;
  detail::EnergyTerms<T> terms_;
  std::optional<std::vector<T>> given_differences_;
  detail::Kept<detail::KeptEnclosures> wide_;
  detail::Kept<Production<Ball>> enclosed_;
};

namespace detail {

using BallCalculation =
    std::function<std::vector<Ball>(const Production<Ball>&, const Angles<Ball>&)>;

/// Makes the inputs of a Production in balls.
using BallInputs = std::function<std::pair<Setup<Ball>, Kinematics<Ball>>()>;

/// At a precision that rises until each value has the bits of the format, or stays at zero; with
/// `nearest`, until it is rounded to that format. What the first attempt needs is `kept`.
std::vector<Ball> settled_values(const BallInputs& inputs, const Kept<Production<Ball>>& kept,
                                 const Angles<Ball>& angles, BinaryFormat format, bool nearest,
                                 const BallCalculation& calculation);

template <Widenable T>
std::vector<T> recomputed(const Production<T>& production, const Angles<T>& angles,
                          const BallCalculation& calculation) {
  const WorkingPrecision scope(4 * precision_bits<T>);
  const auto inputs = [&] {
    return std::pair(production.setup().template as<Ball>(),
                     production.kinematics().template as<Ball>());
  };
  std::vector<T> values;
  for (const Ball& value : settled_values(
           inputs, production.detail_view().enclosed, angles.template as<Ball>(),
           {precision_bits<T>, Limits<T>::min_exponent}, production.setup().nearest, calculation))
    values.push_back(from_ball<T>(value));
  return values;
}

/// The cross section in place of the entry 00.
std::vector<Ball> observable_values(const Production<Ball>& production, const Angles<Ball>& angles);

/// What is to be accurate: the observables, or the direction of a tiny polarisation too.
enum class Wanted { values, direction };

template <Widenable T>
Observables<T> precise_observables(const Production<T>& production, const Angles<T>& angles,
                                   Wanted /*wanted*/ = Wanted::direction) {
  const std::vector<T> values = recomputed(production, angles, observable_values);
  Observables<T> result{values[0], {{T(1)}}};
  std::copy(values.begin() + 1, values.end(), result.spins.begin() + 1);
  return result;
}

/// The same, by enclosures if they are narrow enough.
Observables<double> precise_observables(const Production<double>& production,
                                        const Angles<double>& angles,
                                        Wanted wanted = Wanted::direction);

template <Number T>
T width_of(const Angles<T>& angles) {
  return angles.is_point() ? T(1) : T(angles.cos_max() - angles.cos_min());
}

/// Whether the spin matrix is too rough for something that is divided by `share` of the rate. For
/// the nearest number it always is.
template <Real T>
bool is_in_dip(const Production<T>& production, const Angles<T>& angles, const T& share = T(1),
               bool divides_by_born = false) {
  const EnergyTerms<T>& terms = production.detail_view().terms;
  return production.setup().nearest || terms.is_below(terms.floors.plain, angles.weights(),
                                                      width_of(angles), share, divides_by_born);
}

/// In the cheapest way that keeps the promise.
template <Number T>
Observables<T> accurate_observables(const Production<T>& production, const Angles<T>& angles) {
  const EnergyTerms<T>& terms = production.detail_view().terms;
  const Observables<T> result = [&] {
    if constexpr (Widenable<T>) {
      if (is_in_dip(production, angles)) {
        return angles.is_point() && !production.setup().nearest &&
                       !terms.is_below(terms.floors.by_amplitudes, angles.weights())
                   ? terms.by_amplitudes(angles.cos_min(), angles.weights())
                   : precise_observables(production, angles, Wanted::values);
      }
    }
    return terms.plain(angles.weights());
  }();
  // A ball says the same by being infinite.
  if (Real<T> && !is_defined(result)) {
    reject("sqrt_s", production.setup().sqrt_s,
           "the rate is zero at this angle, or beyond the range of this precision");
  }
  return result;
}

/// Compiled with the batch, like energy_terms().
Observables<double> accurate_observables(const Production<double>& production,
                                         const Angles<double>& angles);

}  // namespace detail

template <Number T>
Production<T>::Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
                          const Coefficients<T>* nlo)
    : setup_(setup), kinematics_(kinematics), terms_(detail::energy_terms(setup, kinematics, nlo)) {
  if (nlo && !is_born())
    given_differences_ = detail::family_members(detail::Family::differences, kinematics, *nlo);
}

template <Number T>
Observables<T> Production<T>::observables(const Angles<T>& angles) const {
  return detail::accurate_observables(*this, angles);
}

template <Number T>
T Production<T>::k_factor(const Angles<T>& angles) const {
  if (is_born()) return T(1);
  if constexpr (detail::Widenable<T>) {
    if (!kinematics_.is_at_threshold() && detail::is_in_dip(*this, angles, T(1), true)) {
      return detail::recomputed(*this, angles, [](const auto& wide, const auto& at) {
        return std::vector{wide.k_factor(at)};
      })[0];
    }
  }
  return detail::rate_at(terms_.assembly.rate, angles.weights()) /
         (kinematics_.v() * detail::rate_at(terms_.assembly.born_rate, angles.weights()));
}

}  // namespace ttspin
