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
    CHECK(contains(refusal([&] { exact_number(junk); }), junk));
  }
  CHECK(contains(refusal([] { exact_number(std::string(20000, '1') + "e-20000"); }), "limit"));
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

}  // namespace ttspin::test
