// What the authors of generators need: density matrices, massless fermions, and regions.
#include "support/momenta.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

template <Real T>
double density_error(const Setup<double>& setup, const Momenta& momenta) {
  const DensityMatrix<T> rho = MatrixElement<T>(setup.as<T>()).density(as<T>(momenta));
  const WorkingPrecision scope(1000);
  const DensityMatrix<Ball> exact =
      MatrixElement<Ball>(setup.as<Ball>()).density(as<Ball>(momenta));
  double worst = 0;
  for (const DensityPart& part : density_parts)
    worst = std::max(worst, epsilons(part.in(rho), part.in(exact), 1));
  return worst;
}

double angle_to_z_axis(const FourVector<double>& p) {
  return std::atan2(std::hypot(p.x, p.y), std::abs(p.z));
}

}  // namespace

TEST_CASE("the density matrix is MadGraph's, in moving frames too") {
  const MatrixElement<double> element({.mass = 173,
                                       .alpha = 1 / 132.507,
                                       .mz = 91.188,
                                       .gamma_z = 2.441404,
                                       .sin2w = sin2w_from_alpha(1 / 132.507, 1.16639e-5, 91.188)});
  for (const std::size_t particles : {4, 5}) {
    const auto rows = data_rows(particles == 4 ? "madgraph_density_two_body.csv"
                                               : "madgraph_density_three_body.csv");
    REQUIRE(rows.size() > 4);
    for (const auto& row : rows) {
      const DensityMatrix<double> rho = element.density(momenta_in(row, 0, particles));
      for (std::size_t i = 0; i < density_parts.size(); ++i)
        CHECK(distance(density_parts[i].in(rho), std::stod(row.at(4 * particles + i))) < 1e-13);
      CHECK(rho[2][1].im == -rho[1][2].im);
    }
  }
}

TEST_CASE(
    "each entry of the density matrix is within 32 epsilon, and its diagonal is the helicities") {
  Random random(20);
  for (const double mass : {174.6, 0.1056583755, 0.0}) {
    for (const int particles : {4, 5}) {
      const PointSample sample{
          .region = Region::all, .count = 48, .seed = 3, .particles = particles, .mass = mass};
      for (std::size_t i = 0; i < sample.count; ++i) {
        const Setup<double> setup{.mass = mass,
                                  .pol_e = i % 3 == 0 ? -1 : random.uniform(-1, 1),
                                  .pol_p = random.uniform(-1, 1),
                                  .alpha_s = 0.118};
        const Momenta momenta = sample[i];
        CAPTURE(mass, particles, i);
        CHECK(density_error<double>(setup, momenta) <= 32);
        if (i % 4 == 0) CHECK(density_error<long double>(setup, momenta) <= 32);
        if (i % 4 == 1) CHECK(density_error<quad>(setup, momenta) <= 32);
        const MatrixElement<double> element(setup);
        const SquaredAmplitude<double> tree =
            particles == 4 ? element.born(momenta) : element.real(momenta);
        const DensityMatrix<double> rho = element.density(momenta);
        for (std::size_t h = 0; h < 4; ++h)
          CHECK(distance(rho[h][h].re, tree.helicities[h] / tree.value()) < 2e-14);
      }
    }
  }
}

TEST_CASE("on the z axis the density matrix takes the azimuth 0") {
  const MatrixElement<double> element({.mass = 200});
  // The beams are turned, or the matrix would be diagonal.
  const auto at = [&](double across) {
    return element.density(Momenta{
        {250, 0, 200, 150}, {250, 0, -200, -150}, {250, across, 0, 150}, {250, across, 0, -150}});
  };
  const DensityMatrix<double> on_axis = at(0);
  const DensityMatrix<double> beside = at(1e-11);
  CHECK(std::abs(on_axis[0][1].im) > 0.01);
  for (const DensityPart& part : density_parts)
    CHECK(distance(part.in(on_axis), part.in(beside)) < 1e-11);
}

TEST_CASE("without a mass there are the textbook's trees, and no loop") {
  const Setup<double> photon{
      .fermion = Fermion::muon, .mass = 0, .alpha = 1.0 / 128, .exchange = Exchange::photon};
  const double charge_squared = 4 * std::numbers::pi / 128;
  const auto product = [](const FourVector<double>& a, const FourVector<double>& b) {
    return a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z;
  };
  const MatrixElement<double> element(photon);
  const WorkingPrecision scope(600);
  const MatrixElement<Ball> exact(photon.as<Ball>());
  for (std::size_t i = 0; i < 40; ++i) {
    const Momenta p = PointSample{.count = 40, .particles = 4, .mass = 0}[i];
    CHECK(relative(element.born(p).value(),
                   square(charge_squared) * (1 + square(p[2].z / p[2].e))) < 1e-14);
    const Momenta k = PointSample{.count = 40, .mass = 0}[i];
    const double sum = square(product(k[0], k[2])) + square(product(k[0], k[3])) +
                       square(product(k[1], k[2])) + square(product(k[1], k[3]));
    CHECK(relative(element.real(k).value(),
                   2 * std::pow(charge_squared, 3) * sum /
                       (product(k[0], k[1]) * product(k[2], k[4]) * product(k[3], k[4]))) < 1e-11);

    const Momenta two =
        PointSample{.region = Region::all, .count = 40, .particles = 4, .mass = 0}[i];
    const Momenta three = PointSample{.region = Region::all, .count = 40, .mass = 0}[i];
    CHECK(worst_epsilons(element.born(two), exact.born(as<Ball>(two))) <= 32);
    CHECK(worst_epsilons(element.real(three), exact.real(as<Ball>(three))) <= 32);
  }
  const Momenta p = PointSample{.particles = 4, .mass = 0}[0];
  CHECK(contains(refusal([&] { (void)element.virtual_part(p); }), "grow like its logarithm"));
  CHECK(contains(refusal([&] { (void)MatrixElement<double>({.fermion = Fermion::muon}).born(p); }),
                 "needs mass = 0"));
  const Momenta collinear = {
      {5, 0, 0, 5}, {5, 0, 0, -5}, {3, 3, 0, 0}, {5, -5, 0, 0}, {2, 2, 0, 0}};
  CHECK(contains(refusal([&] { (void)element.real(collinear); }), "infinit"));
}

TEST_CASE("each region runs evenly over its range, in doubles or in floats") {
  constexpr std::size_t count = 50;
  const auto check = [&](Region region, double start, double end, const auto& measure) {
    for (const bool in_float : {false, true}) {
      const PointSample sample{.region = region, .count = count, .is_exact_in_float = in_float};
      for (std::size_t i = 0; i < count; ++i) {
        const Momenta p = sample[i];
        CAPTURE(region, in_float, i);
        CHECK(refusal([&] { require_physical<double>(p, 174.6, Fermion::top); }).empty());
        const bool are_floats = std::ranges::all_of(p, [](const auto& k) {
          return k.e == static_cast<float>(k.e) && k.x == static_cast<float>(k.x);
        });
        CHECK(are_floats == in_float);
        const double place = count * std::log(measure(p) / start) / std::log(end / start);
        CHECK(std::abs(place - static_cast<double>(i) - 0.5) < 0.501);
      }
    }
  };
  check(Region::tilted, 0.1, 1e-12, [](const Momenta& p) { return angle_to_z_axis(p[1]); });
  check(Region::forward, 1, 1e-10, [](const Momenta& p) { return angle_to_z_axis(p[2]); });
  check(Region::high_energy, 0.5, 1e-8, [](const Momenta& p) { return 174.6 / p[0].e; });
  check(Region::boosted, std::exp(0.1), std::exp(10),
        [](const Momenta& p) { return std::exp(std::acosh((p[0].e + p[1].e) / 500)); });
  CHECK(contains(refusal([] { (void)PointSample{.region = Region::all, .count = 7}[0]; }),
                 "8 regions"));
}

}  // namespace ttspin::test
