#include <boost/math/quadrature/gauss.hpp>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;
using Gauss = boost::math::quadrature::gauss<double, 7>;

/// Exact for the trigonometric polynomials that occur here.
double over_azimuth(const std::function<double(double)>& f) {
  double sum = 0;
  for (int i = 0; i < 5; ++i) sum += f(two_pi * i / 5) * two_pi / 5;
  return sum;
}

}  // namespace

TEST_CASE("the reduced decay distributions are integrals of the full one") {
  const SpinMatrix<double> o =
      Production(Setup<double>{.sqrt_s = 700, .pol_e = -0.6}).at(0.2).spins;
  const DecayDistribution decay(o, 0.9, -0.4);
  const auto both_azimuths = [&](double cos_1, double cos_2) {
    return over_azimuth([&](double chi_1) {
      return over_azimuth([&](double chi_2) {
        return decay.four_angle({cos_1, chi_1}, {cos_2, chi_2});
      });
    });
  };
  CHECK(relative(decay.double_angle(0.3, -0.8), both_azimuths(0.3, -0.8)) < 1e-14);
  CHECK(relative(decay.b2(), -0.4 * o["0l"]) < 1e-15);

  const double phi = 1.1;
  const auto on_cone = [&](double cos_1, double chi_1) {
    const Axes<double> e = euler_axes(chi_1, std::acos(cos_1), 0.0);
    return over_azimuth([&](double psi) {
      std::array<double, 3> q{};
      for (std::size_t i = 0; i < 3; ++i)
        q[i] = std::sin(phi) * (std::cos(psi) * e[0][i] + std::sin(psi) * e[1][i]) +
               std::cos(phi) * e[2][i];
      return decay.four_angle({cos_1, chi_1}, {q[2], std::atan2(q[1], q[0])});
    });
  };
  const double opening = Gauss::integrate([&](double cos_1) {
    return over_azimuth([&](double chi_1) { return on_cone(cos_1, chi_1); });
  });
  CHECK(relative(decay.opening_angle(std::cos(phi)), opening) < 1e-13);
}

TEST_CASE("named bases have their defining properties") {
  const auto angle = Angles<double>::at(0.6);
  const Production nlo(Setup<double>{.sqrt_s = 800, .pol_e = -0.7});
  const SpinMatrix<double> o = nlo.observables(angle).spins;
  const SpinMatrix<double> krn = observables_in(Basis::krn, nlo, angle).spins;
  CHECK(krn(1, 2) == -o["lt"]);
  CHECK(krn(0, 3) == o["0n"]);
  const SpinMatrix<double> kpn = observables_in(Basis::kpn, nlo, angle).spins;
  CHECK(distance(kpn(2, 1), 0.6 * o["ll"] - 0.8 * o["tl"]) < 1e-15);
  const SpinMatrix<double> along = rotated(o, basis_axes(Basis::off_diagonal, nlo, 0.6));
  CHECK(std::hypot(along(1, 0), along(2, 0)) < 1e-15);
  CHECK(distance(along(3, 0), std::hypot(o["t0"], o["n0"], o["l0"])) < 1e-15);
  CHECK(distance(trace(along), trace(o)) < 1e-15);
  const auto [theta, cos_theta, chi] = polarisation_angles(o);
  CHECK(distance(along(3, 0) * std::cos(chi) * std::sin(theta), o["t0"]) < 1e-15);
  CHECK(distance(std::cos(theta), cos_theta) < 1e-15);
}

TEST_CASE("the rates in any basis are those of Parke and Shadmi") {
  // Secs. 5.1 and 5.2 for LR beams, with the axis at an angle xi from the antiquark's direction.
  const Setup<double> setup{
      .sqrt_s = 400, .pol_e = -1, .pol_p = 1, .order = Order::lo, .gamma_z = 0};
  const Production born(setup);
  const auto [f_ll, f_lr] = chiral_couplings(setup);
  const double v = born.kinematics().v();
  const double c = 0.28;
  const double cos_xi = (c + v) / (1 + v * c);
  const double sin_xi = std::sqrt(1 - cos_xi * cos_xi);
  const auto [a, t, l] = parke_shadmi_amplitudes<double>({f_ll, f_lr}, born.kinematics(), c);
  const double like = square(t * cos_xi - l * sin_xi);
  const double up_down = square(a + l * cos_xi + t * sin_xi);
  const double down_up = square(a - l * cos_xi - t * sin_xi);
  const auto rates =
      up_down_rates(observables_in(Basis::beamline, born, Angles<double>::at(c)).spins);
  const double total = 2 * like + up_down + down_up;
  CHECK(distance(rates.uu, like / total) < 1e-15);
  CHECK(distance(rates.ud, up_down / total) < 1e-15);
  CHECK(distance(rates.du, down_up / total) < 1e-15);
  CHECK(
      distance(
          up_down_rates(observables_in(Basis::off_diagonal, born, Angles<double>::at(c)).spins).uu,
          0) < 1e-15);
  // With their signs, from the left- and right-handed couplings T3 - Q sin^2.
  const double sin2w = 0.23126;
  const double z = (sin2w - 0.5) / (sin2w * (1 - sin2w) * (1 - square(91.1876 / 400)));
  CHECK(distance(f_ll, -2.0 / 3 + z * (0.5 - 2 * sin2w / 3)) < 1e-15);
  CHECK(distance(f_lr, -2.0 / 3 - z * 2 * sin2w / 3) < 1e-15);
  CHECK(distance(effective_polarisation(Setup<double>{.sqrt_s = 500, .pol_e = -0.8, .pol_p = 0.8}),
                 -0.976) < 5e-4);
}

TEST_CASE("an average rotates first and integrates after") {
  const Setup<double> setup{.sqrt_s = 600, .pol_e = -0.8};
  const Production production(setup);
  for (const Basis basis : {Basis::kpn, Basis::beamline, Basis::off_diagonal}) {
    const auto average = observables_in(basis, production, Angles<double>::between(-0.5, 1));
    for (std::size_t e = 1; e < spin_entry_count; ++e) {
      const double integral = boost::math::quadrature::gauss<double, 30>::integrate(
          [&](double theta) {
            const auto at = observables_in(basis, production, Angles<double>::at(std::cos(theta)));
            return std::sin(theta) * at.cross_section * at.spins[e];
          },
          0.0, std::acos(-0.5));
      CHECK(distance(average.spins[e], integral / average.cross_section) < 1e-13);
    }
  }
}

TEST_CASE("the quadratures of double and of balls agree, at high energy too") {
  for (const double energy : {350.0, 1e5, 1e12}) {
    for (const Basis basis : {Basis::beamline, Basis::off_diagonal}) {
      const Setup<double> setup{.sqrt_s = energy, .pol_e = 0.5, .expanded = energy < 400};
      const auto fast = observables_in(basis, Production(setup), Angles<double>::all());
      const auto rigorous =
          observables_in(basis, Production(setup.as<long double>()), Angles<long double>::all());
      for (std::size_t e = 0; e < spin_entry_count; ++e) {
        CHECK(distance<long double>(fast.spins[e], rigorous.spins[e]) <= 32 * epsilon<double>());
      }
    }
  }
}

}  // namespace ttspin::test
