#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::test {
namespace {

const Setup<double> polarised{.sqrt_s = 1000, .pol_e = -0.8, .pol_p = 0.3, .alpha_s = 0.1};

Setup<double> random_setup(Random& random) {
  const double small = random.log_uniform(0.045, 0.7);
  const double sqrt_xi = random.below(2) == 0 ? small : std::sqrt(1 - small * small);
  return {.sqrt_s = 349.2 / sqrt_xi, .pol_e = random.uniform(-1, 1), .alpha_s = 0.1};
}

double largest_energy(const Setup<double>& setup) {
  return (square(setup.sqrt_s) - square(349.2)) / (2 * setup.sqrt_s);
}

}  // namespace

TEST_CASE("cuts and helicities agree with a calculation from Dirac traces") {
  const std::array traces = {0.0290867110754, 0.0660452061031, 0.8759679100253, 0.0289001727962};
  const auto own = ResolvedProduction(polarised).helicities(Angles<double>::at(0.3));
  for (std::size_t i = 0; i < traces.size(); ++i)
    CHECK(distance(own.fractions[i], traces[i]) < 1e-13);
  const auto check = [](const GluonCuts<double>& cuts, const std::array<double, 4>& expected) {
    const auto o = ResolvedProduction(polarised, cuts).production().at(0.3);
    const std::array ours = {o.cross_section / Production(polarised).at(0.3).cross_section, o["l0"],
                             o["tl"], o["ll"]};
    for (std::size_t i = 0; i < ours.size(); ++i) CHECK(distance(ours[i], expected[i]) < 1e-13);
  };
  check({.max_energy = 50}, {0.7555220220648, -0.8166227117527, -0.2446642067525, 0.8949898170363});
  check({.min_energy = 50}, {0.2444779779352, -0.7884543418744, -0.2203637148002, 0.7454060100030});
}

TEST_CASE("below, between and above add up to the closed forms") {
  Random random(41);
  for (int i = 0; i < 12; ++i) {
    const Setup<double> setup = random_setup(random);
    const double high = largest_energy(setup) * random.uniform(0, 1);
    const double low = high * random.log_uniform(1e-4, 1);
    const auto angles =
        i % 2 == 0 ? Angles<double>::at(random.uniform(-1, 1)) : Angles<double>::between(-0.5, 1);
    const auto whole = Production(setup).observables(angles);
    SpinMatrix<double> sum{};
    double correlation = 0;
    for (const GluonCuts<double>& cuts : {GluonCuts<double>{{}, low}, {low, high}, {high, {}}}) {
      const ResolvedProduction part(setup, cuts);
      const auto o = part.production().observables(angles);
      for (std::size_t e = 0; e < spin_entry_count; ++e)
        sum[e] += o.spins[e] * o.cross_section / whole.cross_section;
      correlation += part.helicities(angles).correlation * o.cross_section / whole.cross_section;
    }
    INFO("sqrt_s = " << setup.sqrt_s << ", cuts " << low << " and " << high);
    CHECK(largest_difference(sum, whole.spins) < 1e-13);
    CHECK(distance(correlation, ResolvedProduction(setup).helicities(angles).correlation) < 1e-13);
  }
}

TEST_CASE("the error estimate covers the distance to a wider type") {
  Random random(42);
  for (int i = 0; i < 9; ++i) {
    const Setup<double> setup = random_setup(random);
    const double cut =
        largest_energy(setup) * (i < 3 ? random.log_uniform(1e-12, 1e-3) : random.uniform(0, 1));
    GluonCuts<double> cuts;
    if (i % 3 != 0) cuts.min_energy = cut;
    if (i % 3 != 1) cuts.max_energy = 1.01 * cut;
    const ResolvedProduction narrow(setup, cuts);
    using Wide = std::conditional_t<(precision_bits<long double> > 53), long double, quad>;
    const ResolvedProduction<Wide> wide(setup.as<Wide>(), {cuts.min_energy, cuts.max_energy});
    const auto angle = Angles<double>::at(0.5);
    const auto ours = narrow.production().observables(angle);
    const auto exact = wide.production().at(0.5);
    INFO("sqrt_s = " << setup.sqrt_s << ", cut " << cut);
    CHECK(relative(ours.cross_section, static_cast<double>(exact.cross_section)) <=
          narrow.error(angle));
    for (std::size_t e = 0; e < spin_entry_count; ++e)
      CHECK(distance(ours.spins[e], static_cast<double>(exact.spins[e])) <= narrow.error(angle));
    const auto own = narrow.helicities(angle);
    CHECK(distance(own.antiquark,
                   static_cast<double>(wide.helicities(angle.as<Wide>()).antiquark)) <= own.error);
  }
}

TEST_CASE("a small cut follows the soft-gluon formula, and a large one changes nothing") {
  const auto rate = [](double cut) {
    return ResolvedProduction(polarised, {.max_energy = cut})
        .production()
        .integrated()
        .cross_section;
  };
  Setup<double> born = polarised;
  born.order = Order::lo;
  const double v = Production(born).kinematics().v();
  const double per_logarithm =
      0.1 * 4 / (3 * std::numbers::pi) * ((1 + v * v) / v * std::log((1 + v) / (1 - v)) - 2);
  CHECK(relative(rate(1e-12) - rate(1e-13),
                 per_logarithm * std::log(10.0) * Production(born).integrated().cross_section) <
        1e-12);
  CHECK(rate(440) == Production(polarised).integrated().cross_section);
  CHECK(ResolvedProduction(polarised, {.max_energy = 1}).has_large_logarithm());
  CHECK(!ResolvedProduction(polarised, {.max_energy = 50}).has_large_logarithm());
}

TEST_CASE("light quarks flip their helicities at the known rate") {
  const ResolvedProduction<double> light(
      {.sqrt_s = 2000, .mass = 1, .expanded = true, .alpha_s = 0.1});
  CHECK(distance(light.helicities(Angles<double>::all()).correlation,
                 -1 + 0.4 / (3 * std::numbers::pi)) < 2e-4);
}

TEST_CASE("an empty window and a wish for proof are refused") {
  const auto refused = [](Options options) {
    options["sqrt_s"] = "1000";
    return refusal([&] { answer(Query(Quantities::observables, options)); });
  };
  CHECK(contains(refused({{"min_gluon_energy", "440"}}), "no gluon has more than 439.03"));
  CHECK(contains(refused({{"min_gluon_energy", "50"}, {"max_gluon_energy", "50"}}), "empty"));
  CHECK(contains(refused({{"min_gluon_energy", "50"}, {"order", "lo"}}), "empty"));
  CHECK(contains(refused({{"max_gluon_energy", "0"}}), "must be positive"));
  CHECK(contains(refused({{"max_gluon_energy", "50"}, {"digits", "10"}}), "--precision"));
  CHECK(contains(refusal([] {
                   proven_observables({{"sqrt_s", "500"}, {"helicities", "true"}}, 10);
                 }),
                 "--precision"));
}

TEST_CASE("check and the C interface take cuts and helicities") {
  const std::string header =
      "sqrt_s,cos_theta,max_gluon_energy,O_ll,helicity_plus_minus\n1000,0.3,50,0.8949898170363,"
      "\n1000,0.3,500,,";
  const Options options = {{"pol_e", "-0.8"}, {"pol_p", "0.3"}, {"alpha_s", "0.1"}};
  const CheckReport report = check_text(header + "0.0660452061031\n", options);
  CHECK(report.passed());
  CHECK(contains(report.text(), "against integrated values"));
  CHECK(!check_text(header + "0.0660452161031\n", options).passed());

  const double cosine = 0.3;
  std::array<double, TTSPIN_HELICITY_COUNT> results{};
  REQUIRE(ttspin_helicities(1000, &cosine, "pol_e=-0.8 pol_p=0.3 alpha_s=0.1", results.data()) ==
          TTSPIN_OK);
  CHECK(distance(results[1], 0.0660452061031) < 1e-13);
  CHECK(contains(ttspin_message(), "estimated error"));
}

}  // namespace ttspin::test
