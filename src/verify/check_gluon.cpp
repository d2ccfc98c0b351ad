// Gluon cuts and helicities. They are integrated in quad or double, which limits the digits.
#include "verify/checks.hpp"

namespace ttspin::detail {

constexpr std::string_view gluon_section = "Gluon cuts and helicities";
constexpr int digits_of_quad = 28;

void check_gluon_windows(Ledger& ledger) {
  const WorkingPrecision scope(4L * limb_bits);
  const auto k = Kinematics<Ball>::from_velocity(Ball(3) / 8);
  const auto within = [&](const Ball& low, const Ball& high) {
    return gluon_integrals(k, low, high, precision_bits<quad>)->first_order;
  };
  const Ball cut = ldexp(Ball(1), -4);
  const auto below = within(0, cut);
  const auto above = within(cut, 1);
  const auto whole = nlo_coefficients(k.as<mp50>());
  for (const std::string name : {"00_11U", "tl_44A", "ll_12L"})
    ledger.compare_to(digits_of_quad, gluon_section, "below + above, " + name,
                      from_ball<mp50>(below[name] + above[name]), whole[name]);

  const Ball soft = ldexp(Ball(1), -120);
  const Ball rapidity = log((1 + k.v()) / (1 - k.v()));
  const Ball eikonal = 4 * ((1 + k.v_squared()) * rapidity - 2 * k.v()) * log(Ball(2));
  ledger.compare_to(digits_of_quad, gluon_section, "a soft window",
                    from_ball<mp50>(within(soft, 2 * soft)["00_11U"]),
                    from_ball<mp50>(eikonal * born_coefficients(k)["00_11U"]));
}

/// However light it is, each quark flips its helicity with the probability alpha_s CF / 4 pi.
void check_flip_limit(Ledger& ledger) {
  const ResolvedProduction<double> light(
      {.sqrt_s = 2000, .mass = 0.1, .expanded = true, .alpha_s = 0.1});
  const auto fractions = light.helicities(Angles<double>::all()).fractions;
  // The mass leaves a remainder of the order sqrt(xi).
  ledger.compare_to(3, gluon_section, "helicity flips at m -> 0", mp50(fractions[0] + fractions[3]),
                    mp50(2 * light.production().strength()));
}

/// Against a calculation with Dirac traces, known to 13 decimals.
void check_gluon_traces(Ledger& ledger) {
  const Setup<double> setup{.sqrt_s = 1000, .pol_e = -0.8, .pol_p = 0.3, .alpha_s = 0.1};
  const auto angle = Angles<double>::at(0.3);
  const auto compare = [&](const std::string& name, double ours, double traces) {
    ledger.compare_to(11, gluon_section, "traces: " + name, mp50(ours), mp50(traces));
  };
  const auto fractions = ResolvedProduction(setup).helicities(angle).fractions;
  compare("++", fractions[0], 0.0290867110754);
  compare("+-", fractions[1], 0.0660452061031);
  compare("--", fractions[3], 0.0289001727962);
  compare("O_tl below", ResolvedProduction(setup, {.max_energy = 50}).production().at(0.3)["O_tl"],
          -0.2446642067525);
  compare("O_ll above", ResolvedProduction(setup, {.min_energy = 50}).production().at(0.3)["O_ll"],
          0.7454060100030);
}

}  // namespace ttspin::detail
