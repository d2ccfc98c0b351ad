// The gluon made visible: cuts on its energy, and each particle's own helicity (docs/gluon.md).
#pragma once

#include <memory>

#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/formulas/loop.hpp"
#include "ttspin/physics/production.hpp"

namespace ttspin {

/// In GeV, in the c.m. frame. With a least energy only events with a gluon are left.
template <Scalar T>
struct GluonCuts {
  std::optional<T> min_energy{};
  std::optional<T> max_energy{};
};

/// Each along the particle's own momentum in the c.m. frame, and +-1.
template <Scalar T>
struct Helicities {
  /// In the order of helicity_names.
  std::array<T, 4> fractions;
  T correlation;
  T antiquark;
  /// An estimate for each of them.
  T error;
};

namespace detail {

/// Exact midpoints, and an estimate that holds for each.
struct GluonIntegrals {
  Coefficients<Ball> first_order;
  Coefficients<Ball> own_axis;
  Ball first_order_error;
  Ball own_axis_error;
};

/// For low <= 2 E / sqrt(q^2) <= high, to about `bits` bits or 32 digits. Recent results are kept.
std::shared_ptr<const GluonIntegrals> gluon_integrals(const Kinematics<Ball>& k, const Ball& low,
                                                      const Ball& high, long bits);

/// Allows balls whose radii are estimates, and so prove nothing.
struct EstimatedTo {
  long bits;
};

}  // namespace detail

/// A Production with the gluon's energy in a window. The integral over the gluon is kept, so that
/// another ResolvedProduction with other beams or couplings is cheap.
template <Number T>
class ResolvedProduction {
 public:
  explicit ResolvedProduction(const Setup<T>& setup, const GluonCuts<T>& cuts = {})
      : ResolvedProduction(setup, detail::kinematics_of(setup), cuts) {}

  ResolvedProduction(const Setup<T>& setup, const Kinematics<T>& k, const GluonCuts<T>& cuts)
      : ResolvedProduction(setup, k, cuts, {precision_bits<T>}) {}

  /// Not part of the interface.
  ResolvedProduction(const Setup<T>& setup, const Kinematics<T>& k, const GluonCuts<T>& cuts,
                     detail::EstimatedTo precision)
      : bits_(precision.bits), production_(within(setup, k, cuts)) {}

  /// For the observables in any basis, the entanglement markers and the rest.
  [[nodiscard]] const Production<T>& production() const { return production_; }

  /// An estimate: relative for the cross section, and absolute for the 15 observables.
  [[nodiscard]] T error(const Angles<T>& angles) const {
    return propagated(integrals_ ? from_ball<T>(integrals_->first_order_error) : T(0), angles);
  }

  [[nodiscard]] Helicities<T> helicities(const Angles<T>& angles) const;

  /// Whether the logarithm of a cut exceeds 2/3 of the Born term, so that fixed order is no
  /// physical prediction.
  [[nodiscard]] bool has_large_logarithm() const {
    if (!integrals_) return false;
    const Kinematics<T>& k = production_.kinematics();
    const T logarithm =
        detail::portable::log(T(k.v_squared() / (certainly_equal(low_, 0) ? high_ : low_)));
    return certainly_less(k.v(), T(6 * production_.strength() *
                                   detail::pole_factor(k, detail::rapidity_gap(k)) * logarithm));
  }

 private:
  Production<T> within(const Setup<T>& setup, const Kinematics<T>& k, const GluonCuts<T>& cuts);

  [[nodiscard]] std::shared_ptr<const detail::GluonIntegrals> integrate(
      const Kinematics<T>& k) const {
    const WorkingPrecision scope(4 * bits_);
    return detail::gluon_integrals(k.template as<Ball>(), to_ball(low_), to_ball(high_), bits_);
  }

  static Coefficients<T> rounded(const Coefficients<Ball>& values, const Ball& error) {
    Coefficients<T> result;
    for (std::size_t i = 0; i < coefficient_count; ++i)
      result[i] = from_ball<T>(
          Real<T> || certainly_equal(values[i], 0) ? values[i] : widened(values[i], error));
    return result;
  }

  /// What the first-order terms are divided by.
  [[nodiscard]] T divisor(const Angles<T>& angles) const {
    const auto& [leading, correction] = production_.detail_view().matrix;
    return leading.entry(0, angles.weights()) * (correction ? production_.kinematics().v() : T(1));
  }

  /// An entry has up to six coefficients, whose couplings and weights add up to 2 g_11 or less.
  [[nodiscard]] T propagated(const T& of_coefficients, const Angles<T>& angles) const {
    const T unit = ldexp(T(1), static_cast<int>(1 - bits_));
    if (certainly_equal(of_coefficients, 0)) return 32 * unit;
    const T width = detail::width_of(angles);
    const T born_size = certainly_equal(low_, 0) ? production_.kinematics().v() : T(0);
    const T total =
        detail::rate_at(production_.detail_view().terms.assembly.rate, angles.weights());
    const T rate = smaller(T(abs(divisor(angles))), T(abs(total)));
    return 8 * unit + 4 * production_.couplings().g1[0] * width *
                          (production_.strength() * of_coefficients + 4 * unit * born_size) / rate;
  }

  long bits_;
  /// 2 E / sqrt(q^2), where 1 is beyond the limit v^2.
  T low_{};
  T high_ = T(1);
  /// Only with a cut that removes something.
  std::shared_ptr<const detail::GluonIntegrals> integrals_;
  Production<T> production_;
};

template <Number T>
Production<T> ResolvedProduction<T>::within(const Setup<T>& setup, const Kinematics<T>& k,
                                            const GluonCuts<T>& cuts) {
  if (Real<T> && setup.nearest) throw std::domain_error(std::string(detail::nearest_needs_bounds));
  Production<T> inclusive(setup, k);
  const std::optional<T>& least = cuts.min_energy;
  const std::optional<T>& most = cuts.max_energy;
  if (most) {
    detail::require_positive("max_gluon_energy", *most);
    high_ = smaller(T(2 * *most / setup.sqrt_s), T(1));
  }
  if (least) {
    detail::require_positive("min_gluon_energy", *least);
    low_ = 2 * *least / setup.sqrt_s;
    const auto refuse = [&](const std::string& cause) {
      throw detail::EmptyWindow("min_gluon_energy = " + detail::readable_text(*least) +
                                ": the window is empty, as " + cause);
    };
    if (most && certainly_at_most(*most, *least))
      refuse("max_gluon_energy = " + detail::readable_text(*most));
    if (inclusive.is_born()) refuse("there is no gluon at leading order");
    if (certainly_at_most(k.v_squared(), low_)) {
      constexpr int digits = 6;
      refuse("no gluon has more than " +
             rounded_midpoint(to_ball(T(k.v_squared() * setup.sqrt_s / 2)), digits).short_text() +
             " GeV here");
    }
  }
  if (!least && (inclusive.is_born() || certainly_at_most(k.v_squared(), high_))) return inclusive;
  integrals_ = integrate(k);
  const Coefficients<T> first_order =
      rounded(integrals_->first_order, integrals_->first_order_error);
  if (least) return Production<T>(setup, k, first_order, detail::EmissionAlone());
  return Production<T>(setup, k, &first_order);
}

template <Number T>
Helicities<T> ResolvedProduction<T>::helicities(const Angles<T>& angles) const {
  const SpinMatrix<T> o = production_.observables(angles).spins;
  T antiquark = -o(0, 3);
  T both = -o(3, 3);
  T uncertainty = error(angles);
  if (!production_.is_born() && !production_.kinematics().is_at_threshold()) {
    const auto integrals = integrals_ ? integrals_ : integrate(production_.kinematics());
    const SpinMatrix<T> gain =
        detail::contract(production_.couplings(),
                         rounded(integrals->own_axis, integrals->own_axis_error))(angles.weights());
    const T factor = production_.strength() / divisor(angles);
    antiquark -= factor * gain(0, 3);
    both -= factor * gain(3, 3);
    uncertainty += propagated(from_ball<T>(integrals->own_axis_error), angles);
  }
  return {detail::rates_by_sign(T(1), o(3, 0), antiquark, both), both, antiquark, uncertainty};
}

}  // namespace ttspin
