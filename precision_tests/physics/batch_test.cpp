#include <future>

#include "support/batches.hpp"

namespace ttspin::test {
namespace {

using Result = Observables<double>;

/// Every way to choose the coupling and the order comes up within 12 of them.
Setup<double> varied_setup(Random& random, std::size_t i) {
  Setup<double> setup{.fermion = static_cast<Fermion>(i % fermions.size()),
                      .pol_e = i % 3 == 0 ? 1 : random.uniform(-1, 1),
                      .pol_p = random.uniform(-1, 0.9),
                      .order = i % 6 == 4 ? Order::lo : Order::nlo,
                      .expanded = i % 3 == 2,
                      .loops = i == 6 ? 1 : 2};
  if (i == 5) setup.alpha_s = 0.1;
  if (i == 7) setup.flavours = 5;
  if (i == 11) setup.scale = 40;
  return setup;
}

double worst_epsilons(const Result& computed, const Observables<Ball>& exact) {
  double worst = epsilons(computed.cross_section, exact.cross_section, exact.cross_section);
  for (std::size_t e = 0; e < spin_entry_count; ++e)
    worst = std::max(worst,
                     epsilons(computed.spins[e], exact.spins[e], larger(abs(exact.spins[e]), 1)));
  return worst;
}

}  // namespace

TEST_CASE("batches of energies and angles have the bits of single calls, and keep the promise") {
  Random random(61);
  constexpr std::size_t count = 90;
  for (std::size_t variant = 0; variant < 12; ++variant) {
    INFO("setup " << variant);
    const Setup<double> setup = varied_setup(random, variant);
    const double threshold = 2 * setup.mass_of(setup.fermion);
    std::vector<double> energies;
    std::vector<double> cosines;
    for (std::size_t i = 0; i < count; ++i) {
      energies.push_back(i == 40                        ? threshold
                         : i % 3 == 0 && threshold < 20 ? random.uniform(30, 130)
                         : i % 3 == 1                   ? threshold * random.uniform(1, 10)
                                      : threshold * (1 + random.log_uniform(1e-9, 1e10)));
      cosines.push_back(std::clamp(random.uniform(-1.1, 1.1), -1.0, 1.0));
    }
    const auto production = [&](std::size_t i) {
      Setup<double> at_energy = setup;
      at_energy.sqrt_s = energies[i];
      return Production(at_energy);
    };
    check_batch<Result>(
        count, [&](std::size_t i) { return production(i).at(cosines[i]); },
        [&](std::size_t first, std::span<Result> results) {
          observables_at_points(setup, std::span(energies).subspan(first, results.size()),
                                std::span(cosines).subspan(first, results.size()), results);
        });
    const auto angles =
        variant % 2 == 0 ? Angles<double>::between(-1, -0.7) : Angles<double>::at(-0.9);
    check_batch<Result>(
        count / 3, [&](std::size_t i) { return production(i).observables(angles); },
        [&](std::size_t first, std::span<Result> results) {
          observables_at_energies(setup, std::span(energies).subspan(first, results.size()), angles,
                                  results);
        });
    const Production one = production(3);
    check_batch<Result>(
        count, [&](std::size_t i) { return one.at(cosines[i]); },
        [&](std::size_t first, std::span<Result> results) {
          observables_at_angles(one, std::span(cosines).subspan(first, results.size()), results);
        });

    const WorkingPrecision scope(600);
    for (std::size_t i = 0; i < 12; ++i) {
      const Production<Ball> exact(production(i).setup().as<Ball>());
      CHECK(worst_epsilons(production(i).at(cosines[i]), exact.at(to_ball(cosines[i]))) <= 32);
    }
  }
}

TEST_CASE("the backward dip of top pairs keeps the promise") {
  Random random(62);
  const WorkingPrecision scope(300);
  for (int i = 0; i < 40; ++i) {
    const Setup<double> setup{.sqrt_s = random.uniform(1500, 3000),
                              .pol_e = i % 2 == 0 ? 1 : random.uniform(-1, 1),
                              .order = i % 3 == 0 ? Order::lo : Order::nlo,
                              .expanded = i % 3 == 1};
    const Production production(setup);
    const auto angle = Angles<double>::at(random.uniform(-1, -0.95));
    CHECK(detail::is_in_dip(production, angle));
    CHECK(worst_epsilons(production.observables(angle),
                         Production(setup.as<Ball>()).observables(angle.as<Ball>())) <= 32);
  }
}

TEST_CASE("threads may meet in a deep dip, and an assignment forgets what was kept for it") {
  const Setup<double> setup{.sqrt_s = 76.9, .fermion = Fermion::muon, .pol_e = -1, .gamma_z = 0};
  Setup<double> other = setup;
  other.sqrt_s = 76.8;
  const auto values = [](const Production<double>& production) {
    return std::pair(production.at(0.99).spins, production.k_factor(Angles<double>::at(0.99)));
  };
  const auto expected = values(Production(setup));
  for (int round = 0; round < 10; ++round) {
    Production shared(other);
    const auto& terms = shared.detail_view().terms;
    REQUIRE(terms.is_below(terms.floors.by_amplitudes, Angles<double>::at(0.99).weights()));
    CHECK(values(shared) != expected);
    shared = Production(setup);
    std::vector<std::future<std::remove_const_t<decltype(expected)>>> jobs;
    for (int i = 0; i < 3; ++i)
      jobs.push_back(std::async(std::launch::async, values, std::cref(shared)));
    for (auto& job : jobs) CHECK(job.get() == expected);
  }
}

TEST_CASE("a batch of coefficients has the bits of single calls") {
  using K = Kinematics<double>;
  Random random(63);
  std::vector<K> points = {K::from_velocity(0), K::from_xi(1e-300), K::from_energy(1e300, 1e299)};
  for (int i = 0; i < 6000; ++i) {
    const double u = i % 2 == 0 ? random.uniform(0.5, 2) : random.log_uniform(1e-5, 1e7);
    points.push_back(i % 3 == 0   ? K::from_velocity(std::sqrt(u / (1 + u)))
                     : i % 3 == 1 ? K::from_xi(1 / (1 + u))
                                  : K::from_energy(346 * std::sqrt(1 + u), 173));
  }
  check_batch<Coefficients<double>>(
      points.size(), [&](std::size_t i) { return nlo_coefficients(points[i]); },
      [&](std::size_t first, std::span<Coefficients<double>> results) {
        nlo_coefficients<double>(std::span(points).subspan(first, results.size()), results);
      });
}

TEST_CASE("the running coupling in double is within 16 epsilon, across all thresholds") {
  Random random(64);
  const WorkingPrecision scope(200);
  for (int i = 0; i < 400; ++i) {
    Setup<double> setup{.sqrt_s = random.log_uniform(1.5, i % 2 == 0 ? 300 : 1e30),
                        .fermion = static_cast<Fermion>(i % 3),
                        .alpha_s_mz = random.uniform(0.05, 0.12),
                        .loops = i % 5 == 0 ? 1 : 2};
    if (i % 4 == 1) setup.mass = random.log_uniform(1.5, 500);
    if (i % 7 == 0) setup.flavours = 5;
    const Ball exact = strong_coupling(setup.as<Ball>());
    INFO("point " << i);
    CHECK(epsilons(strong_coupling(setup), exact, exact) <= 16);
  }
}

TEST_CASE("a bad point ends a batch, which names it and writes only what came before") {
  constexpr std::size_t count = 20;
  const std::vector<double> good_energies(count, 500);
  const std::vector<double> good_cosines(count, 0.5);
  for (const std::size_t index : {0, 7, 13}) {
    const auto with = [&](std::vector<double> values, double bad) {
      values[index] = values.back() = bad;
      return values;
    };
    for (const double energy : {300.0, -500.0, std::nan(""), HUGE_VAL}) {
      check_bad_point<Result>(count, index, "sqrt_s = " + to_text(energy), [&](auto results) {
        observables_at_points(Setup<double>(), with(good_energies, energy), good_cosines, results);
      });
    }
    for (const double cosine : {std::nextafter(1.0, 2.0), std::nan("")}) {
      check_bad_point<Result>(count, index, "cos_theta = " + to_text(cosine), [&](auto results) {
        observables_at_points(Setup<double>(), good_energies, with(good_cosines, cosine), results);
      });
      check_bad_point<Result>(count, index, "cos_theta = " + to_text(cosine), [&](auto results) {
        observables_at_angles(Production<double>({.sqrt_s = 500}), with(good_cosines, cosine),
                              results);
      });
    }
    check_bad_point<Result>(count, index, "Z pole", [&](auto results) {
      observables_at_energies(Setup<double>{.fermion = Fermion::tau, .mz = 90, .gamma_z = 0},
                              with(good_energies, 90), Angles<double>::all(), results);
    });
    check_bad_point<Result>(count, index, "passes 1", [&](auto results) {
      observables_at_energies(Setup<double>{.mass = 0.1}, with(good_energies, 0.25),
                              Angles<double>::all(), results);
    });
  }
  std::vector<Result> results(count);
  CHECK(refusal([&] {
          observables_at_points(Setup<double>{.pol_e = -80}, good_energies, good_cosines, results);
        }).starts_with("pol_e = -80"));
  CHECK(contains(refusal([&] {
                   observables_at_points(Setup<double>(), good_energies,
                                         std::span(good_cosines).first(3), results);
                 }),
                 "20 energies but 3 angles"));
  std::vector<Observables<long double>> wide(2);
  CHECK(contains(refusal([&] {
                   observables_at_points(Setup<long double>(), std::array{500.0L, 300.0L},
                                         std::array{0.0L, 0.0L}, wide);
                 }),
                 "index 1: sqrt_s = 300"));
}

TEST_CASE("a long batch can be interrupted") {
  const std::vector<double> cosines(5000, 0.5);
  std::vector<Result> results(cosines.size());
  const Production<double> production({.sqrt_s = 500});
  const InterruptCheck check([] { throw std::runtime_error("stop"); });
  CHECK_THROWS_AS(observables_at_angles(production, cosines, results), std::runtime_error);
  CHECK(results.back().cross_section == 0);
}

}  // namespace ttspin::test
