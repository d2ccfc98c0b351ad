#include <fmt/core.h>

#include <boost/math/quadrature/gauss.hpp>

#include "check/verdict/column_verdict.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

/// Ten energies with errors of 0.1 %; `bias` gives each row's shift in units of its error.
std::string monte_carlo(Random& random, const std::function<double(int)>& bias) {
  std::string text = "ecm sigma error O_ll error\n";
  for (int row = 0; row < 10; ++row) {
    const double energy = 400 + 50 * row;
    const Observables<double> right = Production(Setup<double>{.sqrt_s = energy}).integrated();
    const double error = right.cross_section / 1000;
    text += fmt::format("{} {:.6e} {:.2e} {:.6f} {:.6f}\n", energy,
                        right.cross_section + error * (random.normal() + bias(row)), error,
                        right["O_ll"] + 0.004 * random.normal(), 0.004);
  }
  return text;
}

}  // namespace

TEST_CASE("the three tests of pulls have their known tails") {
  CHECK(relative(detail::pull_statistics(std::vector{3.0}).p_value, 0.0026997960632602) < 1e-10);
  // For two rows the tail of chi^2 is exp(-chi^2 / 2).
  CHECK(relative(detail::pull_statistics(std::vector{3.0, -3.0}).p_value, 3 * std::exp(-9.0)) <
        1e-10);
  CHECK(relative(detail::pull_statistics(std::vector(9, 1.0)).p_value, 3 * 0.0026997960632602) <
        1e-10);
  CHECK(detail::pull_statistics(std::vector{1e200, 0.0}).p_value == 0);
}

TEST_CASE("false alarms are as rare as stated") {
  Random random(23);
  for (const std::size_t rows : {1, 3, 50}) {
    int alarms = 0;
    std::vector<double> pulls(rows);
    for (int i = 0; i < 20000; ++i) {
      for (double& pull : pulls) pull = random.normal();
      alarms += detail::pull_statistics(pulls).p_value < 0.01 ? 1 : 0;
    }
    // 200 are allowed for, give or take 14; far fewer would waste power.
    CHECK(alarms < 242);
    CHECK(alarms > 80);
  }
  int alarms = 0;
  for (int i = 0; i < 100; ++i)
    alarms +=
        check_text(monte_carlo(random, [](int) { return 0; }), {{"false_alarm", "0.1"}}).passed()
            ? 0
            : 1;
  CHECK(alarms < 19);
  CHECK(alarms > 1);
}

TEST_CASE("a common shift, one outlier and too much scatter are all found") {
  Random random(24);
  const std::vector<std::function<double(int)>> faults = {
      [](int) { return 2; }, [](int row) { return row == 4 ? 7 : 0; },
      [](int row) { return row % 2 == 0 ? 3 : -3; }};
  for (const auto& fault : faults) {
    int found = 0;
    for (int i = 0; i < 10; ++i)
      found +=
          check_text(monte_carlo(random, fault)).columns.at(0).verdict == Verdict::failed ? 1 : 0;
    CHECK(found >= 9);
  }
  const PullStatistics statistics = check_text(monte_carlo(random, [](int) { return 0; }))
                                        .columns.at(0)
                                        .statistics.value_or(PullStatistics());
  CHECK(relative(statistics.precision, 1e-3 / std::sqrt(10.0)) < 0.01);
  CHECK(check_text("ecm sigma\n500 999 +- 500").columns.at(0).verdict == Verdict::unsure);
}

TEST_CASE("bins are compared with integrals, not with midpoints") {
  const Production pairs(Setup<double>{.sqrt_s = 500});
  std::array<std::string, 4> tables = {"cos_min cos_max dsigma_dcos O_ll\n",
                                       "costh cos_lo cos_hi sigma_pb\n", "costh dsigma/dcos\n",
                                       "cos_min cos_max dsigma_dcos\n"};
  for (const double low : {-1.0, -0.5, 0.0, 0.5}) {
    const auto integral = [&](std::size_t entry) {
      return boost::math::quadrature::gauss<double, 7>::integrate(
          [&](double c) { return pairs.at(c).cross_section * pairs.at(c).spins[entry]; }, low,
          low + 0.5);
    };
    tables[0] += fmt::format("{} {} {}+-0.01 {}+-0.0001\n", low, low + 0.5, 2 * integral(0),
                             integral(15) / integral(0));
    tables[1] += fmt::format("{} {} {} {}\n", low + 0.25, low, low + 0.5, integral(0) / 1000);
    tables[2] += fmt::format("{} {}+-0.01\n", low + 0.25, 2 * integral(0));
    tables[3] +=
        fmt::format("{} {} {}+-0.01\n", low, low + 0.5, pairs.at(low + 0.25).cross_section);
  }
  const Options energy = {{"sqrt_s", "500"}};
  CHECK(check_text(tables[0], energy).passed());
  CHECK(check_text(tables[1], energy).passed());
  CHECK(check_text(tables[2], {{"sqrt_s", "500"}, {"bin_width", "0.5"}}).passed());
  CHECK(contains(check_text(tables[2], energy).columns.at(0).cause, "bin_width=0.5"));
  CHECK(!check_text(tables[3], energy).passed());
}

}  // namespace ttspin::test
