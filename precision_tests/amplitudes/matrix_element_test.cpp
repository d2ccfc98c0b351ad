#include <boost/multiprecision/cpp_dec_float.hpp>

#include "support/batches.hpp"
#include "support/momenta.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

Setup<double> madgraph_setup(const std::vector<std::string>& row) {
  return {
      .pol_e = std::stod(row[0]), .pol_p = std::stod(row[1]), .alpha_s = 0.118, .alpha = 1.0 / 128};
}

double worst_against(const SquaredAmplitude<double>& ours, const std::vector<std::string>& row,
                     std::size_t first) {
  double worst = 0;
  for (std::size_t e = 0; e < spin_entry_count; ++e)
    worst = std::max(worst, distance(ours.spins[e], std::stod(row.at(first + e)), ours.value()));
  return worst;
}

/// Turned about x, then boosted along z.
Momenta transformed(Momenta momenta, double angle, double rapidity) {
  for (auto& [e, x, y, z] : momenta) {
    const long double along = std::cos(angle * 1.0L) * z + std::sin(angle * 1.0L) * y;
    y = static_cast<double>(std::cos(angle * 1.0L) * y - std::sin(angle * 1.0L) * z);
    z = static_cast<double>(std::sinh(rapidity * 1.0L) * e + std::cosh(rapidity * 1.0L) * along);
    e = static_cast<double>(std::cosh(rapidity * 1.0L) * e + std::sinh(rapidity * 1.0L) * along);
  }
  return momenta;
}

/// Ordinary points among those that lanes leave open: far boosted, at threshold, along the beam.
template <std::size_t particles>
std::vector<std::array<FourVector<double>, particles>> mixed_points(Random& random, double mass) {
  constexpr std::size_t count = 60;
  std::vector<std::array<FourVector<double>, particles>> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto region = particles == 5 ? static_cast<Region>(i % 4)
                        : i % 4 == 0   ? Region::threshold
                                       : Region::random;
    const double energy = mass < 10 ? random.uniform(40, 120) : random.uniform(360, 3000);
    std::ranges::copy(transformed(PointSample{region, count, 5, particles, energy, mass}[i],
                                  random.uniform(0, 3), i % 5 == 0 ? random.uniform(0, 12) : 0),
                      points[i].begin());
  }
  if constexpr (particles == 4) {
    const double e = 5 * mass / 4;
    points[9] = {{{e, 0, 0, e}, {e, 0, 0, -e}, {e, 0, 0, 3 * e / 5}, {e, 0, 0, -3 * e / 5}}};
  }
  return points;
}

}  // namespace

TEST_CASE("Born, virtual and real terms agree with MadGraph's") {
  for (const auto& row : data_rows("madgraph_two_body.csv")) {
    const auto [born, finite, pole, unit] =
        MatrixElement<double>(madgraph_setup(row), std::stod(row[2]))
            .virtual_part(momenta_in(row, 3, 4));
    // The files vouch for 10 and for 13 digits.
    CHECK(worst_against(born, row, 19) < 1e-10);
    CHECK(worst_against(finite, row, 35) < 1e-10);
    CHECK(worst_against(pole, row, 51) < 1e-10);
    CHECK(relative(unit, 0.118 / (2 * std::numbers::pi)) < 1e-15);
  }
  for (const auto& row : data_rows("madgraph_three_body.csv"))
    CHECK(worst_against(MatrixElement<double>(madgraph_setup(row)).real(momenta_in(row, 2, 5)), row,
                        22) < 1e-13);
}

TEMPLATE_TEST_CASE("every entry is within 32 epsilon, in each limit and in boosted frames", "",
                   double, long double, quad, mp50, boost::multiprecision::cpp_dec_float_50) {
  using T = TestType;
  Random random(26);
  const WorkingPrecision scope(900);
  const std::size_t count = std::floating_point<T> ? 600 : 24;
  for (std::size_t i = 0; i < count; ++i) {
    Setup<double> setup{.fermion = static_cast<Fermion>(random.below(fermions.size()))};
    setup.pol_e = i % 3 == 0 ? -1 : random.uniform(-1, 1);
    setup.pol_p = random.uniform(-1, 1);
    const double mass = setup.mass_of(setup.fermion);
    const double energy = mass < 10 && i % 5 == 0 ? random.uniform(88, 94)
                                                  : 2 * mass * (1 + random.log_uniform(1e-3, 1e5));
    const auto region = static_cast<Region>(i % 4);
    const double rapidity = i % 7 < 3 ? random.uniform(0, 12) : 0;
    const auto point = [&](int particles) {
      const bool needs_gluon = region == Region::soft || region == Region::collinear;
      return as<T>(transformed(PointSample{particles == 4 && needs_gluon ? Region::random : region,
                                           count, 3, particles, energy, mass}[i],
                               random.uniform(0, 3), rapidity));
    };
    const auto exact_of = [](const std::vector<FourVector<T>>& momenta) {
      std::vector<FourVector<Ball>> exact;
      for (const auto& [e, x, y, z] : momenta)
        exact.push_back({to_ball(e), to_ball(x), to_ball(y), to_ball(z)});
      return exact;
    };
    INFO("point " << i << ", " << properties(setup.fermion).name << ", sqrt_s = " << energy
                  << ", rapidity " << rapidity);
    const double mu = random.log_uniform(3, 1e4);
    const MatrixElement<T> element(setup.as<T>(), T(mu));
    const MatrixElement<Ball> exact(setup.as<T>().template as<Ball>(), to_ball(T(mu)));
    const auto five = point(5);
    CHECK(worst_epsilons(element.real(five), exact.real(exact_of(five))) <= 32);
    const auto four = point(4);
    const VirtualAmplitude<T> ours = element.virtual_part(four);
    const VirtualAmplitude<Ball> right = exact.virtual_part(exact_of(four));
    CHECK(worst_epsilons(ours.born, right.born) <= 32);
    CHECK(worst_epsilons(ours.pole, right.pole) <= 32);
    CHECK(worst_epsilons(ours.finite, right.finite, right.born.value() * right.loop_unit) <= 32);
  }
}

TEST_CASE("batches of momenta have the bits of single calls") {
  using Squared = SquaredAmplitude<double>;
  using Virtual = VirtualAmplitude<double>;
  Random random(28);
  for (const Fermion fermion : {Fermion::top, Fermion::bottom, Fermion::muon}) {
    const Setup<double> setup{.fermion = fermion, .pol_e = -1, .pol_p = 0.3};
    const MatrixElement<double> element(
        setup, fermion == Fermion::muon ? std::optional(0.5) : std::nullopt);
    const auto four = mixed_points<4>(random, setup.mass_of(fermion));
    const auto five = mixed_points<5>(random, setup.mass_of(fermion));
    check_batch<Squared>(
        four.size(), [&](std::size_t i) { return element.born(four[i]); },
        [&](std::size_t first, std::span<Squared> results) {
          element.born(std::span(four).subspan(first, results.size()), results);
        });
    check_batch<Virtual>(
        four.size(), [&](std::size_t i) { return element.virtual_part(four[i]); },
        [&](std::size_t first, std::span<Virtual> results) {
          element.virtual_part(std::span(four).subspan(first, results.size()), results);
        });
    check_batch<Squared>(
        five.size(), [&](std::size_t i) { return element.real(five[i]); },
        [&](std::size_t first, std::span<Squared> results) {
          element.real(std::span(five).subspan(first, results.size()), results);
        });
  }
}

TEST_CASE("the lanes refuse each component that the check of the momenta refuses") {
  Random random(29);
  const MatrixElement<double> element;
  const auto good = mixed_points<5>(random, pole_mass<double>(Fermion::top));
  constexpr std::size_t index = 12;
  for (std::size_t i = 0; i < 4 * most_particles; ++i) {
    for (const double error : {1e-5, std::nan("")}) {
      auto points = good;
      FourVector<double>& p = points[index][i / 4];
      *std::array{&p.e, &p.x, &p.y, &p.z}.at(i % 4) += error;
      check_bad_point<SquaredAmplitude<double>>(
          points.size(), index, std::isnan(error) ? "nan" : "GeV",
          [&](auto results) { element.real(points, results); });
    }
  }
  // Balanced, but of another mass.
  const auto light = mixed_points<4>(random, 174.5999);
  check_bad_point<SquaredAmplitude<double>>(1, 0, "off shell", [&](auto results) {
    element.born(std::span(light).subspan(1, 1), results);
  });
}

TEST_CASE("the finite part keeps its promise where it changes sign") {
  Random random(30);
  const WorkingPrecision scope(400);
  for (std::size_t i = 0; i < 60; ++i) {
    Setup<double> setup{.fermion = i % 2 == 0 ? Fermion::top : Fermion::muon, .pol_e = 0.8};
    const double mass = setup.mass_of(setup.fermion);
    const Momenta four = PointSample{Region::random, 60, 7, 4, random.uniform(450, 3000), mass}[i];
    if (i % 2 == 0) setup.alpha_s = 0.1;
    const VirtualAmplitude<double> at_mass = MatrixElement<double>(setup, mass).virtual_part(four);
    const double root = mass * std::exp(-at_mass.finite.value() / at_mass.pole.value() / 2);
    const double mu = root * std::exp(random.normal() * random.log_uniform(1e-3, 3));
    const VirtualAmplitude<Ball> right =
        MatrixElement<Ball>(setup.as<Ball>(), to_ball(mu)).virtual_part(as<Ball>(four));
    CHECK(worst_epsilons(MatrixElement<double>(setup, mu).virtual_part(four).finite, right.finite,
                         right.born.value() * right.loop_unit) <= 32);
  }
}

TEST_CASE("the emission is that of the Dirac spinors, for a lepton too") {
  Random random(27);
  for (int i = 0; i < 30; ++i) {
    const Setup<double> setup{.sqrt_s = 6,
                              .fermion = Fermion::tau,
                              .pol_e = random.uniform(-1, 1),
                              .alpha = 0.01,
                              .mz = 7};
    const auto k = Kinematics<double>::from_energy(6, 1.77686);
    const double y = random.uniform(0.1, 0.2);
    const double z = random.uniform(0.1, 0.2);
    const double c = random.uniform(-1, 1);
    const double chi = random.uniform(0, 6);
    const auto p = three_body_momenta(k, y, z, chi);
    const double s = std::sqrt(1 - c * c);
    Momenta momenta = {{1, -s, 0, c}, {1, s, 0, -c}, p.quark, p.antiquark, p.gluon};
    for (auto& [e, x, py, pz] : momenta) e *= 3, x *= 3, py *= 3, pz *= 3;
    const SpinMatrix<double> spinors =
        three_body_matrix(k, electroweak_couplings(setup), y, z, c, chi);
    const double factor = std::pow(4 * std::numbers::pi * 0.01, 3) / 36;
    const SquaredAmplitude<double> ours = MatrixElement<double>(setup).real(
        transformed(momenta, random.uniform(0, 3), random.uniform(-1, 1)));
    for (std::size_t e = 0; e < spin_entry_count; ++e)
      CHECK(distance(ours.spins[e], factor * spinors[e], ours.value()) < 1e-12);
  }
}

TEST_CASE("helicities are those of the frame that the momenta are given in") {
  // A photon makes like helicities with xi sin^2 / 2 each, and unlike ones with (1 -+ cos)^2 / 2.
  const MatrixElement<double> photon(
      {.mass = 4, .pol_e = -1, .pol_p = 1, .alpha = 0.01, .mz = 1e20});
  const Momenta centre = {{5, 0, 0, 5}, {5, 0, 0, -5}, {5, 0, 2.4, 1.8}, {5, 0, -2.4, -1.8}};
  const SquaredAmplitude<double> born = photon.born(centre);
  CHECK(relative(born["minus_plus"] / born["plus_minus"], square(1.6 / 0.4)) < 1e-14);
  CHECK(relative(born["plus_plus"] / born["plus_minus"], 0.64 * 0.64 / square(0.4)) < 1e-14);
  // A frame that overtakes the quark reverses its helicity, and leaves the antiquark's.
  const SquaredAmplitude<double> overtaken =
      photon.born(transformed(centre, std::atan2(2.4, 1.8), -2));
  CHECK(relative(overtaken["plus_plus"], born["minus_plus"]) < 1e-13);
  CHECK(relative(overtaken["minus_minus"], born["plus_minus"]) < 1e-13);
  CHECK(relative(overtaken["tl"], born["tl"]) < 1e-13);
}

TEST_CASE("a nearly resting quark has its helicity along its tiny momentum") {
  const MatrixElement<double> element({.mass = 4, .pol_e = 0.5});
  const auto born = [&](double x) {
    return element.born(
        Momenta{{4.5, 1.5, 3, 3}, {4.5, 1.5, -3, -3}, {4, 0, 0.6 * x, 0.8 * x}, {5, 3, 0, 0}});
  };
  for (const double x : {1e-100, 1e-161, 1e-300})
    CHECK(relative(born(x)["plus_minus"], born(1e-20)["plus_minus"]) < 1e-14);
}

TEST_CASE("a quark along the beam has the limit of its neighbours") {
  const MatrixElement<double> element({.mass = 4, .pol_e = 0.5, .alpha_s = 0.1});
  const auto four = [](double x) {
    return Momenta{{5, 0, 0, 5}, {5, 0, 0, -5}, {5, x, 0, 3}, {5, -x, 0, -3}};
  };
  CHECK(largest_difference(element.born(four(0)).spins, element.born(four(1e-15)).spins) <
        1e-14 * element.born(four(0)).value());
  const Momenta five = {{7.5, 0, 0, 7.5},
                        {7.5, 0, 0, -7.5},
                        {5, 0, 0, 3},
                        {std::sqrt(32.0), 4, 0, 0},
                        {5, -4, 0, -3}};
  Momenta balanced = five;
  balanced[0].e = balanced[0].z = balanced[1].e = 5 + std::sqrt(8.0);
  balanced[1].z = -balanced[1].e;
  CHECK(element.real(balanced).value() > 0);
  CHECK(contains(refusal([&] { (void)element.real(five); }), "not balanced: E"));
  CHECK(contains(
      refusal([&] {
        (void)element.born(Momenta{{4, 0, 0, 4}, {4, 0, 0, -4}, {4, 0, 0, 0}, {4, 0, 0, 0}});
      }),
      "at rest"));
  CHECK(contains(refusal([&] { (void)element.real(four(0)); }), "5 are needed"));
  const Momenta top = PointSample{.mass = 173}[0];
  CHECK(contains(refusal([&] { (void)MatrixElement<double>().real(top); }),
                 "particle 3 (the top) is off shell: its momentum implies the mass 173 GeV"));
}

}  // namespace ttspin::test
