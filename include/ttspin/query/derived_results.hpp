// One row for each result of the option `all`: its name, what it means, and its value.
#pragma once

#include "ttspin/physics/asymmetries.hpp"
#include "ttspin/physics/decay.hpp"
#include "ttspin/physics/entanglement.hpp"
#include "ttspin/physics/parke_shadmi.hpp"
#include "ttspin/query/catalogue.hpp"

namespace ttspin::detail {

/// The axes of the entanglement markers, which must be orthogonal.
constexpr Basis basis_of_markers(Basis basis) { return basis == Basis::kpn ? Basis::tnl : basis; }

/// What the rows take their values from.
template <Number T>
struct DerivedParts {
  /// `spins` are in the query's basis.
  DerivedParts(const Query& query, const Production<T>& production, const Angles<T>& angles,
               const SpinMatrix<T>& spins, std::optional<bool> is_below_z_pole)
      : paper(production.observables(angles).spins),
        small(small_differences(production, angles)),
        k_factor(production.k_factor(angles)),
        p_eff(effective_polarisation(production.setup())) {
    const Setup<T>& setup = production.setup();
    const bool is_decided =
        certainly_less(setup.sqrt_s, setup.mz) || certainly_at_most(setup.mz, setup.sqrt_s);
    f = is_below_z_pole && !is_decided ? chiral_couplings_on(T(*is_below_z_pole ? -1 : 1), setup)
                                       : chiral_couplings(setup);
    if (angles.is_point()) {
      amplitudes = parke_shadmi_amplitudes(f, production.kinematics(), angles.cos_min());
    } else {
      a_fb = forward_backward_asymmetry(production, angles);
    }
    direction = polarisation_angles(production, angles);
    if (query.needs_offdiag_uu) {
      const UpDownRates<T> off = up_down_rates(spins_in(Basis::off_diagonal, production, angles));
      // The formula of Sec. 5.3, which takes both polarisations as equal.
      offdiag_uu = (off.uu + off.dd) / 2;
    }
    const std::size_t axis = properties(query.basis).quantisation_axis;
    rates = up_down_rates(spins, axis);
    along_axis = {spins(axis, 0), spins(0, axis), spins(axis, axis)};
    markers = entanglement(production, angles, basis_of_markers(query.basis));
  }

  [[nodiscard]] T symmetric(std::size_t a, std::size_t b) const {
    return (paper(a, b) + paper(b, a)) / 2;
  }

  // These always refer to the paper's axes.
  SpinMatrix<T> paper;
  SmallDifferences<T> small;
  T k_factor, p_eff, a_fb{};
  ChiralCouplings<T> f{};
  ParkeShadmiAmplitudes<T> amplitudes{};
  PolarisationAngles<T> direction{};
  T offdiag_uu = no_value<T>();
  // These follow the basis.
  UpDownRates<T> rates{};
  std::array<T, 3> along_axis{};
  Entanglement<T> markers{};
};

template <Number T>
struct DerivedRow {
  std::string_view name;
  T (*value)(const DerivedParts<T>&);
  /// Empty if it belongs with the row before.
  std::string_view meaning{};
  Unit unit = Unit::none;
  ResultEntry::Angle angle = ResultEntry::Angle::any;
  ResultEntry::Digits digits = ResultEntry::Digits::absolute;
  std::string_view spellings{};
  /// The axis, 1 to 3, whose letter ends the name; or 0.
  std::size_t axis = 0;

  [[nodiscard]] bool exists(bool is_at_angle) const {
    return angle != (is_at_angle ? ResultEntry::Angle::integrated : ResultEntry::Angle::fixed);
  }
  [[nodiscard]] std::string_view letter(Basis basis) const {
    return axis == 0 ? "" : properties(basis_of_markers(basis)).letters.substr(axis - 1, 1);
  }
};

template <Number T>
inline constexpr auto derived_rows = [] {
  using enum Unit;
  using enum ResultEntry::Angle;
  using ResultEntry::Digits::relative;
  using D = const DerivedParts<T>&;
  // clang-format off
  return std::to_array<DerivedRow<T>>({
      {"K_factor", [](D d) { return d.k_factor; },
       "The cross section over the Born one", none, any, relative, "kfac"},
      {"A_FB", [](D d) { return d.a_fb; },
       "(forward - backward) / (forward + backward) within the interval", fraction, integrated},
      {"P_eff", [](D d) { return d.p_eff; }, "(h- - h+) / (1 - h- h+)", fraction},
      {"trace", [](D d) { return trace(d.paper); }, "Tr O = O_tt + O_nn + O_ll"},
      {"one_minus_trace", [](D d) { return d.small.one_minus_trace; },
       "1 - Tr O, without cancellation", none, any, relative},
      {"sym_tn", [](D d) { return d.symmetric(1, 2); }, "(O_ab + O_ba) / 2"},
      {"sym_tl", [](D d) { return d.symmetric(1, 3); }},
      {"sym_nl", [](D d) { return d.symmetric(2, 3); }},
      {"antisym_tn", [](D d) { return d.small.tn_antisymmetric; },
       "(O_ab - O_ba) / 2, without cancellation"},
      {"antisym_tl", [](D d) { return d.small.tl_antisymmetric; }},
      {"antisym_nl", [](D d) { return d.small.nl_antisymmetric; }},
      {"f_LL", [](D d) { return d.f.f_ll; }, "The chiral couplings of Sec. 5"},
      {"f_LR", [](D d) { return d.f.f_lr; }},
      {"A_LR", [](D d) { return d.amplitudes.a_lr; }, "The abbreviations of Sec. 5", none, fixed},
      {"T", [](D d) { return d.amplitudes.transverse; }, "", none, fixed},
      {"L", [](D d) { return d.amplitudes.longitudinal; }, "", none, fixed},
      {"theta_LR", [](D d) { return d.direction.theta; },
       "The direction of the quark's polarisation", radian},
      {"cos_theta_LR", [](D d) { return d.direction.cos_theta; }},
      {"chi_LR", [](D d) { return d.direction.chi; }, "", radian},
      {"offdiag_uu", [](D d) { return d.offdiag_uu; },
       "(1 - O_zz) / 4 in the off-diagonal basis", fraction},
      {"rate_uu", [](D d) { return d.rates.uu; },
       "Fractions of the rate, by both spins along the basis's axis", fraction},
      {"rate_ud", [](D d) { return d.rates.ud; }, "", fraction},
      {"rate_du", [](D d) { return d.rates.du; }, "", fraction},
      {"rate_dd", [](D d) { return d.rates.dd; }, "", fraction},
      {"B1", [](D d) { return d.along_axis[0]; },
       "The coefficients of the leptons' double-angle distribution"},
      {"B2", [](D d) { return d.along_axis[1]; }},
      {"C", [](D d) { return d.along_axis[2]; }},
      {"D", [](D d) { return d.markers.d_markers[0]; },
       "Tr C / 3; below -1/3 it shows entanglement"},
      {.name = "D_", .value = [](D d) { return d.markers.d_markers[1]; },
       .meaning = "(C_aa - C_bb - C_cc) / 3; the same holds", .axis = 1},
      {.name = "D_", .value = [](D d) { return d.markers.d_markers[2]; }, .axis = 2},
      {.name = "D_", .value = [](D d) { return d.markers.d_markers[3]; }, .axis = 3},
      {"purity", [](D d) { return d.markers.purity; }, "Tr rho^2"},
      {"concurrence", [](D d) { return d.markers.concurrence; }, "Wootters's concurrence"},
      {"negativity", [](D d) { return d.markers.negativity; },
       "The negativity of the partial transpose"},
      {"chsh", [](D d) { return d.markers.chsh; },
       "The CHSH value; above 2 it violates Bell's inequality"},
      {"magic", [](D d) { return d.markers.magic; }, "The second stabiliser Renyi entropy"},
      {"max_eigenvalue", [](D d) { return d.markers.eigenvalues[0]; }, "The eigenvalues of rho"},
      {"second_eigenvalue", [](D d) { return d.markers.eigenvalues[1]; }},
      {"third_eigenvalue", [](D d) { return d.markers.eigenvalues[2]; }},
      {"min_eigenvalue", [](D d) { return d.markers.eigenvalues[3]; }},
  });
  // clang-format on
}();

}  // namespace ttspin::detail
