#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

/// By bisection, to the last bit.
double root_of(const std::function<double(double)>& f, double low, double high) {
  const bool starts_negative = f(low) < 0;
  REQUIRE(starts_negative != (f(high) < 0));
  for (int i = 0; i < 60; ++i)
    ((f((low + high) / 2) < 0) == starts_negative ? low : high) = (low + high) / 2;
  return low;
}

template <Real T>
double worst_epsilons(const SpinMatrix<T>& computed, const SpinMatrix<Ball>& exact) {
  double worst = 0;
  for (std::size_t e = 0; e < spin_entry_count; ++e)
    worst = std::max(worst, epsilons(computed[e], exact[e], larger(abs(exact[e]), 1)));
  return worst;
}

}  // namespace

TEMPLATE_TEST_CASE("where a chiral coupling vanishes, the observables keep their promise", "",
                   double, long double, quad, mp50) {
  using T = TestType;
  Setup<double> setup{.fermion = Fermion::muon, .pol_e = -1, .gamma_z = 0};
  const double zero = root_of(
      [&](double energy) {
        setup.sqrt_s = energy;
        return chiral_couplings(setup).f_ll;
      },
      50, 90);
  const WorkingPrecision scope(900);
  Random random(35);
  for (int i = 0; i < 60; ++i) {
    setup.sqrt_s = zero * (1 + random.log_uniform(1e-12, 0.1));
    setup.order = i % 3 == 0 ? Order::lo : Order::nlo;
    setup.expanded = i % 3 == 1;
    const T cosine(1 - random.log_uniform(1e-12, 1));
    const auto angles = i % 4 == 0 ? Angles<T>::between(cosine, T(1)) : Angles<T>::at(cosine);
    const Production<T> production(setup.as<T>());
    const Production<Ball> exact(setup.as<Ball>());
    const Angles<Ball> exact_angles = angles.template as<Ball>();
    INFO("point " << i);
    const Ball rate = exact.observables(exact_angles).cross_section;
    CHECK(epsilons(production.observables(angles).cross_section, rate, rate) <= 32);
    CHECK(epsilons(production.k_factor(angles), exact.k_factor(exact_angles),
                   exact.k_factor(exact_angles)) <= 32);
    for (const Basis basis : {Basis::tnl, angles.is_point() ? Basis::beamline : Basis::krn})
      CHECK(worst_epsilons(observables_in(basis, production, angles).spins,
                           observables_in(basis, exact, exact_angles).spins) <= 32);
    if constexpr (std::same_as<T, double>) {
      std::array<Observables<double>, 2> batch;
      observables_at_angles(production, std::array{0.0, cosine}, batch);
      CHECK(batch[1].spins == production.at(cosine).spins);
    }
  }
}

TEMPLATE_TEST_CASE("where the rate crosses zero, the errors are relative", "", double, quad) {
  using T = TestType;
  Setup<double> setup{.sqrt_s = 360, .pol_e = -1, .contact_lr = 3.1875};
  const double zero = root_of(
      [&](double term) {
        setup.contact_ll = term;
        return Production(setup).at(-1).cross_section;
      },
      -3.875, 0);
  const WorkingPrecision scope(900);
  Random random(36);
  for (int i = 0; i < 30; ++i) {
    setup.contact_ll = zero * (1 + (i % 2 == 0 ? 1 : -1) * random.log_uniform(1e-15, 1e-2));
    const auto [rate, spins] = Production(setup.as<T>()).at(T(-1));
    const auto [exact_rate, exact_spins] = Production(setup.as<Ball>()).at(Ball(-1));
    CHECK(epsilons(rate, exact_rate, exact_rate) <= 32);
    CHECK(worst_epsilons(spins, exact_spins) <= 32);
  }
}

TEMPLATE_TEST_CASE("a tiny polarisation keeps its direction", "", double, quad) {
  using T = TestType;
  // Along the beam the polarisation has one component, and some electron polarisation removes it.
  Setup<double> setup{.sqrt_s = 500};
  const double cancelling = root_of(
      [&](double pol_e) {
        setup.pol_e = pol_e;
        return Production(setup).at(1)["O_l0"];
      },
      -1, 1);
  const WorkingPrecision scope(600);
  for (const double distance : {1e-1, 1e-3, 1e-6, 1e-9, 1e-12}) {
    setup.pol_e = cancelling + distance;
    const Production<T> production(setup.as<T>());
    const Production<Ball> exact(setup.as<Ball>());
    const auto angle = Angles<T>::at(T(1 - distance));
    const auto exact_angle = angle.template as<Ball>();
    INFO(distance);
    CHECK(epsilons(polarisation_angles(production, angle).theta,
                   polarisation_angles(exact, exact_angle).theta, 1) <= 32);
    CHECK(worst_epsilons(observables_in(Basis::off_diagonal, production, angle).spins,
                         observables_in(Basis::off_diagonal, exact, exact_angle).spins) <= 32);
  }
}

}  // namespace ttspin::test
