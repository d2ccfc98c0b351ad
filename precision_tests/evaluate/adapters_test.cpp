#include "support/rounding.hpp"
#include "ttspin/adapters/autodiff.hpp"
#include "ttspin/adapters/qd.hpp"
#ifdef __SIZEOF_FLOAT128__
#include "ttspin/adapters/float128.hpp"
#define ADAPTED_TYPES dd_real, qd_real, __float128
#else
#define ADAPTED_TYPES dd_real, qd_real
#endif

namespace ttspin::test {

TEMPLATE_TEST_CASE("an adapted scalar gives what balls prove", "", ADAPTED_TYPES) {
  using T = TestType;
  const WorkingPrecision scope(1500);
  for (const char* energy : {"349.21", "500", "1e6"}) {
    const Setup<T> setup{.sqrt_s = from_decimal<T>(energy), .pol_e = from_decimal<T>("-0.8")};
    const auto k = Kinematics<T>::from_energy(setup.sqrt_s, pole_mass<T>(Fermion::top));
    CHECK(misrounded(nlo_coefficients(k), proven_members(k, detail::Family::nlo, 800)) == 0);
    for (const auto& angles : {Angles<T>::at(T(1) / 3), Angles<T>::between(T(-1), T(1) / 4)}) {
      const Observables<T> computed = Production<T>(setup).observables(angles);
      const auto exact =
          Production<Ball>(setup.template as<Ball>()).observables(angles.template as<Ball>());
      CHECK(epsilons(computed.cross_section, exact.cross_section, exact.cross_section) <= 32);
      for (std::size_t e = 0; e < spin_entry_count; ++e)
        CHECK(epsilons(computed.spins[e], exact.spins[e], 1) <= 32);
    }
  }
  const auto k = Kinematics<T>::from_velocity(T(3) / 4);
  CHECK(relative(closed_coefficients(k)["00_11U"], nlo_coefficients(k)["00_11U"]) < 1e-28);
  CHECK(from_decimal<T>(to_text(T(3) / 4)) == T(3) / 4);
  CHECK(contains(refusal([] { Kinematics<T>::from_velocity(T(2)); }), "v = 2"));

  std::vector<FourVector<T>> momenta;
  std::vector<FourVector<double>> plain = PointSample()[7];
  for (const auto& [e, x, y, z] : plain) momenta.push_back({T(e), T(x), T(y), T(z)});
  CHECK(relative(convert<double>(MatrixElement<T>().real(momenta).value()),
                 MatrixElement<double>().real(plain).value()) < 1e-13);
}

TEST_CASE("autodiff gives the derivatives that differences of proven values give") {
  using boost::math::differentiation::make_fvar;
  using Jet = boost::math::differentiation::autodiff_fvar<double, 2>;
  const WorkingPrecision scope(1200);
  const Ball step = ldexp(Ball(1), -100);
  const auto check = [&](const Jet& computed, const auto& exact, double at, double tolerance) {
    const std::array<Ball, 3> f = {exact(to_ball(at) - step), exact(to_ball(at)),
                                   exact(to_ball(at) + step)};
    const std::array<Ball, 3> derivatives = {f[1], (f[2] - f[0]) / (2 * step),
                                             (f[2] - 2 * f[1] + f[0]) / square(step)};
    for (std::size_t order = 0; order < derivatives.size(); ++order)
      CHECK(relative(computed.derivative(order), from_ball<double>(derivatives[order])) <
            tolerance);
  };
  for (const double energy : {350.0, 500.0, 3000.0}) {
    for (const bool expanded : {false, true}) {
      const Setup<double> plain{.sqrt_s = energy, .pol_e = -0.75, .expanded = expanded};
      const Production<Jet> pairs({.sqrt_s = Jet(energy),
                                   .mass = make_fvar<double, 2>(174.5),
                                   .pol_e = Jet(-0.75),
                                   .expanded = expanded});
      const auto exact = [&](const Ball& mass) {
        Setup<Ball> setup = plain.as<Ball>();
        setup.mass = mass;
        return Production<Ball>(setup);
      };
      INFO(energy);
      check(
          pairs.at(Jet(0.25))["O_tl"],
          [&](const Ball& m) { return exact(m).at(Ball(1) / 4)["O_tl"]; }, 174.5, 1e-11);
      check(
          pairs.integrated().cross_section,
          [&](const Ball& m) { return exact(m).integrated().cross_section; }, 174.5, 1e-11);
    }
  }
  const auto exact = [](const Ball& v) {
    return closed_coefficients(Kinematics<Ball>::from_velocity(v))["tt_11U"];
  };
  const auto at = [](double v) { return Kinematics<Jet>::from_velocity(make_fvar<double, 2>(v)); };
  check(closed_coefficients(at(0.8))["tt_11U"], exact, 0.8, 1e-10);
  for (const double v : {1e-4, 0.8}) check(nlo_coefficients(at(v))["tt_11U"], exact, v, 1e-14);
}

}  // namespace ttspin::test
