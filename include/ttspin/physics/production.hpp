#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "ttspin/evaluate/stable.hpp"
#include "ttspin/physics/assembly.hpp"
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

/// Marks a Production that has no Born term.
struct EmissionAlone {};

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

  /// Not part of the interface.
  Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
             const Coefficients<T>& emission, detail::EmissionAlone /*tag*/)
      : setup_(setup),
        kinematics_(kinematics),
        couplings_(electroweak_couplings(setup)),
        assembly_(assembled(&emission)) {
    assembly_.keep_only(couplings_, strength_, emission);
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
    const detail::RateParts<T>& rate;
    const detail::RateParts<T>& born_rate;
    const detail::Floors<T>& floors;
    const T& femtobarns;
    const std::optional<std::vector<T>>& given_differences;
  };
  [[nodiscard]] Internals detail_view() const {
    return {assembly_.matrix, assembly_.rate, assembly_.born_rate,
            floors_,          femtobarns_,    given_differences_};
  }

 private:
  /// Sets the members that come before assembly_, too.
  detail::Assembly<T> assembled(const Coefficients<T>* given);

  Setup<T> setup_;
  Kinematics<T> kinematics_;
  Couplings<T> couplings_;
  T strength_{};
  T femtobarns_{};
  /// Zero where nothing is to be recomputed.
  detail::Floors<T> floors_;
  std::optional<std::vector<T>> given_differences_;
  detail::Assembly<T> assembly_;
};

namespace detail {

/// Whether T can be recomputed in balls.
template <class T>
concept Widenable = Real<T> && !Differentiable<T>;

using BallCalculation =
    std::function<std::vector<Ball>(const Production<Ball>&, const Angles<Ball>&)>;

/// At a precision that rises until each value has `bits` correct bits, or stays at zero.
std::vector<Ball> settled_values(const Setup<Ball>& setup, const Kinematics<Ball>& k,
                                 const Angles<Ball>& angles, long bits,
                                 const BallCalculation& calculation);

template <Widenable T>
std::vector<T> recomputed(const Production<T>& production, const Angles<T>& angles,
                          const BallCalculation& calculation) {
  const WorkingPrecision scope(4 * precision_bits<T>);
  std::vector<T> values;
  for (const Ball& value : settled_values(
           production.setup().template as<Ball>(), production.kinematics().template as<Ball>(),
           angles.template as<Ball>(), precision_bits<T>, calculation))
    values.push_back(from_ball<T>(value));
  return values;
}

/// The cross section in place of the entry 00.
std::vector<Ball> observable_values(const Production<Ball>& production, const Angles<Ball>& angles);

/// So precise that even a tiny polarisation keeps its direction.
template <Widenable T>
Observables<T> precise_observables(const Production<T>& production, const Angles<T>& angles) {
  const std::vector<T> values = recomputed(production, angles, observable_values);
  Observables<T> result{values[0], {{T(1)}}};
  std::copy(values.begin() + 1, values.end(), result.spins.begin() + 1);
  return result;
}

/// The same, in double-double if that is enough.
Observables<double> precise_observables(const Production<double>& production,
                                        const Angles<double>& angles);

/// Whether the spin matrix is too rough for something that is divided by `share` of the rate.
template <Real T>
bool is_in_dip(const Production<T>& production, const Angles<T>& angles, const T& share = T(1),
               bool divides_by_born = false) {
  const auto view = production.detail_view();
  const T shape = view.floors.shape(
      angles.is_point() ? T(1) : T(angles.cos_max() - angles.cos_min()), angles.weights());
  const auto is_below = [&](const T& floor, const RateParts<T>& parts) {
    return share * abs(rate_at(parts, angles.weights())) < floor * shape;
  };
  if (production.is_born()) return is_below(view.floors.born, view.born_rate);
  return is_below(view.floors.rate, view.rate) || ((divides_by_born || view.matrix.correction) &&
                                                   is_below(view.floors.born, view.born_rate));
}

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
Production<T>::Production(const Setup<T>& setup, const Kinematics<T>& kinematics,
                          const Coefficients<T>* nlo)
    : setup_(setup),
      kinematics_(kinematics),
      couplings_(electroweak_couplings(setup)),
      assembly_(assembled(nlo)) {}

template <Number T>
detail::Assembly<T> Production<T>::assembled(const Coefficients<T>* given) {
  const T alpha = fine_structure_constant(setup_);
  detail::require_coupling_to_fit(setup_);
  if (setup_.order == Order::nlo) strength_ = detail::radiation_strength(setup_, alpha);
  femtobarns_ = detail::constant<T>([] { return detail::cross_section_unit(); }) *
                properties(setup_.fermion).colours * square(T(alpha / setup_.sqrt_s));

  const auto from = [&](const Coefficients<T>* nlo, const Coefficients<T>* remainder) {
    if constexpr (detail::Widenable<T>) {
      // Given coefficients are there to be audited, and are not to be improved on.
      if (!given)
        floors_ = detail::floors_of(couplings_, setup_.fermion, kinematics_.v(), strength_, nlo,
                                    remainder);
    }
    return detail::Assembly<T>(couplings_, kinematics_, strength_, nlo, remainder);
  };
  if (is_born()) return from(nullptr, nullptr);
  if (given)
    given_differences_ = detail::family_members(detail::Family::differences, kinematics_, *given);
  const Coefficients<T> nlo = given ? *given : nlo_coefficients(kinematics_);
  if (!setup_.expanded) return from(&nlo, nullptr);
  const Coefficients<T> remainder = !given || kinematics_.is_at_threshold()
                                        ? detail::coulomb_remainder(kinematics_, nlo)
                                        : detail::coulomb_subtracted(kinematics_, nlo);
  return from(&nlo, &remainder);
}

template <Number T>
Observables<T> Production<T>::observables(const Angles<T>& angles) const {
  if constexpr (std::same_as<T, double>) {
    return detail::compiled_observables(*this, angles);
  } else {
    const Observables<T> result = [&]() -> Observables<T> {
      if constexpr (detail::Widenable<T>) {
        if (detail::is_in_dip(*this, angles)) return detail::precise_observables(*this, angles);
      }
      return {femtobarns_ * detail::rate_at(assembly_.rate, angles.weights()),
              detail::normalised(detail::weighted(assembly_.matrix, angles.weights()))};
    }();
    detail::require_defined(result, setup_);
    return result;
  }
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
  return detail::rate_at(assembly_.rate, angles.weights()) /
         (kinematics_.v() * detail::rate_at(assembly_.born_rate, angles.weights()));
}

}  // namespace ttspin
