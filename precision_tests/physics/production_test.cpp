#include <boost/math/quadrature/gauss.hpp>
#include <future>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

Setup<double> random_setup(Random& random) {
  Setup<double> setup;
  setup.fermion = static_cast<Fermion>(random.below(fermions.size()));
  setup.sqrt_s = 2 * setup.mass_of(setup.fermion) * std::sqrt(1 + random.log_uniform(1e-12, 1e12));
  if (setup.fermion != Fermion::top && random.below(4) == 0) setup.sqrt_s = random.uniform(88, 94);
  setup.pol_e = random.uniform(-1, 1);
  setup.pol_p = random.uniform(-1, 1);
  setup.expanded = random.below(2) == 0;
  return setup;
}

}  // namespace

TEST_CASE("the cross section agrees with WHIZARD and OpenLoops") {
  const Setup<double> setup{.sqrt_s = 500,
                            .mass = 175,
                            .alpha_s_mz = 0.1178,
                            .loops = 1,
                            .flavours = 5,
                            .scale = 350,
                            .gf = 1.16637e-5,
                            .sin2w = 0.223071223481142};
  CHECK(distance(strong_coupling(setup), 0.09871537) < 5e-9);
  CHECK(distance(Production(setup).integrated().cross_section, 617.732) < 0.020);
  CHECK(distance(1 / fine_structure_constant(Setup<double>()), 128.838) < 5e-4);
}

TEST_CASE("the whole matrix agrees with MadGraph's own calculation") {
  for (const auto& row : data_rows("madgraph_inclusive.csv")) {
    const auto cell = [&](std::size_t i) { return from_decimal<double>(row.at(i)); };
    const Setup<double> setup{.sqrt_s = cell(0),
                              .mass = cell(1),
                              .pol_e = cell(2),
                              .pol_p = cell(3),
                              .alpha_s = 0.118,
                              .alpha = 1.0 / 128};
    const Observables<double> ours = Production(setup).at(cell(4));
    // The file vouches for nine digits.
    CHECK(relative(ours.cross_section, cell(5)) < 1e-9);
    for (std::size_t e = 1; e < spin_entry_count; ++e)
      CHECK(distance(ours.spins[e], cell(5 + e)) < 1e-9);
  }
}

TEST_CASE("muon pairs far below the Z have the point cross section and its QED correction") {
  // 4 pi alpha^2 / 3 s = 86.85 nb GeV^2 / s, times 1 + 3 alpha / 4 pi.
  const double alpha = 1 / 137.035999;
  const Production pairs(Setup<double>{
      .sqrt_s = 10, .fermion = Fermion::muon, .mass = 1e-4, .alpha = alpha, .mz = 1e6});
  CHECK(relative(pairs.k_factor(Angles<double>::all()), 1 + 3 * alpha / (4 * std::numbers::pi)) <
        1e-9);
  CHECK(relative(pairs.integrated().cross_section / pairs.k_factor(Angles<double>::all()),
                 86.8545e6 / 100) < 1e-5);
}

TEST_CASE("the running coupling solves the renormalisation group equation") {
  // Runge-Kutta steps on d a / d ln mu^2 = -beta0 a^2 - beta1 a^3, one range of flavours at a time.
  const auto evolve = [](double alpha_s, double from, double to, int flavours, int loops) {
    const auto slope = [&](double a) {
      return -a * a * (11 - 2.0 * flavours / 3 + (loops - 1) * (102 - 38.0 * flavours / 3) * a);
    };
    const double h = 2 * std::log(to / from) / 2000;
    double a = alpha_s / (4 * std::numbers::pi);
    for (int i = 0; i < 2000; ++i) {
      const double k1 = slope(a);
      const double k2 = slope(a + h * k1 / 2);
      const double k3 = slope(a + h * k2 / 2);
      a += h * (k1 + 2 * k2 + 2 * k3 + slope(a + h * k3)) / 6;
    }
    return 4 * std::numbers::pi * a;
  };
  for (const int loops : {1, 2}) {
    const auto ours = [&](double scale) {
      return strong_coupling(Setup<double>{.sqrt_s = scale, .loops = loops});
    };
    const double at_top = evolve(0.1185, 91.1876, 174.6, 5, loops);
    const double at_charm = evolve(evolve(0.1185, 91.1876, 4.78, 5, loops), 4.78, 1.67, 4, loops);
    CHECK(relative(ours(91.1876), 0.1185) < 1e-15);
    CHECK(relative(ours(3000), evolve(at_top, 174.6, 3000, 6, loops)) < 1e-12);
    CHECK(relative(ours(1.2), evolve(at_charm, 1.67, 1.2, 3, loops)) < 1e-11);
    CHECK(contains(refusal([&] { ours(0.1); }), "scale = 0.1"));
  }
}

TEMPLATE_TEST_CASE("observables are within 32 epsilon, unless the rate nearly vanishes", "", double,
                   quad, mp50) {
  Random random(5);
  const WorkingPrecision scope(600);
  for (int i = 0; i < 150; ++i) {
    const Setup<TestType> setup = random_setup(random).as<TestType>();
    const auto angles = i % 4 == 0 ? Angles<TestType>::all()
                                   : Angles<TestType>::at(TestType(random.uniform(-1, 1)));
    const Production<Ball> exact(setup.template as<Ball>());
    const Observables<Ball> expected = exact.observables(angles.template as<Ball>());
    const Observables<TestType> computed = Production(setup).observables(angles);
    INFO("sqrt_s = " << to_text(setup.sqrt_s) << ", " << properties(setup.fermion).name);
    CHECK(epsilons(computed.cross_section, expected.cross_section, expected.cross_section) <= 32);
    for (std::size_t e = 0; e < spin_entry_count; ++e)
      CHECK(epsilons(computed.spins[e], expected.spins[e], 1) <= 32);
  }
}

TEST_CASE("at threshold the results are the limits of those above it") {
  for (const bool expanded : {false, true}) {
    const Setup<mp50> setup{.sqrt_s = 350, .mass = 175, .pol_e = mp50(-0.5), .expanded = expanded};
    const auto limit = Production<double>(setup.as<double>()).at(0.25);
    const auto above =
        Production<mp50>(setup, Kinematics<mp50>::from_velocity(mp50(1e-25))).at(mp50(0.25));
    CHECK(limit.cross_section > 0);
    CHECK(relative(limit.cross_section, static_cast<double>(above.cross_section)) < 1e-14);
    for (std::size_t e = 0; e < spin_entry_count; ++e)
      CHECK(distance(limit.spins[e], static_cast<double>(above.spins[e])) < 1e-14);
    const WorkingPrecision scope(200);
    const auto enclosed = Production<Ball>(setup.as<Ball>()).at(Ball(1) / 4);
    CHECK(distance(enclosed["O_tl"], to_ball(above["O_tl"])) < 1e-22);
  }
  const Production born(Setup<double>{.sqrt_s = 350, .mass = 175, .order = Order::lo});
  CHECK(born.integrated().cross_section == 0);
  CHECK(distance(born.at(0.6)["O_ll"], 0.36) < 1e-15);
  CHECK(Production(Setup<double>{.sqrt_s = 350}).needs_resummation());
  CHECK(!Production(Setup<double>{.sqrt_s = 400}).needs_resummation());
}

TEST_CASE("the expanded ratio is the tangent of the ratio at alpha_s = 0") {
  const auto at = [](const mp50& alpha_s, bool expanded) {
    return Production(
        Setup<mp50>{.sqrt_s = 380, .pol_e = mp50(0.5), .expanded = expanded, .alpha_s = alpha_s});
  };
  const mp50 step(1e-22);
  const mp50 alpha_s(0.125);
  const auto tangent = [&](const auto& quantity) {
    return mp50(quantity(at(0, false)) +
                (quantity(at(step, false)) - quantity(at(0, false))) * alpha_s / step);
  };
  for (std::size_t e = 0; e < spin_entry_count; ++e) {
    const auto entry = [&](const Production<mp50>& p) { return p.at(mp50(0.25)).spins[e]; };
    CHECK(distance(entry(at(alpha_s, true)), tangent(entry)) < 1e-20);
  }
  const auto asymmetry = [](const Production<mp50>& p) { return forward_backward_asymmetry(p); };
  CHECK(distance(asymmetry(at(alpha_s, true)), tangent(asymmetry)) < 1e-20);
}

TEST_CASE("the expanded ratio uses each given coefficient, even where the paper's disagree") {
  // In the printed edition nn_12U is not tt_12U, and tt_44F is not nn_44F.
  const auto k = Kinematics<mp50>::from_energy(500, 175);
  const Coefficients<mp50> printed = printed_coefficients(k);
  const auto at = [&](bool expanded) {
    const Setup<mp50> setup{
        .sqrt_s = 500, .mass = 175, .expanded = expanded, .alpha_s = mp50(1e-15)};
    return Production<mp50>(setup, k, &printed).at(mp50(0.25)).spins;
  };
  // The two differ at second order in alpha_s.
  CHECK(largest_difference(at(true), at(false)) < 1e-28);
}

TEST_CASE("averages over an interval are the integrals of the values at each angle") {
  Random random(6);
  for (int i = 0; i < 20; ++i) {
    const Production production(
        Setup<double>{.sqrt_s = random.uniform(360, 3000), .pol_e = random.uniform(-1, 1)});
    const double low = i == 0 ? -1 : random.uniform(-1, 0);
    const double high = i < 2 ? 1 : random.uniform(0, 1);
    const auto integral = [&](double from, double to, std::size_t entry) {
      return boost::math::quadrature::gauss<double, 30>::integrate(
          [&](double theta) {
            const auto at = production.at(std::cos(theta));
            return std::sin(theta) * at.cross_section * at.spins[entry];
          },
          std::acos(to), std::acos(from));
    };
    const auto angles = Angles<double>::between(low, high);
    const auto average = production.observables(angles);
    const double total = integral(low, high, 0);
    CHECK(relative(average.cross_section, total) < 1e-13);
    for (std::size_t e = 1; e < spin_entry_count; ++e)
      CHECK(distance(average.spins[e], integral(low, high, e) / total) < 1e-13);
    CHECK(distance(forward_backward_asymmetry(production, angles),
                   (integral(0, high, 0) - integral(low, 0, 0)) / total) < 1e-13);
  }
}

TEST_CASE("narrow intervals and small differences keep their accuracy") {
  const WorkingPrecision scope(800);
  const Setup<double> setup{.sqrt_s = 500, .pol_e = -0.8};
  for (const auto& angles :
       {Angles<double>::between(1 - 1e-13, 1), Angles<double>::between(0.3, 0.3 + 1e-12)}) {
    const auto exact = Production<Ball>(setup.as<Ball>()).observables(angles.as<Ball>());
    CHECK(epsilons(Production(setup).observables(angles)["O_tl"], exact["O_tl"], exact["O_tl"]) <=
          32);
  }
  for (const double energy : {349.2000001, 349.3, 360.0, 1000.0, 1e7}) {
    for (const bool expanded : {false, true}) {
      const Setup<double> near{.sqrt_s = energy, .pol_e = -0.8, .expanded = expanded};
      const SpinMatrix<Ball> o = Production<Ball>(near.as<Ball>()).at(Ball(-1) / 2).spins;
      const auto small = small_differences(Production(near), Angles<double>::at(-0.5));
      for (const auto& [computed, exact] : {std::pair{small.one_minus_trace, 1 - trace(o)},
                                            {small.tl_antisymmetric, (o["tl"] - o["lt"]) / 2},
                                            {small.tn_antisymmetric, (o["tn"] - o["nt"]) / 2},
                                            {small.nl_antisymmetric, (o["nl"] - o["ln"]) / 2}}) {
        CHECK(epsilons(computed, exact, exact) <= 32);
      }
    }
  }
}

TEST_CASE("batches equal single points, on every target and from many threads") {
  Random random(7);
  std::vector<double> cosines = {-1, 1};
  while (cosines.size() < 43) cosines.push_back(random.uniform(-1, 1));
  on_every_simd_target([&] {
    const Production production(random_setup(random));
    const auto batch = [&] {
      std::vector<Observables<double>> results(cosines.size());
      observables_at_angles(production, cosines, results);
      return results;
    };
    std::array jobs = {std::async(std::launch::async, batch),
                       std::async(std::launch::async, batch)};
    for (auto& job : jobs) {
      const auto results = job.get();
      for (std::size_t i = 0; i < cosines.size(); ++i) {
        CHECK(results[i].cross_section == production.at(cosines[i]).cross_section);
        CHECK(largest_difference(results[i].spins, production.at(cosines[i]).spins) == 0);
      }
    }
  });

  const std::vector<double> energies = {400, 500};
  std::vector<Observables<double>> results(2);
  observables_at_energies(Setup<double>(), energies, Angles<double>::all(), results);
  CHECK(results[1].cross_section ==
        Production(Setup<double>{.sqrt_s = 500}).integrated().cross_section);
  const std::vector points = {Kinematics<double>::from_velocity(0.2),
                              Kinematics<double>::from_xi(0.2)};
  std::vector<Coefficients<double>> coefficients(2);
  nlo_coefficients<double>(points, coefficients);
  CHECK(coefficients[1][7] == nlo_coefficients(points[1])[7]);

  const Production production(Setup<double>{.sqrt_s = 500});
  CHECK(contains(refusal([&] { observables_at_angles(production, energies, results); }),
                 "cos_theta = 400"));
  CHECK(contains(refusal([&] { observables_at_angles(production, cosines, results); }),
                 "room for 2"));
}

TEST_CASE("bad physics is refused, with the value") {
  const auto refused = [](const Setup<double>& setup) {
    return refusal([&] { (void)Production(setup).integrated(); });
  };
  CHECK(contains(refused({.sqrt_s = 500, .pol_e = -80}), "pol_e = -80"));
  CHECK(contains(refused({.sqrt_s = 500, .pol_e = 1, .pol_p = 1}), "no rate"));
  CHECK(contains(refused({.sqrt_s = 91.1876, .fermion = Fermion::tau, .gamma_z = 0}), "Z pole"));
  CHECK(contains(refused({.sqrt_s = 500, .alpha_s = std::nan("")}), "alpha_s = nan"));
  CHECK(contains(refused({.sqrt_s = 500, .loops = 3}), "loops = 3"));
  CHECK(contains(refused({.sqrt_s = 1e-200, .mass = 1e-201, .alpha_s = 0.1}), "range"));
  CHECK(contains(refusal([] { Angles<double>::between(0.5, 0.5); }), "cos_min = 0.5"));
}

}  // namespace ttspin::test
