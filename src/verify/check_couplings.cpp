// Couplings beyond the Standard Model, against spinors whose vertices come from the Lagrangian.
#include "verify/checks.hpp"

namespace ttspin::detail {
namespace {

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
