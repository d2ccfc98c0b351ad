#include "support/batches.hpp"
#include "support/momenta.hpp"
#include "ttspin/adapters/autodiff.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

/// The photon and the Z for the top, by the chiralities of the electron and the top.
double standard_vertex(const Setup<double>& s, bool is_left_electron, bool is_left_top) {
  const double z = square(s.sqrt_s) / ((square(s.sqrt_s) - square(s.mz)) * s.sin2w * (1 - s.sin2w));
  return -2.0 / 3 +
         z * (s.sin2w - (is_left_electron ? 0.5 : 0)) * ((is_left_top ? 0.5 : 0) - 2 * s.sin2w / 3);
}

/// Contact terms that leave this share of each vertex.
Setup<double> cancelling(Setup<double> s, double share, Random& random) {
  s.gamma_z = 0;
  const double unit = 4e6 * std::numbers::pi * fine_structure_constant(s) / square(s.sqrt_s);
  const auto term = [&](bool electron, bool top) {
    return -standard_vertex(s, electron, top) * unit * (1 + share * random.uniform(-1, 1));
  };
  s.contact_ll = term(true, true);
  s.contact_lr = term(true, false);
  s.contact_rl = term(false, true);
  s.contact_rr = term(false, false);
  return s;
}

template <Real T>
double observable_error(const Setup<double>& setup, const Angles<double>& angles) {
  const Observables<T> computed = Production<T>(setup.as<T>()).observables(angles.as<T>());
  const WorkingPrecision scope(1000);
  const auto exact = Production<Ball>(setup.as<Ball>()).observables(angles.as<Ball>());
  double worst = epsilons(computed.cross_section, exact.cross_section, exact.cross_section);
  for (std::size_t e = 1; e < spin_entry_count; ++e)
    worst = std::max(worst, epsilons(computed.spins[e], exact.spins[e], 1));
  return worst;
}

}  // namespace

TEST_CASE("the photon alone and the Z alone give the textbook's rates") {
  const Setup<double> photon{.sqrt_s = 500,
                             .mass = 200,
                             .order = Order::lo,
                             .alpha = 1.0 / 128,
                             .exchange = Exchange::photon};
  const double pointlike = 4 * std::numbers::pi / (3 * square(128.0 * 500)) * 0.3893793721e12;
  const double v = 0.6;
  const double vector_rate = 3 * pointlike * v * (3 - v * v) / 2;
  CHECK(relative(Production(photon).integrated().cross_section, vector_rate * 4 / 9) < 1e-9);

  // The top's Z coupling is made purely vector here.
  Setup<double> z = photon;
  z.exchange = Exchange::z;
  z.sin2w = 0.25;
  z.gamma_z = 0;
  z.delta_gr = 0.5;
  const double vertex = 0.25 * (1.0 / 3) / (0.1875 * (1 - square(z.mz / 500)));
  CHECK(relative(Production(z).integrated().cross_section, vector_rate * square(vertex)) < 1e-9);
}

TEST_CASE("the accuracy promises hold where contact terms cancel the photon and the Z") {
  Random random(22);
  for (int i = 0; i < 60; ++i) {
    const Setup<double> setup = cancelling({.sqrt_s = random.log_uniform(350, 3000),
                                            .pol_e = i % 3 == 0 ? -1 : random.uniform(-1, 1),
                                            .pol_p = random.uniform(-1, 1),
                                            .expanded = i % 2 == 0},
                                           random.log_uniform(1e-17, 10), random);
    CAPTURE(i);
    for (const auto& angles :
         {Angles<double>::at(random.uniform(-1, 1)), Angles<double>::at(-1), Angles<double>::all()})
      CHECK(observable_error<double>(setup, angles) <= 32);
    if (i % 6 == 0) CHECK(observable_error<quad>(setup, Angles<double>::at(0.25)) <= 32);

    const MatrixElement<double> element(setup);
    const WorkingPrecision scope(1000);
    const MatrixElement<Ball> exact(setup.as<Ball>());
    const Momenta two = PointSample{.particles = 4, .sqrt_s = setup.sqrt_s}[i];
    const Momenta three = PointSample{.sqrt_s = setup.sqrt_s}[i];
    CHECK(worst_epsilons(element.born(two), exact.born(as<Ball>(two))) <= 32);
    CHECK(worst_epsilons(element.real(three), exact.real(as<Ball>(three))) <= 32);
    const VirtualAmplitude<Ball> loop = exact.virtual_part(as<Ball>(two));
    CHECK(worst_epsilons(element.virtual_part(two).finite, loop.finite,
                         loop.born.value() * loop.loop_unit) <= 32);
  }
}

TEST_CASE("batches with new couplings have the bits of single calls") {
  const Setup<double> setup{.pol_e = -0.8, .delta_gl = 0.1, .contact_rl = -0.3};
  std::vector<double> energies;
  std::vector<std::array<FourVector<double>, 5>> points(40);
  for (std::size_t i = 0; i < points.size(); ++i) {
    energies.push_back(360 + 50 * static_cast<double>(i));
    std::ranges::copy(PointSample{.region = Region::all, .count = 40}[i], points[i].begin());
  }
  check_batch<Observables<double>>(
      energies.size(),
      [&](std::size_t i) {
        Setup<double> own = setup;
        own.sqrt_s = energies[i];
        return Production(own).integrated();
      },
      [&](std::size_t first, std::span<Observables<double>> results) {
        observables_at_energies(setup, std::span(energies).subspan(first, results.size()),
                                Angles<double>::all(), results);
      });
  const MatrixElement<double> element(setup);
  check_batch<SquaredAmplitude<double>>(
      points.size(), [&](std::size_t i) { return element.real(points[i]); },
      [&](std::size_t first, std::span<SquaredAmplitude<double>> results) {
        element.real(std::span(points).subspan(first, results.size()), results);
      });
}

TEST_CASE("a derivative by a new coupling is there in the Standard Model too") {
  using Jet = boost::math::differentiation::autodiff_fvar<double, 1>;
  const WorkingPrecision scope(600);
  const Ball step = ldexp(Ball(1), -100);
  const auto check = [&](Jet Setup<Jet>::*of_jets, Ball Setup<Ball>::*of_balls) {
    Setup<Jet> setup{.sqrt_s = Jet(500), .order = Order::lo};
    setup.*of_jets = boost::math::differentiation::make_fvar<double, 1>(0);
    const auto exact = [&](const Ball& value) {
      Setup<Ball> moved{.sqrt_s = 500, .order = Order::lo};
      moved.*of_balls = value;
      return Production(moved).at(Ball(1) / 4)["O_l0"];
    };
    CHECK(relative(Production(setup).at(Jet(0.25))["O_l0"].derivative(1),
                   from_ball<double>((exact(step) - exact(-step)) / (2 * step))) < 1e-12);
  };
  check(&Setup<Jet>::delta_gr, &Setup<Ball>::delta_gr);
  check(&Setup<Jet>::contact_ll, &Setup<Ball>::contact_ll);
}

TEST_CASE("couplings that vanish or are no numbers are refused") {
  const auto refused = [](const Setup<double>& setup) {
    return refusal([&] { (void)Production(setup).integrated(); });
  };
  CHECK(contains(refused({.sqrt_s = 500,
                          .fermion = Fermion::tau,
                          .sin2w = 0.25,
                          .exchange = Exchange::z,
                          .delta_gl = 0.25,
                          .delta_gr = -0.25}),
                 "exactly zero"));
  CHECK(contains(refused({.sqrt_s = 500, .pol_e = -1, .sin2w = 0.5, .exchange = Exchange::z}),
                 "exactly zero"));
  CHECK(contains(refused({.sqrt_s = 500, .contact_rl = NAN}), "contact_rl = nan"));
}

}  // namespace ttspin::test
