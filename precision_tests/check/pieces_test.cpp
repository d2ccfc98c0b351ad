// Slips in one piece of a calculation. The wrong values come from the public formulas and the
// explicit spinors, and not from the pieces.
#include <fmt/core.h>

#include "support/support.hpp"
#include "ttspin/check/events.hpp"
#include "ttspin/check/points.hpp"

namespace ttspin::test {
namespace {

using K = Kinematics<double>;

std::string first_explanation(const std::string& table, const Options& options = {}) {
  const CheckReport report = check_text(table, options, {OptionStyle::command_line});
  REQUIRE(report.disagrees());
  REQUIRE_FALSE(report.explanations.empty());
  return report.explanations[0].text;
}

/// At ten energies and angles.
std::string table_of(const std::string& name,
                     const std::function<double(const Setup<double>&, double)>& value,
                     Setup<double> setup = {}) {
  std::string text = "sqrt_s cos_theta " + name + "\n";
  for (int i = 0; i < 10; ++i) {
    setup.sqrt_s = 370 + 13 * i * i;
    const double cosine = (i * 7 % 10 * 19 - 87) / 100.0;
    text += fmt::format("{} {} {:.11e}\n", setup.sqrt_s, cosine, value(setup, cosine));
  }
  return text;
}

double tt_12u_with_3s(const K& k) {
  return nlo_coefficients(k)["tt_12U"] + 2 * k.xi() * basis_integrals(k).l3;
}

Production<double> with_coefficients(
    const Setup<double>& setup, const std::function<void(Coefficients<double>&, const K&)>& spoil) {
  const K k = K::from_energy(setup.sqrt_s, 174.6);
  Coefficients<double> nlo = nlo_coefficients(k);
  spoil(nlo, k);
  return {setup, k, &nlo};
}

double dot(const FourVector<double>& a, const FourVector<double>& b) {
  return a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z;
}

}  // namespace

TEST_CASE("a wrong integer is named with its term and its equation") {
  const std::string expected =
      "3 s in place of 4 s in the factor (2 + 4 s + s^2) of the term with l3 in the O(alpha_s) "
      "coefficient tt_12U of Eq. (B5)";
  const auto spoil = [](Coefficients<double>& nlo, const K& k) {
    nlo["tt_12U"] = tt_12u_with_3s(k);
  };
  for (const Basis basis : {Basis::tnl, Basis::krn}) {
    const auto value = [&](const Setup<double>& setup, double cosine) {
      return with_coefficients(setup, spoil).at(cosine)["O_tt"];
    };
    CHECK(contains(first_explanation(table_of(basis == Basis::tnl ? "O_tt" : "O_rr", value),
                                     {{"basis", std::string(properties(basis).name)}}),
                   expected));
  }
  CHECK(contains(explanations_of(audit<double>(tt_12u_with_3s, "tt_12U")).at(0).text, expected));
  for (const std::string_view name : {"tt_11U", "tn_13U", "nn_11U", "0l_14L"})
    CHECK(explanations_of(
              audit<double>([&](const K& k) { return closed_coefficients(k)[name]; }, name))
              .empty());
}

TEST_CASE("any factor on any coefficient is found, in ratios too") {
  Random random(301);
  const std::array<std::pair<double, std::string>, 3> factors = {
      {{0, "without"}, {-1, "the other sign of"}, {0.75, "a factor 3/4 on"}}};
  for (int i = 0; i < 8; ++i) {
    const std::string name(coefficient_names.at(6 + random.below(64)));
    const auto& factor = factors.at(random.below(3));
    const Setup<double> beams{.pol_e = -0.8, .expanded = i % 2 == 0};
    const auto value = [&](const Setup<double>& setup, double cosine) {
      return with_coefficients(setup, [&](auto& nlo, const K& /*k*/) { nlo[name] *= factor.first; })
          .at(cosine)[name.substr(0, 2)];
    };
    CHECK(contains(
        first_explanation(table_of("O_" + name.substr(0, 2), value, beams),
                          {{"pol_e", "-0.8"}, {"expanded", beams.expanded ? "true" : "false"}}),
        factor.second + " the O(alpha_s) coefficient " + name));
  }
}

TEST_CASE("bosons, orders and the scale are pieces") {
  const auto rate = [](Setup<double> setup, double cosine, Exchange bosons, Order order) {
    setup.exchange = bosons;
    setup.order = order;
    return Production(setup).at(cosine).cross_section;
  };
  using enum Exchange;
  CHECK(first_explanation(table_of("dsigma_dcos", [&](const auto& setup, double cosine) {
          return rate(setup, cosine, photon, Order::nlo) + rate(setup, cosine, z, Order::nlo);
        })) == "it would pass without the interference of photon and Z");
  CHECK(contains(first_explanation(table_of("K_factor",
                                            [&](const auto& setup, double cosine) {
                                              return 0.25 +
                                                     0.75 * rate(setup, cosine, all, Order::nlo) /
                                                         rate(setup, cosine, all, Order::lo);
                                            })),
                 "a factor 3/4 on the O(alpha_s) term"));
  CHECK(contains(first_explanation(table_of("O_ll",
                                            [&](const auto& setup, double cosine) {
                                              return Production(setup).at(cosine)["O_ll"] *
                                                     rate(setup, cosine, all, Order::nlo) /
                                                     rate(setup, cosine, all, Order::lo);
                                            })),
                 "without the O(alpha_s) term in the denominator"));
  CHECK(contains(first_explanation(table_of("dsigma_dcos",
                                            [](Setup<double> setup, double cosine) {
                                              setup.scale = setup.sqrt_s / 2;
                                              return Production(setup).at(cosine).cross_section;
                                            })),
                 "alpha_s at the scale 1/2 x sqrt_s"));
  std::string asymmetries = "sqrt_s A_FB\n";
  for (const double energy : {380, 450, 600, 900, 1500}) {
    const auto spoil = [](auto& nlo, const K& /*k*/) { nlo["00_44F"] = -nlo["00_44F"]; };
    asymmetries +=
        fmt::format("{} {}\n", energy,
                    forward_backward_asymmetry(with_coefficients({.sqrt_s = energy}, spoil)));
  }
  CHECK(contains(first_explanation(asymmetries),
                 "the other sign of the O(alpha_s) coefficient 00_44F"));
}

TEST_CASE("the pieces of a matrix element are named") {
  const Options few = {{"count", "12"}, {"alpha_s", "0.118"}};
  const MatrixElement<double> element({.alpha_s = 0.118});
  const auto explanation = [&](auto function, const std::string& name, Options options = {}) {
    options.insert(few.begin(), few.end());
    return audit_momenta(function, name, options).explanations.at(0).text;
  };
  CHECK(contains(explanation(
                     [&](auto p) {
                       const auto loop = element.virtual_part(p);
                       return loop.finite.value() +
                              loop.pole.value() *
                                  (std::log(4 * std::numbers::pi) - std::numbers::egamma);
                     },
                     "finite_00"),
                 "the pole times (ln 4 pi - gamma_E)"));
  CHECK(contains(explanation(
                     [&](auto p) {
                       const auto loop = element.virtual_part(p);
                       return loop.finite.value() - loop.born.value() * loop.loop_unit * 4 / 3;
                     },
                     "finite_00"),
                 "-4/3 times Born x alpha_s / 2 pi"));
  const MatrixElement<double> photon(
      {.pol_e = 0.4, .alpha_s = 0.118, .exchange = Exchange::photon});
  const MatrixElement<double> z({.pol_e = 0.4, .alpha_s = 0.118, .exchange = Exchange::z});
  for (const std::string entry : {"00", "n0", "tl", "plus_minus"}) {
    CHECK(contains(explanation([&](auto p) { return photon.real(p)[entry] + z.real(p)[entry]; },
                               "real_" + entry, {{"pol_e", "0.4"}}),
                   "without the interference of photon and Z"));
  }
  // In Feynman's gauge a massless quark's own emission has 1 / (p3.k) x sum (p_i.k)(p_j.p4).
  const MatrixElement<double> massless(
      {.mass = 0.0, .alpha_s = 0.118, .exchange = Exchange::photon});
  const auto without_quark = [&](auto p) {
    const double own =
        (dot(p[0], p[4]) * dot(p[1], p[3]) + dot(p[1], p[4]) * dot(p[0], p[3])) / dot(p[2], p[4]);
    const double all = dot(p[0], p[1]) *
                       (square(dot(p[0], p[2])) + square(dot(p[0], p[3])) +
                        square(dot(p[1], p[2])) + square(dot(p[1], p[3]))) /
                       (dot(p[2], p[4]) * dot(p[3], p[4]));
    return massless.real(p).value() * (1 - own / all);
  };
  CHECK(contains(explanation(without_quark, "real_00", {{"mass", "0"}, {"exchange", "photon"}}),
                 "without the squared emission from the quark"));
}

TEST_CASE("stored slips are named") {
  CHECK(contains(check_events(data_path("cases/density-conjugated.lhe")).cause, "the transpose"));
  CHECK(contains(check_events(data_path("cases/density-unnormalised.lhe")).cause,
                 "divided by its trace"));
  CHECK(contains(check_table(data_path("cases/cancels-to-zero.dat")).explanations.at(0).text,
                 "nn_11U: cancellation near threshold"));
  CHECK(check_table(data_path("cases/contact-sign.dat"), {{"sqrt_s", "1000"}, {"alpha_s", "0.118"}})
            .explanations.at(0)
            .options == Options{{"rename", "contact_ll=-contact_ll"}});
}

TEST_CASE("two slips at once are found") {
  CHECK(contains(first_explanation(table_of("dsigma_dcos",
                                            [](Setup<double> setup, double cosine) {
                                              setup.mass = 173;
                                              return Production(setup).at(cosine).cross_section /
                                                     1000;
                                            })),
                 "(--mass 173 --rename dsigma_dcos=dsigma_dcos_pb)"));
  const std::string both =
      first_explanation(table_of("dsigma_dcos", [](Setup<double> setup, double cosine) {
        setup.sin2w = 0.2223;
        return with_coefficients(setup, [](auto& nlo, const K& /*k*/) { nlo["00_11L"] = 0; })
            .at(cosine)
            .cross_section;
      }));
  std::string derived = "sqrt_s sigma A_FB\n";
  for (const double energy : {380, 450, 600, 900, 1500}) {
    const Production<double> pairs({.sqrt_s = energy, .mass = 173, .alpha_s = 0.118});
    derived += fmt::format("{} {:.9e} {:.9e}\n", energy, pairs.integrated().cross_section,
                           forward_backward_asymmetry(pairs));
  }
  CHECK(check_text(derived, {{"alpha_s", "0.1"}}).explanations.at(0).options ==
        Options{{"alpha_s", "0.118"}, {"mass", "173"}});
  CHECK(contains(both, "--sin2w 0.2223"));
  CHECK(contains(both, "without the O(alpha_s) coefficient 00_11L"));
}

TEST_CASE("what the rows cannot tell apart is one entry, with the rows that would") {
  std::string table = "cos_theta dsigma_dcos\n";
  for (const double cosine : {-0.8, -0.3, 0.1, 0.6, 0.9}) {
    const auto spoil = [](auto& nlo, const K& /*k*/) { nlo["00_11L"] *= 1.2345678901; };
    table += fmt::format("{} {:.9e}\n", cosine,
                         with_coefficients({.sqrt_s = 500}, spoil).at(cosine).cross_section);
  }
  const CheckReport report = check_text(table, {{"sqrt_s", "500"}});
  CHECK(contains(report.explanations.at(0).text, ", or with"));
  CHECK(contains(report.explanations.at(0).text, "rows at other energies"));
  CHECK(std::ranges::count(report.explanations, true, &Explanation::is_shown) <= 3);
}

TEST_CASE("a difference that nothing explains is described") {
  std::string table = "sqrt_s cos_theta dsigma_dcos\n";
  for (const double energy : {355, 400, 700, 3000}) {
    for (const double cosine : {-0.7, 0.1, 0.9})
      table += fmt::format("{} {} {:.10e}\n", energy, cosine,
                           Production<double>({.sqrt_s = energy}).at(cosine).cross_section +
                               (1 - cosine * cosine) * std::cbrt(1e4 / energy));
  }
  const CheckReport report = check_text(table);
  CHECK(contains(report.text(), "the difference is proportional to sin^2 theta"));
  // It is a quarter of the rate in one row.
  CHECK(contains(report.text(), "larger than O(alpha_s)"));
  CHECK(contains(report.plot(), "yours / ttspin"));

  std::string coefficients = "v tn_14L\n";
  for (const double v : {0.01, 0.02, 0.2, 0.5, 0.8})
    coefficients += fmt::format("{} {:.12e}\n", v,
                                4 * std::numbers::pi * v * (1 - v * v) * (1 + std::pow(v, 1.7)));
  CHECK(contains(check_text(coefficients).text(), "goes as v^1.7 at the lowest energies"));
}

}  // namespace ttspin::test
