#include <boost/multiprecision/cpp_bin_float.hpp>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {

TEST_CASE("the closed forms in balls give the reference values") {
  const WorkingPrecision scope(700);
  const auto rows = data_rows("coefficients.csv");
  REQUIRE(rows.size() == 5 * coefficient_count);
  for (std::size_t first = 0; first < rows.size(); first += coefficient_count) {
    const Ball input{Decimal(rows[first][1])};
    const auto k = rows[first][0] == "v" ? Kinematics<Ball>::from_velocity(input)
                                         : Kinematics<Ball>::from_xi(input);
    const auto born = born_coefficients(k);
    const auto nlo = closed_coefficients(k);
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      const auto& row = rows[first + i];
      INFO(row[0] << " = " << row[1] << ", " << row[2]);
      CHECK(row[2] == coefficient_names[i]);
      CHECK(relative(born[i], Ball(Decimal(row[3]))) < 1e-58);
      CHECK(relative(nlo[i], Ball(Decimal(row[4]))) < 1e-58);
    }
  }
}

TEMPLATE_TEST_CASE("the same closed forms run in every type", "", double, long double, quad, mp50,
                   boost::multiprecision::cpp_bin_float_50) {
  const auto values =
      closed_coefficients(Kinematics<TestType>::from_velocity(from_decimal<TestType>("0.6")));
  for (const auto& row : reference_coefficients_at("0.6")) {
    // About five digits cancel here.
    CHECK(relative(values[row[2]], from_decimal<TestType>(row[4])) <
          1e6 * convert<double>(epsilon<TestType>()));
  }
}

TEST_CASE("the total rate has the classic K factors") {
  const std::array<std::array<double, 3>, 3> known = {{{0.1, 45.678049154929, 47.673326650617},
                                                       {0.5, 6.2652823032563, 8.1087416811744},
                                                       {0.9, 1.3494751448207, 2.2983954471288}}};
  for (const auto& [v, vector, axial] : known) {
    const auto c = nlo_coefficients(Kinematics<double>::from_velocity(v));
    const double first = c["00_11U"] + c["00_11L"];
    const double second = c["00_12U"] + c["00_12L"];
    // The Born sums are 2 (3 - v^2) and 4 v^2.
    CHECK(relative((first + second) / (4 * v * 2 * (3 - v * v)), vector) < 1e-13);
    CHECK(relative((first - second) / (4 * v * 4 * v * v), axial) < 1e-12);
  }
}

TEMPLATE_TEST_CASE("kinematics are accurate whichever input is given", "", double, quad, mp50) {
  using K = Kinematics<TestType>;
  Random random(3);
  const WorkingPrecision scope(1000);
  // The plain definitions, which cancel, with digits to spare.
  const auto check = [](const K& k, const Ball& xi) {
    const Ball v = sqrt(1 - xi);
    const std::array<std::pair<TestType, Ball>, 5> members = {
        {{k.v(), v},
         {k.xi(), xi},
         {k.sqrt_xi(), sqrt(xi)},
         {k.one_minus_v(), 1 - v},
         {k.one_minus_sqrt_xi(), 1 - sqrt(xi)}}};
    for (const auto& [computed, exact] : members) CHECK(epsilons(computed, exact, exact) <= 3);
  };
  for (int i = 0; i < 200; ++i) {
    const auto small = random.filled<TestType>(random.log_uniform(1e-15, 1));
    for (const TestType& x : {small, TestType(1 - small)}) {
      check(K::from_velocity(x), 1 - square(to_ball(x)));
      check(K::from_xi(x), to_ball(x));
      const TestType mass = 250 * x;
      check(K::from_energy(500, mass), square(to_ball(mass) / 250));
    }
  }
}

TEST_CASE("bad kinematics and names are refused, with the value") {
  using K = Kinematics<double>;
  CHECK(contains(refusal([] { K::from_velocity(1); }), "v = 1"));
  CHECK(contains(refusal([] { K::from_velocity(-0.5); }), "-0.5"));
  CHECK(contains(refusal([] { K::from_velocity(std::nan("")); }), "nan"));
  CHECK(contains(refusal([] { K::from_xi(0); }), "xi = 0"));
  CHECK(contains(refusal([] { K::from_xi(1.5); }), "below threshold"));
  CHECK(contains(refusal([] { K::from_energy(300, 174.6); }), "349.2"));
  CHECK(contains(refusal([] { K::from_energy(300, 0); }), "mass = 0"));
  CHECK(
      contains(refusal([] { Kinematics<quad>::from_xi(from_decimal<quad>("1.1")); }), "xi = 1.1:"));
  CHECK(contains(refusal([] { Coefficients<double>()["tt_11X"]; }), "tt_11X"));
}

}  // namespace ttspin::test
