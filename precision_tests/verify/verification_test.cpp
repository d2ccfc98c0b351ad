#include <set>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

const VerificationOptions quick{.velocities = {Decimal("0.37")}, .min_digits = 20};

std::set<std::string> failures(const std::vector<VerifiedFormula>& lines) {
  std::set<std::string> names;
  for (const VerifiedFormula& line : lines) {
    if (!line.passed) names.insert(line.name);
  }
  return names;
}

}  // namespace

TEST_CASE("every corrected formula is verified, Appendix A by quadrature") {
  const auto lines = verify_formulas(quick);
  CHECK(failures(lines).empty());
  CHECK(std::ranges::count(lines, "Appendix A against quadrature", &VerifiedFormula::section) ==
        16);
  CHECK(std::ranges::count(lines, "Form factors against the Feynman integral",
                           &VerifiedFormula::section) == 4);
}

TEST_CASE("the verification finds exactly the misprints of the printed edition") {
  VerificationOptions options = quick;
  options.printed = true;
  const std::set<std::string> expected = {"tt_44F",
                                          "nn_12U",
                                          "ll_11L",
                                          "ll_12L",
                                          "rho^nl",
                                          "rho^ln",
                                          "symmetry (A9), L+",
                                          "symmetry (A9), L-",
                                          "ll_11L -> 2 pi^2 Born",
                                          "ll_12L -> 2 pi^2 Born",
                                          "the others -> 0",
                                          "all 15 observables"};
  CHECK(failures(verify_formulas(options)) == expected);
}

TEST_CASE("changing one integer in a formula makes the verification fail") {
  detail::Edition edition = detail::corrected_edition();
  edition["lt_12I"].terms()[2].polynomial[3] += 1;
  CHECK(failures(detail::verify_edition(quick, edition)).contains("lt_12I"));

  // So does any other: each moves its coefficient by far more than the pass mark allows.
  const auto k = Kinematics<double>::from_velocity(0.6);
  const auto integrated = integrate_coefficients(k);
  const detail::TermEvaluator<double> evaluate(k, basis_integrals(k));
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    detail::Formula formula = detail::corrected_edition()[i];
    CHECK(relative(evaluate(formula), integrated.values[i]) < 1e-9);
    for (detail::Term& term : formula.terms()) {
      for (int& integer : term.polynomial) {
        ++integer;
        CHECK(relative(evaluate(formula), integrated.values[i]) > 1e-6);
        --integer;
      }
    }
  }
}

TEST_CASE("integration in mp50 gives 30 digits of the reference values") {
  const auto integrated =
      integrate_coefficients(Kinematics<mp50>::from_velocity(from_decimal<mp50>("0.6")));
  for (const auto& row : reference_coefficients_at("0.6")) {
    const mp50 reference = from_decimal<mp50>(row[4]);
    CHECK(distance(integrated.values[row[2]], reference, integrated.errors[row[2]]) <= 1);
    CHECK(distance(integrated.errors[row[2]], 0, reference) < 1e-30);
  }
}

TEMPLATE_TEST_CASE("the integration's error estimate is honest", "", double, long double) {
  Random random(14);
  for (int i = 0; i < 16; ++i) {
    const TestType small = random.log_uniform(1e-3, 0.8);
    const auto k = i % 2 == 0 ? Kinematics<TestType>::from_velocity(small)
                              : Kinematics<TestType>::from_xi(small * small);
    const auto integrated = integrate_coefficients(k);
    const auto closed = nlo_coefficients(k);
    INFO("v = " << k.v() << ", xi = " << k.xi());
    for (std::size_t c = 0; c < coefficient_count; ++c)
      CHECK(distance(integrated.values[c], closed[c], integrated.errors[c]) <= 1);
  }
  CHECK(contains(refusal([] { integrate_coefficients(Kinematics<TestType>::from_velocity(0)); }),
                 "v = 0"));
}

TEST_CASE("an audit measures a known error and a known loss") {
  const AuditOptions options{.min_v = 1e-9, .min_sqrt_xi = 1e-3, .points_per_decade = 8};
  const AuditResult off = audit<double>(
      [](const auto& k) { return nlo_coefficients(k)["tn_14L"] * (1 + 1e-9); }, "tn_14L", options);
  CHECK(distance(off.worst().digits, 9) < 0.01);
  CHECK(distance(off.worst_condition(), 1) < 0.01);
  CHECK(!off.range_with(10));

  // 1 - sqrt(1 - v^2) is v^2 / 2, so it loses two digits for each decade.
  const AuditResult naive =
      audit<double>([](const auto& k) { return 1 - k.sqrt_xi(); },
                    [](const Kinematics<Ball>& k) { return 1 - k.sqrt_xi(); }, options);
  CHECK(distance(naive.loss_at_threshold().value_or(0), 2) < 0.2);
  CHECK(distance(naive.loss_at_high_energy().value_or(1), 0) < 0.1);
  const double lowest_good_v =
      naive.range_with(10).value_or(std::pair<AuditPoint, AuditPoint>()).first.v();
  CHECK(distance(std::log10(lowest_good_v), -2.8) < 0.5);

  const AuditResult broken = audit<quad>(
      [](const auto&) { return std::numeric_limits<quad>::quiet_NaN(); }, "L0_0", options);
  CHECK(broken.worst().digits == 0);
  const AuditPoint worst = naive.worst().point;
  CHECK(from_decimal<mp50>(exact_number(worst.option().substr(4))) == worst.input);
  CHECK(contains(refusal([] { audit_points({.min_v = 0}); }), "min_v = 0"));
}

}  // namespace ttspin::test
