#include <future>

#include "support/support.hpp"

namespace ttspin::test {

using Status = ProvenValue::Status;

TEST_CASE("proven coefficients are the reference values, rounded") {
  const WorkingPrecision scope(400);
  const auto rows = data_rows("coefficients.csv");
  for (std::size_t first = 0; first < rows.size(); first += coefficient_count) {
    for (const int digits : {1, 17, 55}) {
      const ProvenResults results = proven_coefficients({{rows[first][0], rows[first][1]}}, digits);
      for (std::size_t i = 0; i < coefficient_count; ++i) {
        CHECK(results.values[i].status == Status::rounded);
        CHECK(results.values[i].text() ==
              rounded_midpoint(Ball(Decimal(rows[first + i][4])), digits).text());
      }
    }
  }
}

TEST_CASE("proven observables are the reference values") {
  const ProvenResults results = proven_observables({{"sqrt_s", "500"},
                                                    {"cos_theta", "0.5"},
                                                    {"pol_e", "-80%"},
                                                    {"pol_p", "0.3"},
                                                    {"alpha_s", "0.1"}},
                                                   40);
  for (const auto& row : data_rows("observables.csv"))
    CHECK(results[row[0]].value == Decimal(row[1]));
}

TEST_CASE("zeros, ties and poles end, and say what was proven") {
  const ProvenResults born = proven_coefficients({{"v", "0.45"}, {"order", "lo"}}, 3);
  CHECK(born["tt_11U"].status == Status::zero);
  CHECK(born["00_44F"].text() == "1.80");
  // 2 (1 + 0.45^2) = 2.405
  CHECK(born["00_11U"].status == Status::tie);
  CHECK(born["00_11U"].text() == "2.40");
  CHECK(born["00_11U"].bound < Decimal("1e-100"));

  const auto values = prove(20, 0, [] {
    return std::vector{square(sqrt(Ball(2))) - 2, Ball(1) / 0,
                       widened(Ball(1) / 3, Ball(Decimal("1e-9")))};
  });
  CHECK(values[0].status == Status::near_zero);
  CHECK(contains(values[0].remark(), "at most 1e-"));
  CHECK(values[1].status == Status::undefined);
  CHECK(values[2].status == Status::bounded);
  CHECK(values[2].text().starts_with("0.33333"));
  CHECK(contains(refusal([] { proven_coefficients({{"v", "0.5"}}, 10001); }), "10001"));
}

TEST_CASE("an energy exactly at threshold is known to be so") {
  const ProvenResults results = proven_coefficients({{"sqrt_s", "349.2"}}, 20);
  CHECK(results["00_11L"].text() == "19.739208802178717238");  // 2 pi^2
  CHECK(results["00_44F"].status == Status::zero);
}

TEST_CASE("the side of the Z pole is exact, however close and however the energy is given") {
  const auto f_ll = [](const std::string& name, const std::string& value, const char* mass) {
    const ProvenValue result = proven_observables({{name, value},
                                                   {"fermion", "tau"},
                                                   {"mass", mass},
                                                   {"mz", "100.1"},
                                                   {"order", "lo"},
                                                   {"cos_theta", "0.5"},
                                                   {"all", "true"}},
                                                  20)["f_LL"];
    CHECK(result.is_certain());
    return result.text();
  };
  const std::string below = f_ll("sqrt_s", "100.0" + std::string(40, '9'), "1");
  const std::string above = f_ll("sqrt_s", "100.1" + std::string(40, '0') + "1", "1");
  CHECK(below.starts_with('-') != above.starts_with('-'));
  // With a mass of 0.4 mZ the pole is at xi = 0.64 and v = 0.6.
  for (const std::size_t zeros : {30, 118, 600}) {
    CHECK(f_ll("xi", "0.64" + std::string(zeros, '0') + "1", "40.04") == below);
    CHECK(f_ll("xi", "0.63" + std::string(zeros, '9'), "40.04") == above);
    CHECK(f_ll("v", "0.5" + std::string(zeros, '9'), "40.04") == below);
  }
  for (const auto& [name, value] : {std::pair{"xi", "0.64"}, {"v", "0.6"}, {"sqrt_s", "100.1"}}) {
    CHECK(f_ll(name, value, "40.04") == above);
    const Options pole = {{name, value}, {"mass", "40.04"}, {"mz", "100.1"}, {"gamma_z", "0"}};
    CHECK(contains(refusal([&] { proven_observables(pole, 5); }), "Z pole"));
  }

  // Without exact inputs, a ball on the pole holds both signs.
  const WorkingPrecision scope(100);
  const Ball energy(Decimal("100.1"));
  const Ball both =
      chiral_couplings(Setup<Ball>{.sqrt_s = energy, .fermion = Fermion::tau, .mz = energy}).f_ll;
  CHECK(both.contains_zero());
}

TEST_CASE("a lack of precision is made up for, or admitted, and is never called undefined") {
  const Options decoupled = {{"sqrt_s", "500"},
                             {"cos_theta", "0"},
                             {"order", "lo"},
                             {"mz", "1e200"},
                             {"basis", "offdiagonal"}};
  const ProvenResults few = proven_observables(decoupled, 10);
  const ProvenResults many = proven_observables(decoupled, 100);
  const WorkingPrecision scope(400);
  for (const char* name : {"O_z0", "O_xx", "O_zz"}) {
    CHECK(few[name].status == Status::rounded);
    CHECK(few[name].value == rounded_midpoint(Ball(many[name].value), 10));
  }

  const auto values = prove(10, 0, [] {
    const Ball third = Ball(1) / 3;
    return std::vector{1 / (third + ldexp(Ball(1), -9000) - third), 1 / (3 * third - 1)};
  });
  CHECK(values[0].text() == "1.861919824e2709");  // 2^9000
  CHECK(values[1].status == Status::unable);
  CHECK(contains(values[1].remark(), "unable"));
  CHECK(
      proven_observables({{"v", "0"}, {"cos_theta", "0"}, {"all", "true"}}, 5)["K_factor"].status ==
      Status::undefined);
}

TEST_CASE("threads at different precisions do not disturb each other") {
  const auto text = [](int digits) {
    return proven_coefficients({{"v", "0.01"}}, digits)["0l_14L"].text();
  };
  std::vector<std::pair<int, std::future<std::string>>> jobs;
  for (int digits = 5; digits < 400; digits += 33)
    jobs.emplace_back(digits, std::async(std::launch::async, text, digits));
  for (auto& [digits, job] : jobs) CHECK(job.get() == text(digits));
}

}  // namespace ttspin::test
