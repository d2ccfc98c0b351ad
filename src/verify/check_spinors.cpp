// The two-body terms and the couplings, against spinors.
#include "verify/checks.hpp"

namespace ttspin::detail {
namespace {

/// One line for each entry rho^{ab}, which shows its worst coefficient.
void compare_entries(Ledger& ledger, std::string_view section, const Coefficients<mp50>& claimed,
                     const HadronTensor<mp50>& tensor) {
  const Decomposition<mp50> spinors = decompose(tensor);
  SpinMatrix<mp50> worst{};
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const mp50& independent = spinors.coefficients[i];
    const mp50 error =
        abs(claimed[i] - independent) / (claimed[i] == 0 ? mp50(1) : mp50(abs(claimed[i])));
    mp50& entry = worst[coefficient_roles[i].entry];
    entry = larger(entry, error);
  }
  for (std::size_t entry = 0; entry < spin_entry_count; ++entry) {
    const std::string name = {'r', 'h', 'o', '^', axis_letters[entry / 4], axis_letters[entry % 4]};
    ledger.compare(section, name, 0, worst[entry], true);
  }
  ledger.compare(section, "all others vanish", 0, spinors.largest_omitted, true);
}

/// The photon, the Z and the contact term for each pair of chiralities (docs/couplings.md).
Couplings<mp50> from_lagrangian(const Setup<mp50>& s) {
  const mp50 q_squared = square(s.sqrt_s);
  const Complex<mp50> pole{q_squared - square(s.mz), s.mz * s.gamma_z};
  const Complex<mp50> z = mp50(q_squared / (s.sin2w * (1 - s.sin2w) * norm(pole))) * conj(pole);
  const mp50 charge = mp50(2) / 3;
  const mp50 contact_unit = q_squared / 1'000'000 / (4 * pi<mp50>() * fine_structure_constant(s));
  const auto of_helicity = [&](int h, const mp50& to_left,
                               const mp50& to_right) -> HelicityCoupling<mp50> {
    const mp50 of_electron = h < 0 ? mp50(s.sin2w - mp50(1) / 2) : s.sin2w;
    const auto vertex = [&](const mp50& of_top, const mp50& contact) {
      return mp50(of_electron * of_top) * z +
             Complex<mp50>{contact * contact_unit - charge, mp50(0)};
    };
    const Complex<mp50> left = vertex(mp50(1) / 2 - charge * s.sin2w + s.delta_gl, to_left);
    const Complex<mp50> right = vertex(s.delta_gr - charge * s.sin2w, to_right);
    const mp50 half = mp50(1) / 2;
    return {h, (1 + h * s.pol_e) * (1 - h * s.pol_p) / 2, half * (right + left),
            half * (right - left)};
  };
  return Couplings<mp50>(
      {of_helicity(-1, s.contact_ll, s.contact_lr), of_helicity(1, s.contact_rl, s.contact_rr)});
}

}  // namespace

void check_two_body_terms(Ledger& ledger, const Kinematics<mp50>& k, bool printed) {
  HadronTensor<mp50> born;
  add_two_body<mp50>(born, k, 1, {}, {});
  compare_entries(ledger, "Born terms against spinors", born_coefficients(k), born);

  // Any Im A must drop out.
  const FormFactors<mp50> f = loop_form_factors(k);
  HadronTensor<mp50> loop;
  add_two_body<mp50>(loop, k, 0, {f.re_a, 1}, {f.re_b, f.im_b});
  compare_entries(ledger, "Loop terms against spinors",
                  printed ? printed_loop_coefficients(k, f) : loop_coefficients(k, f), loop);
}

void check_born_identities(Ledger& ledger, const Kinematics<mp50>& k) {
  constexpr std::string_view section = "Born identities, and the forms of Parke and Shadmi";
  const mp50 cosine = mp50(3) / 10;
  Setup<mp50> setup{.sqrt_s = 2 * pole_mass<mp50>(Fermion::top) / k.sqrt_xi(), .order = Order::lo};
  ledger.compare(section, "Tr O = 1", trace(Production<mp50>(setup, k).at(cosine).spins), 1);

  // Sec. 5 has a left-handed electron, a right-handed positron, and no Z width.
  setup.pol_e = -1;
  setup.pol_p = 1;
  setup.gamma_z = 0;
  const ChiralCouplings<mp50> f = chiral_couplings(setup);
  const auto [a, t, l] = parke_shadmi_amplitudes(f, k, cosine);
  const mp50 mixed = 2 * f.f_ll * f.f_lr * k.v_squared() * (1 - square(cosine));
  const SpinMatrix<mp50> rho = two_body_matrix(k, electroweak_couplings(setup), cosine);
  ledger.compare(section, "rho", t * t + l * l + mixed, rho["00"]);
  ledger.compare(section, "rho^t", t * a, rho["t0"]);
  ledger.compare(section, "rho^l", -l * a, rho["l0"]);
  ledger.compare(section, "rho^tt", t * t + mixed, rho["tt"]);
  ledger.compare(section, "rho^tl", -l * t, rho["tl"]);
  ledger.compare(section, "rho^nn", -mixed, rho["nn"]);
  ledger.compare(section, "rho^ll", l * l + mixed, rho["ll"]);
  ledger.compare(section, "A_LR^2", t * t + l * l + 2 * mixed, a * a);

  const SpinMatrix<mp50> o = normalised<mp50>(rho, nullptr);
  const UpDownRates<mp50> rates = up_down_rates(o);
  ledger.compare(section, "helicity up-up", t * t / 4, rates.uu * rho["00"]);
  ledger.compare(section, "helicity up-down", square(mp50(a - l)) / 4, rates.ud * rho["00"]);
  ledger.compare(section, "helicity down-up", square(mp50(a + l)) / 4, rates.du * rho["00"]);
  const SpinMatrix<mp50> turned = rotated(o, named_axes<mp50>(Basis::off_diagonal, {}, o));
  ledger.compare(section, "off-diagonal up-up = 0", 0, up_down_rates(turned).uu, true);
}

// Couplings beyond the Standard Model, against spinors whose vertices come from the Lagrangian.
void check_new_couplings(Ledger& ledger, const Coefficients<mp50>& closed,
                         const Kinematics<mp50>& k,
                         const IntegratedCoefficients<mp50>& integrated) {
  const auto tenths = [](int n) { return mp50(n) / 10; };
  const Setup<mp50> setup{.sqrt_s = 2 * pole_mass<mp50>(Fermion::top) / k.sqrt_xi(),
                          .pol_e = tenths(-3),
                          .pol_p = tenths(2),
                          .alpha_s = tenths(1),
                          .delta_gl = tenths(1),
                          .delta_gr = tenths(-2),
                          .contact_ll = tenths(3),
                          .contact_lr = tenths(-4),
                          .contact_rl = tenths(5),
                          .contact_rr = tenths(7)};
  const Production<mp50> production(setup, k, &closed);
  const mp50 cosine = tenths(3);
  const Couplings<mp50> couplings = from_lagrangian(setup);
  const SpinMatrix<mp50> born = two_body_matrix(k, couplings, cosine);
  const SpinMatrix<mp50> first_order =
      contract(couplings, integrated.values)(Angles<mp50>::at(cosine).weights());
  const auto entry = [&](std::size_t i) -> mp50 {
    return k.v() * born[i] + production.strength() * first_order[i];
  };
  const SpinMatrix<mp50> ours = production.at(cosine).spins;
  mp50 worst = 0;
  for (std::size_t i = 1; i < spin_entry_count; ++i)
    worst = larger(worst, mp50(abs(ours[i] - entry(i) / entry(0))));
  constexpr std::string_view section =
      "Other Z couplings and contact terms against the spinor integration";
  ledger.compare(section, "all 15 observables", 0, worst, true);
  ledger.compare(section, "K factor", production.k_factor(Angles<mp50>::at(cosine)),
                 entry(0) / (k.v() * born[0]));
}

}  // namespace ttspin::detail
