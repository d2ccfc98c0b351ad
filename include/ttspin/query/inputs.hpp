// One row for each input that is a number. Its parsing, range, default, help and record follow from
// the row, and it fills the member of Setup that has its name.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "ttspin/physics/setup.hpp"

namespace ttspin {

enum class Unit { none, fraction, gev, per_gev_squared, femtobarn, radian, per_tev_squared };

/// The inputs that are numbers.
enum class Input : int {
  v,
  xi,
  sqrt_s,
  cos_theta,
  cos_min,
  cos_max,
  mass,
  pol_e,
  pol_p,
  alpha_s,
  alpha_s_mz,
  scale,
  alpha,
  gf,
  mz,
  gamma_z,
  sin2w,
  mw,
  alpha_inverse,
  mu,
  min_gluon_energy,
  max_gluon_energy,
  delta_gl,
  delta_gr,
  contact_ll,
  contact_lr,
  contact_rl,
  contact_rr,
  /// The first of the momenta's components, which follow in the order of their names.
  p1_E,
};

namespace detail {

/// What an option is about. That decides where it has an effect, and its heading in the help.
enum class Topic {
  energy,
  angle,
  interval,
  beams,
  fermion,
  z_boson,
  electroweak,
  strong,
  gluon_cut,
  exchange,
  z_coupling,
  contact,
  point,
  momentum,
  /// The order, the basis and the like.
  convention,
  /// Where other inputs come from.
  source,
  // The rest are not physics.
  precision,
  method,
  selection,
  sample,
  judge,
};

/// A set of commands. Each function of the library takes the options of its command.
using Commands = unsigned;

namespace taken_by {
inline constexpr Commands none = 0, eval = 1, coefficients = 2, scan = 4, check = 8, point = 16,
                          events = 32, figures = 64, audit = 128;
inline constexpr Commands calculations = eval | coefficients | scan | check;
inline constexpr Commands processes = calculations | point | events;
inline constexpr Commands models = processes | figures;
inline constexpr Commands momenta = scan | check | point;
}  // namespace taken_by

struct InputRange {
  /// An end without a complaint is no end.
  struct End {
    int value = 0;
    bool is_included = false;
    std::string_view complaint{};
  };
  End lowest{};
  End highest{};

  static constexpr InputRange open(int low, int high, std::string_view complaint) {
    return {{low, false, complaint}, {high, false, complaint}};
  }
  static constexpr InputRange closed(int low, int high, std::string_view complaint) {
    return {{low, true, complaint}, {high, true, complaint}};
  }
};

/// Options that cannot be given beside this one, with spaces between, and why.
struct Exclusion {
  std::string_view names{};
  std::string_view cause{};
};

struct InputRow {
  Input input;
  std::string_view name;
  Topic topic;
  Commands commands;
  Unit unit;
  InputRange range;
  std::string_view meaning;
  /// A number, or in words.
  std::string_view default_value;
  /// What other programs call it, with spaces between.
  std::string_view spellings;
  Exclusion excludes{};
};

inline constexpr auto input_rows = [] {
  using enum Unit;
  using taken_by::audit, taken_by::calculations, taken_by::models, taken_by::processes;
  constexpr InputRange any;
  constexpr InputRange positive{{0, false, "must be positive"}};
  constexpr InputRange not_negative{{0, true, "must not be negative"}};
  constexpr InputRange cosine = InputRange::closed(-1, 1, "must lie between -1 and 1");
  constexpr InputRange polarisation = InputRange::closed(
      -1, 1, "must lie between -1 and 1; a percentage needs its sign, as in -80%");
  constexpr InputRange coupling = InputRange::closed(0, 1, "must lie between 0 and 1");
  constexpr std::string_view below_one = "must be at least 0 and below 1";
  constexpr std::string_view one_energy = "give only one of v, xi and sqrt_s";
  // clang-format off
  return std::to_array<InputRow>({
      {Input::v, "v", Topic::energy, calculations | audit, none,
       {{0, true, below_one}, {1, false, below_one}},
       "The velocity, 0 <= v < 1", "", "beta velocity beta_t", {"xi sqrt_s", one_energy}},
      {Input::xi, "xi", Topic::energy, calculations | audit, none,
       {{0, false, "must be positive (some coefficients grow like ln xi)"},
        {1, true, "above 1, which is below threshold"}},
       "4 m^2 / q^2 = 1 - v^2", "", "", {"sqrt_s", one_energy}},
      {Input::sqrt_s, "sqrt_s", Topic::energy, calculations | audit, gev, positive,
       "The c.m. energy", "", "ecm ecms sqrt(s) sqrt(q2) root_s rs energy"},
      {Input::cos_theta, "cos_theta", Topic::angle, calculations, none, cosine,
       "The quark's angle to the electron", "integrated", "costh cos(theta) cth ctheta cost cos",
       {"cos_min cos_max", "give an angle or an interval"}},
      {Input::cos_min, "cos_min", Topic::interval, calculations, none, cosine,
       "Integrate from this cosine", "-1",
       "cos_lo cos_low costh_min costh_lo costh_low cos_theta_min cos_theta_lo cos_theta_low"},
      {Input::cos_max, "cos_max", Topic::interval, calculations, none, cosine,
       "Integrate to this cosine", "1",
       "cos_hi cos_high costh_max costh_hi costh_high cos_theta_max cos_theta_hi cos_theta_high"},
      {Input::mass, "mass", Topic::fermion, models | audit, gev, not_negative,
       "The fermion's pole mass", "top: 174.6", "m mt mtop top_mass mass#6"},
      {Input::pol_e, "pol_e", Topic::beams, processes, fraction, polarisation,
       "The electron's polarisation, as -0.8 or -80%", "0",
       "pe pe- pem pol_e- pol_em pol_electron polbeam1"},
      {Input::pol_p, "pol_p", Topic::beams, processes, fraction, polarisation,
       "The positron's polarisation", "0", "pp pe+ pep pol_e+ pol_ep pol_positron polbeam2"},
      {Input::alpha_s, "alpha_s", Topic::strong, models, none, coupling,
       "A fixed strong coupling", "run from its value at mZ", "as als aqcd",
       {"alpha_s_mz scale loops flavours", "a fixed coupling does not run"}},
      {Input::alpha_s_mz, "alpha_s_mz", Topic::strong, models, none, coupling,
       "alpha_s at the Z mass", defaults::alpha_s_mz, "asmz alpha_s(mz) as(mz) sminputs#3"},
      {Input::scale, "scale", Topic::strong, models, gev, positive,
       "Run alpha_s to this scale", "the c.m. energy", ""},
      {Input::alpha, "alpha", Topic::electroweak, models, none,
       InputRange::open(0, 1, "must lie between 0 and 1; its inverse is alpha_inverse"),
       "The fine-structure constant", "from G_F", "alpha_em alpha_qed aew"},
      {Input::gf, "gf", Topic::electroweak, models, per_gev_squared, positive,
       "The Fermi constant", defaults::gf, "gmu gfermi sminputs#2"},
      {Input::mz, "mz", Topic::z_boson, models, gev, positive,
       "The Z mass", defaults::mz, "mass#23"},
      {Input::gamma_z, "gamma_z", Topic::z_boson, models, gev, not_negative,
       "The Z width", defaults::gamma_z, "wz gz width_z decay#23 width#23"},
      {Input::sin2w, "sin2w", Topic::electroweak, models, none,
       InputRange::open(0, 1, "must be above 0 and below 1"),
       "sin^2 of the weak mixing angle", defaults::sin2w, "sw2 s2w sin2thw sin2thetaw"},
      {Input::mw, "mw", Topic::electroweak, models, gev, positive,
       "The W mass, from which sin2w follows", "", "mass#24"},
      {Input::alpha_inverse, "alpha_inverse", Topic::electroweak, models, none,
       {{1, false, "must be above 1"}},
       "1 / alpha, in place of alpha", "", "aewm1 1/alpha alpha_inv"},
      {Input::mu, "mu", Topic::point, taken_by::momenta, gev, positive,
       "The renormalisation scale of a point", "the c.m. energy", "mu_r mu_ren"},
      {Input::min_gluon_energy, "min_gluon_energy", Topic::gluon_cut, calculations, gev,
       {{0, false, "must be positive, as soft gluons have an infinite rate; leave it out to keep "
                   "all events"}},
       "Only events with a gluon above this c.m. energy", "", "eg_min egmin"},
      {Input::max_gluon_energy, "max_gluon_energy", Topic::gluon_cut, calculations, gev, positive,
       "Only events with no gluon above this c.m. energy", "", "eg_max egmax"},
      {Input::delta_gl, "delta_gl", Topic::z_coupling, models, none, any,
       "Added to the Z coupling of the left-handed fermion", "0", "dgl"},
      {Input::delta_gr, "delta_gr", Topic::z_coupling, models, none, any,
       "Added to the Z coupling of the right-handed fermion", "0", "dgr"},
      {Input::contact_ll, "contact_ll", Topic::contact, models, per_tev_squared, any,
       "The contact term of a left-handed electron and a left-handed fermion", "0", ""},
      {Input::contact_lr, "contact_lr", Topic::contact, models, per_tev_squared, any,
       "The contact term of a left-handed electron and a right-handed fermion", "0", ""},
      {Input::contact_rl, "contact_rl", Topic::contact, models, per_tev_squared, any,
       "The contact term of a right-handed electron and a left-handed fermion", "0", ""},
      {Input::contact_rr, "contact_rr", Topic::contact, models, per_tev_squared, any,
       "The contact term of a right-handed electron and a right-handed fermion", "0", ""},
      // It stands for all the components.
      {Input::p1_E, "p1_E", Topic::momentum, taken_by::none, gev, any,
       "Momenta, with `p1_x`, `p1_y`, `p1_z` and so on up to `p5_z`", "", ""},
  });
  // clang-format on
}();

static_assert(
    [] {
      for (std::size_t i = 0; i < input_rows.size(); ++i) {
        if (input_rows[i].input != static_cast<Input>(i)) return false;
      }
      return input_rows.back().topic == Topic::momentum;
    }(),
    "each Input needs a row, in the same order, with the momenta last");

inline constexpr auto momentum_names = std::to_array<std::string_view>(
    {"p1_E", "p1_x", "p1_y", "p1_z", "p2_E", "p2_x", "p2_y", "p2_z", "p3_E", "p3_x",
     "p3_y", "p3_z", "p4_E", "p4_x", "p4_y", "p4_z", "p5_E", "p5_x", "p5_y", "p5_z"});

constexpr const InputRow& row_of(Input input) {
  const auto index = static_cast<std::size_t>(input);
  return index < input_rows.size() ? input_rows[index] : input_rows.back();
}

constexpr Topic topic_of(Input input) { return row_of(input).topic; }

/// The energy in any of its forms, or the angle: what tables usually run over.
constexpr bool is_energy_or_angle(Input input) {
  return topic_of(input) == Topic::energy || topic_of(input) == Topic::angle;
}

/// Whether momenta leave it open.
constexpr bool is_beside_momenta(Input input) {
  return !is_energy_or_angle(input) && topic_of(input) != Topic::interval &&
         topic_of(input) != Topic::momentum;
}

}  // namespace detail

inline constexpr auto input_names = [] {
  std::array<std::string_view, detail::input_rows.size() - 1 + detail::momentum_names.size()> names;
  std::ranges::transform(detail::input_rows, names.begin(), &detail::InputRow::name);
  std::ranges::copy_backward(detail::momentum_names, names.end());
  return names;
}();

/// Component 0 is the energy; particles count from 0.
constexpr Input momentum_input(std::size_t particle, std::size_t component) {
  return static_cast<Input>(static_cast<std::size_t>(Input::p1_E) + 4 * particle + component);
}

constexpr bool is_momentum(Input input) {
  return detail::topic_of(input) == detail::Topic::momentum;
}

inline constexpr std::array contact_inputs = {Input::contact_ll, Input::contact_lr,
                                              Input::contact_rl, Input::contact_rr};

constexpr std::string_view name_of(Input input) {
  return input_names.at(static_cast<std::size_t>(input));
}

/// The input of that name, with '-' or '_' between its words.
std::optional<Input> input_named(std::string_view name);

}  // namespace ttspin
