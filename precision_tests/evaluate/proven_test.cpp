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
