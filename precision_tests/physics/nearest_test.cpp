// The nearest numbers against balls, which use the paper's closed forms and no table or enclosure.
#include "support/batches.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

constexpr long ample_bits = 700;

template <Real T>
bool is_nearest(const T& value, const Ball& exact, const Ball& scale = 1) {
  return value == from_ball<T>(exact) ||
         (value == 0 && certainly_less(ldexp(abs(exact), 80), abs(scale)));
}

template <Real T>
bool is_nearest(const Observables<T>& found, const Observables<Ball>& exact) {
  return is_nearest(found.cross_section, exact.cross_section, 0) &&
         std::ranges::equal(found.spins, exact.spins,
                            [](const T& x, const Ball& y) { return is_nearest(x, y); });
}

template <Real T>
bool is_nearest(const SquaredAmplitude<T>& found, const SquaredAmplitude<Ball>& exact) {
  const auto agree = [&](const T& x, const Ball& y) { return is_nearest(x, y, exact.value()); };
  return std::ranges::equal(found.spins, exact.spins, agree) &&
         std::ranges::equal(found.helicities, exact.helicities, agree);
}

Setup<double> random_setup(Random& random) {
  Setup<double> s{.fermion = static_cast<Fermion>(random.below(5)), .nearest = true};
  s.mass = s.mass_of(s.fermion) * random.uniform(0.9, 1.1);
  s.sqrt_s = random.below(8) == 0 && s.fermion != Fermion::top
                 ? s.mz
                 : 2 * *s.mass * (1 + random.log_uniform(1e-10, 1e5));
  for (double* beam : {&s.pol_e, &s.pol_p})
    *beam = random.below(3) == 0 ? 0 : random.uniform(-1, 1);
  if (random.below(5) == 0) s.pol_e = -1;
  s.order = random.below(4) == 0 ? Order::lo : Order::nlo;
  s.expanded = random.below(3) == 0;
  s.exchange = static_cast<Exchange>(random.below(6) % 4 % 3);
  s.loops = random.below(4) == 0 ? 1 : 2;
  if (random.below(4) == 0) s.flavours = 5;
  if (random.below(4) == 0) s.scale = random.log_uniform(3, 1e4);
  if (random.below(4) == 0) s.contact_lr = s.delta_gl = random.uniform(-2, 2);
  return s;
}

Angles<double> random_angles(Random& random) {
  const double cosine = random.uniform(-1, 1);
  switch (random.below(6)) {
    case 0:
      return Angles<double>::all();
    case 1:
      return Angles<double>::between(cosine, std::min(1.0, cosine + random.log_uniform(1e-9, 2)));
    case 2:
      return Angles<double>::at(std::round(1.4 * cosine));
    default:
      return Angles<double>::at(cosine);
  }
}

template <Number T>
std::vector<FourVector<T>> typed(const std::vector<FourVector<double>>& momenta) {
  std::vector<FourVector<T>> result;
  for (const auto& [e, x, y, z] : momenta)
    result.push_back({convert<T>(e), convert<T>(x), convert<T>(y), convert<T>(z)});
  return result;
}

}  // namespace

TEMPLATE_TEST_CASE("the nearest observables are those of balls", "", double, long double, quad) {
  using T = TestType;
  const WorkingPrecision scope(ample_bits);
  Random random(29);
  for (int i = 0; i < (std::same_as<T, double> ? 600 : 30); ++i) {
    const Setup<double> setup = random_setup(random);
    const Angles<double> angles = random_angles(random);
    const Basis basis = angles.is_point() && i % 3 == 0 ? Basis::beamline
                        : i % 7 == 0                    ? Basis::krn
                                                        : Basis::tnl;
    INFO("case " << i);
    CHECK(is_nearest(observables_in(basis, Production(setup.as<T>()), angles.as<T>()),
                     observables_in(basis, Production(setup.as<Ball>()), angles.as<Ball>())));
  }
}

TEST_CASE("the nearest derived observables are those of balls") {
  const Setup<double> setup{.sqrt_s = 420, .pol_e = -0.8, .nearest = true};
  const WorkingPrecision scope(300);
  const Production production(setup);
  const Production exact(setup.as<Ball>());
  const auto at = Angles<double>::at(0.3);
  const auto over = Angles<double>::between(-0.5, 0.75);
  CHECK(is_nearest(production.k_factor(at), exact.k_factor(at.as<Ball>())));
  CHECK(is_nearest(entanglement(production, at).concurrence,
                   entanglement(exact, at.as<Ball>()).concurrence));
  CHECK(is_nearest(polarisation_angles(production, at).chi,
                   polarisation_angles(exact, at.as<Ball>()).chi));
  CHECK(is_nearest(small_differences(production, at).one_minus_trace,
                   small_differences(exact, at.as<Ball>()).one_minus_trace));
  CHECK(is_nearest(forward_backward_asymmetry(production, over),
                   forward_backward_asymmetry(exact, over.as<Ball>())));
  CHECK(is_nearest(observables_in(Basis::beamline, production, over),
                   observables_in(Basis::beamline, exact, over.as<Ball>())));
}

TEMPLATE_TEST_CASE("the nearest matrix elements are those of balls", "", double, long double) {
  using T = TestType;
  const WorkingPrecision scope(ample_bits);
  Random random(30);
  for (std::size_t i = 0; i < (std::same_as<T, double> ? 400 : 20); ++i) {
    Setup<double> setup = random_setup(random);
    setup.fermion = i % 3 == 0 ? Fermion::tau : Fermion::top;
    setup.mass = setup.mass_of(setup.fermion);
    if (i % 3 != 0) setup.mass = 174.6;
    const int particles = i % 2 == 0 ? 4 : 5;
    const auto momenta = PointSample{
        .region = Region::all, .count = 400, .particles = particles, .mass = *setup.mass}[i];
    const MatrixElement<T> element(setup.as<T>());
    const MatrixElement<Ball> exact(setup.as<Ball>());
    INFO("case " << i);
    if (particles == 5) {
      CHECK(is_nearest(element.real(typed<T>(momenta)), exact.real(typed<Ball>(momenta))));
    } else {
      const auto found = element.virtual_part(typed<T>(momenta));
      const auto truth = exact.virtual_part(typed<Ball>(momenta));
      CHECK(is_nearest(element.born(typed<T>(momenta)), truth.born));
      CHECK((is_nearest(found.born, truth.born) && is_nearest(found.finite, truth.finite) &&
             is_nearest(found.pole, truth.pole) && is_nearest(found.loop_unit, truth.loop_unit)));
    }
    const auto rho = element.density(typed<T>(momenta));
    const auto exact_rho = exact.density(typed<Ball>(momenta));
    CHECK(std::ranges::all_of(density_parts, [&](const DensityPart& part) {
      return is_nearest(part.in(rho), part.in(exact_rho));
    }));
  }
}

TEST_CASE("batches give the same nearest numbers, and name a bad point") {
  Random random(31);
  for (int trial = 0; trial < 8; ++trial) {
    const Setup<double> setup = random_setup(random);
    const double mass = setup.mass_of(setup.fermion);
    std::vector<double> energies(40);
    std::vector<double> cosines(energies.size());
    std::ranges::generate(energies, [&] { return 2 * mass * (1 + random.log_uniform(1e-6, 1e3)); });
    std::ranges::generate(cosines,
                          [&] { return std::clamp(random.uniform(-1.1, 1.1), -1.0, 1.0); });
    const auto at_energy = [&](std::size_t i) {
      Setup<double> own = setup;
      own.sqrt_s = energies[i];
      return Production(own);
    };
    using Results = std::span<Observables<double>>;
    const auto part = [](const std::vector<double>& all, std::size_t first, Results results) {
      return std::span(all).subspan(first, results.size());
    };
    const auto points = [&](std::size_t first, Results results) {
      observables_at_points(setup, part(energies, first, results), part(cosines, first, results),
                            results);
    };
    check_batch<Observables<double>>(
        energies.size(), [&](std::size_t i) { return at_energy(i).at(cosines[i]); }, points);
    check_batch<Observables<double>>(
        energies.size(), [&](std::size_t i) { return at_energy(i).integrated(); },
        [&](std::size_t first, Results results) {
          observables_at_energies(setup, part(energies, first, results), Angles<double>::all(),
                                  results);
        });
    check_batch<Observables<double>>(
        cosines.size(), [&](std::size_t i) { return Production(setup).at(cosines[i]); },
        [&](std::size_t first, Results results) {
          observables_at_angles(Production(setup), part(cosines, first, results), results);
        });
    cosines[21] = std::nextafter(1.0, 2.0);
    check_bad_point<Observables<double>>(energies.size(), 21, "between -1 and 1",
                                         [&](Results results) { points(0, results); });
    energies[11] = std::nextafter(2 * mass, 0.0);
    check_bad_point<Observables<double>>(energies.size(), 11, "threshold",
                                         [&](Results results) { points(0, results); });
  }

  const MatrixElement<double> element({.pol_e = 0.8, .nearest = true});
  std::vector<std::array<FourVector<double>, 4>> pairs(50);
  std::vector<std::array<FourVector<double>, 5>> triples(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    std::ranges::copy(PointSample{.region = Region::all, .count = 50, .particles = 4}[i],
                      pairs[i].begin());
    std::ranges::copy(PointSample{.region = Region::all, .count = 50}[i], triples[i].begin());
  }
  check_batch<VirtualAmplitude<double>>(
      pairs.size(), [&](std::size_t i) { return element.virtual_part(pairs[i]); },
      [&](std::size_t first, auto results) {
        element.virtual_part(std::span(pairs).subspan(first, results.size()), results);
      });
  check_batch<SquaredAmplitude<double>>(
      triples.size(), [&](std::size_t i) { return element.real(triples[i]); },
      [&](std::size_t first, auto results) {
        element.real(std::span(triples).subspan(first, results.size()), results);
      });
  pairs[13][2].e *= 1.01;
  check_bad_point<SquaredAmplitude<double>>(pairs.size(), 13, "off shell",
                                            [&](auto results) { element.born(pairs, results); });
}

TEST_CASE(
    "a query gives the nearest numbers for its inputs in binary, with the couplings that follow") {
  for (Options options : std::vector<Options>{
           {{"sqrt_s", "500"}, {"mw", "80.375"}, {"cos_theta", "0.25"}},
           {{"sqrt_s", "500"}, {"alpha_inverse", "132.5"}, {"basis", "krn"}, {"expanded", "true"}},
           {{"v", "0.375"}, {"cos_theta", "-0.5"}, {"basis", "offdiagonal"}},
           {{"xi", "0.015625"}, {"cos_theta", "0.75"}, {"all", "true"}},
           {{"v", "0"}, {"order", "lo"}}}) {
    options.insert({{"mass", "173"},
                    {"mz", "91.1875"},
                    {"gamma_z", "2.5"},
                    {"gf", "0x1.8p-17"},
                    {"alpha_s_mz", "0.125"}});
    if (!options.contains("mw") && !options.contains("alpha_inverse"))
      options["sin2w"] = "0.234375";
    const ProvenResults proven = proven_observables(options, 40);
    options["nearest"] = "true";
    const Answer found = answer(Query(Quantities::observables, options));
    for (std::size_t i = 0; i < found.names.size(); ++i) {
      INFO(options.begin()->first << " " << found.names[i]);
      CHECK(std::stod(found.values[i]) == std::stod(proven.values[i].text()));
    }
  }
}

TEST_CASE("what has no proven bound has no nearest number") {
  for (const auto& [name, value] : Options{{"max_gluon_energy", "10"},
                                           {"helicities", "true"},
                                           {"method", "closed"},
                                           {"digits", "20"}}) {
    const Options options = {{"sqrt_s", "500"}, {"nearest", "true"}, {name, value}};
    CHECK(contains(refusal([&] { Query(Quantities::observables, options); }), "nearest"));
  }
  CHECK(contains(refusal([] { ResolvedProduction<double>({.sqrt_s = 500, .nearest = true}); }),
                 "nearest"));
}

}  // namespace ttspin::test
