#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"
#include "ttspin/numeric/log_series.hpp"

namespace ttspin::test {

TEST_CASE("decimals are read exactly, and junk is refused") {
  CHECK(Decimal("-001.250e2").text() == "-125.0");
  CHECK(Decimal(".5") == Decimal("5e-1"));
  CHECK(Decimal("174.6").doubled() == Decimal("349.2"));
  CHECK(Decimal("-2") < Decimal("-1.5"));
  CHECK(Decimal("0.1") < Decimal("0.10000000000000000000000000001"));
  CHECK(Decimal("5e2").short_text() == "500");
  CHECK(exact_number("-0x1.8p-3") == Decimal("-0.1875"));
  for (const char* junk : {"", "nan", "inf", "1e", "1.2.3", "500GeV", " 1", "--1", "0x", "0x1q",
                           "1e1001", "0x1p99999999999", "1e99999999999999999999"}) {
    CHECK(contains(refusal([&] { exact_number(junk); }), "'" + std::string(junk) + "'"));
  }
  CHECK(contains(refusal([] { exact_number(std::string(20000, '1') + "e-20000"); }), "limit"));
}

TEST_CASE("decimal arithmetic is exact") {
  Random random(17);
  for (int i = 0; i < 300; ++i) {
    const long a = static_cast<long>(random.below(2000)) - 1000;
    const long b = static_cast<long>(random.below(2000)) - 1000;
    const auto scaled = [](long n, long power) {
      return Decimal(std::to_string(n)).times_power_of_ten(power);
    };
    CHECK(scaled(a, -2) + scaled(b, 1) == scaled(a + 1000 * b, -2));
    CHECK(scaled(a, 3) - scaled(b, 3) == scaled(a - b, 3));
    CHECK(scaled(a, -7) * scaled(b, 2) == scaled(a * b, -5));
  }
}

TEST_CASE("the search for a largest or smallest value keeps a NaN") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const auto& [a, b] : {std::pair{nan, 1.0}, {1.0, nan}}) {
    CHECK(std::isnan(larger(a, b)));
    CHECK(std::isnan(smaller(a, b)));
  }
}

TEMPLATE_TEST_CASE("text reads back exactly, and decimals round to nearest", "", double,
                   long double, quad, mp50) {
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    const auto x =
        random.filled<TestType>((i % 2 == 0 ? 1 : -1) * random.log_uniform(1e-200, 1e200));
    CHECK(from_decimal<TestType>(to_text(x)) == x);
    CHECK(convert<TestType>(convert<mp50>(x)) == x);
    // A quotient of small integers is correctly rounded.
    const auto numerator = static_cast<int>(random.below(1000000));
    CHECK(from_decimal<TestType>(std::to_string(numerator) + "e-6") ==
          TestType(numerator) / 1000000);
  }
}

TEST_CASE("a series with logarithms expands the dilogarithm at 1") {
  // Li2(1 - t) = pi^2/6 + sum of t^k (ln t / k - 1 / k^2).
  const WorkingPrecision scope(200);
  const detail::LogSeries series = dilog(1 - detail::LogSeries::variable(8));
  CHECK(relative(series.coefficient(0, 0), square(Ball::pi()) / 6) < 1e-50);
  for (int k = 1; k < 7; ++k) {
    CHECK(relative(series.coefficient(k, 0), Ball(-1) / (k * k)) < 1e-50);
    CHECK(relative(series.coefficient(k, 1), Ball(1) / k) < 1e-50);
  }
}

TEST_CASE("a series keeps a coefficient that may or may not be zero") {
  using detail::LogSeries;
  const WorkingPrecision scope(64);
  const Ball tiny = ldexp(Ball(1), -100);
  const LogSeries t = LogSeries::variable(4);
  const LogSeries series = (LogSeries(1 + tiny) + t - 1) * LogSeries(1 / tiny);
  CHECK(series.coefficient(0, 0).overlaps(1));
  CHECK_THROWS_AS(1 / series, std::logic_error);
}

}  // namespace ttspin::test
