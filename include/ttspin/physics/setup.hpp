#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

#include "ttspin/numeric/convert.hpp"

namespace ttspin {

enum class Fermion { top, bottom, charm, tau, muon };
enum class Order { lo, nlo };
/// Which bosons the beams annihilate into.
enum class Exchange { all, photon, z };

struct FermionProperties {
  std::string_view name;
  int charge_in_thirds;
  /// 2 T3, which is also the axial coupling.
  int isospin_sign;
  int colours;
  std::string_view pole_mass;
  int pdg_code;

  [[nodiscard]] constexpr bool is_quark() const { return colours > 1; }
};

inline constexpr auto fermions = std::to_array<FermionProperties>({
    {"top", 2, 1, 3, "174.6", 6},
    {"bottom", -1, -1, 3, "4.78", 5},
    {"charm", 2, 1, 3, "1.67", 4},
    {"tau", -3, -1, 1, "1.77686", 15},
    {"muon", -3, -1, 1, "0.1056583755", 13},
});

constexpr const FermionProperties& properties(Fermion fermion) {
  return fermions.at(static_cast<std::size_t>(fermion));
}

/// The paper's parameters, Sec. 4.1, as text so that each type reads them at its own precision.
namespace defaults {
inline constexpr std::string_view mz = "91.1876";
inline constexpr std::string_view gamma_z = "2.4952";
inline constexpr std::string_view sin2w = "0.23126";
inline constexpr std::string_view gf = "1.1663787e-5";
inline constexpr std::string_view alpha_s_mz = "0.1185";
}  // namespace defaults

namespace detail {

template <Scalar T, const std::string_view& text>
T default_value() {
  return constant<T>([] { return Ball(Decimal(text)); });
}

template <Scalar T, Fermion fermion>
T default_mass() {
  return constant<T>([] { return Ball(Decimal(properties(fermion).pole_mass)); });
}

}  // namespace detail

template <Scalar T>
T pole_mass(Fermion fermion) {
  using enum Fermion;
  using detail::default_mass;
  constexpr std::array masses = {default_mass<T, top>, default_mass<T, bottom>,
                                 default_mass<T, charm>, default_mass<T, tau>,
                                 default_mass<T, muon>};
  return masses.at(static_cast<std::size_t>(fermion))();
}

/// Everything but the angle. Energies are in GeV; the names are those of the command's options.
template <Scalar T>
struct Setup {
  T sqrt_s{};
  Fermion fermion = Fermion::top;
  /// Default: the fermion's pole mass.
  std::optional<T> mass{};
  /// The polarisations h- and h+ of the electron and the positron.
  T pol_e{};
  T pol_p{};
  Order order = Order::nlo;
  /// Expand the ratios strictly to O(alpha_s), instead of dividing the sums.
  bool expanded = false;

  /// A fixed coupling. Default: alpha_s_mz, run with `loops` loops to `scale`.
  std::optional<T> alpha_s{};
  T alpha_s_mz = detail::default_value<T, defaults::alpha_s_mz>();
  int loops = 2;
  /// A fixed number of flavours. Default: thresholds at the quarks' pole masses.
  std::optional<int> flavours{};
  /// Default: sqrt_s.
  std::optional<T> scale{};

  /// Default: from gf, mz and sin2w.
  std::optional<T> alpha{};
  T gf = detail::default_value<T, defaults::gf>();
  T mz = detail::default_value<T, defaults::mz>();
  T gamma_z = detail::default_value<T, defaults::gamma_z>();
  T sin2w = detail::default_value<T, defaults::sin2w>();

  // Beyond the Standard Model (docs/couplings.md).

  Exchange exchange = Exchange::all;
  /// Added to the Z couplings T3 - Q sin2w and -Q sin2w of the produced fermion.
  T delta_gl{};
  T delta_gr{};
  /// In 1 / TeV^2, with the electron's chirality first.
  T contact_ll{};
  T contact_lr{};
  T contact_rl{};
  T contact_rr{};

  /// Give each result as the number of T that is nearest to the exact one (docs/nearest.md).
  bool nearest = false;

  /// Whether any of those six can matter. A derivative by one of them does even where it is zero.
  [[nodiscard]] bool has_new_terms() const {
    const auto is_zero = [](const T& x) { return certainly_equal(x, T(0)); };
    return Differentiable<T> ||
           !(is_zero(delta_gl) && is_zero(delta_gr) && is_zero(contact_ll) && is_zero(contact_lr) &&
             is_zero(contact_rl) && is_zero(contact_rr));
  }

  /// The mass of any fermion: `mass` for the one that is produced.
  [[nodiscard]] T mass_of(Fermion which) const {
    return which == fermion && mass ? *mass : pole_mass<T>(which);
  }

  template <Number Other>
  [[nodiscard]] Setup<Other> as() const;
};

namespace detail {

/// A member of Setup that is a number, and the option that fills it.
template <Scalar T>
struct SetupNumber {
  constexpr SetupNumber(std::string_view option, T Setup<T>::*member)
      : name(option), plain(member) {}
  constexpr SetupNumber(std::string_view option, std::optional<T> Setup<T>::*member)
      : name(option), optional(member) {}

  std::string_view name;
  T Setup<T>::*plain = nullptr;
  std::optional<T> Setup<T>::*optional = nullptr;
};

template <Scalar T, class S = Setup<T>>
inline constexpr auto setup_numbers = std::to_array<SetupNumber<T>>({
    {"sqrt_s", &S::sqrt_s},
    {"mass", &S::mass},
    {"pol_e", &S::pol_e},
    {"pol_p", &S::pol_p},
    {"alpha_s", &S::alpha_s},
    {"alpha_s_mz", &S::alpha_s_mz},
    {"scale", &S::scale},
    {"alpha", &S::alpha},
    {"gf", &S::gf},
    {"mz", &S::mz},
    {"gamma_z", &S::gamma_z},
    {"sin2w", &S::sin2w},
    {"delta_gl", &S::delta_gl},
    {"delta_gr", &S::delta_gr},
    {"contact_ll", &S::contact_ll},
    {"contact_lr", &S::contact_lr},
    {"contact_rl", &S::contact_rl},
    {"contact_rr", &S::contact_rr},
});

inline constexpr std::size_t setup_choice_count = 7;

/// The other members, from a Setup or a Query. The caller sets every number, so no time is spent
/// on their defaults.
template <Scalar T, class Source>
requires requires(Source source) { source.fermion; }
Setup<T> with_choices_of(const Source& source) {
  return {.fermion = source.fermion,
          .order = source.order,
          .expanded = source.expanded,
          .alpha_s_mz = {},
          .loops = source.loops,
          .flavours = source.flavours,
          .gf = {},
          .mz = {},
          .gamma_z = {},
          .sin2w = {},
          .exchange = source.exchange,
          .nearest = source.nearest};
}

/// Fits any member of an aggregate, and so counts them.
template <std::size_t>
struct AnyMember {
  template <std::semiregular Member>
  operator Member() const;  // NOLINT(google-explicit-constructor)
};

template <std::size_t... place>
constexpr bool setup_has_room_for(std::index_sequence<place...> /*members*/) {
  return requires { Setup<double>{AnyMember<place>()...}; };
}

inline constexpr std::size_t setup_size = setup_numbers<double>.size() + setup_choice_count;
static_assert(setup_has_room_for(std::make_index_sequence<setup_size>()) &&
                  !setup_has_room_for(std::make_index_sequence<setup_size + 1>()),
              "a new member of Setup belongs in setup_numbers or with_choices_of()");

/// With each number passed through `to`, and with the mass filled in.
template <Scalar T, std::invocable<const T&> Convert>
auto converted(const Setup<T>& setup, Convert to) {
  using Other = std::invoke_result_t<Convert, const T&>;
  Setup<Other> other = with_choices_of<Other>(setup);
  for (std::size_t i = 0; i < setup_numbers<T>.size(); ++i) {
    const auto& source = setup_numbers<T>[i];
    const auto& target = setup_numbers<Other>[i];
    if (source.plain != nullptr) {
      other.*target.plain = to(setup.*source.plain);
    } else if (const std::optional<T>& value = setup.*source.optional) {
      other.*target.optional = to(*value);
    }
  }
  if (!setup.mass) other.mass = to(pole_mass<T>(setup.fermion));
  return other;
}

}  // namespace detail

template <Scalar T>
template <Number Other>
Setup<Other> Setup<T>::as() const {
  return detail::converted(*this, convert<Other, T>);
}

}  // namespace ttspin
