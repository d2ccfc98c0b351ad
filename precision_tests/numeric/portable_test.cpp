#include "ttspin/numeric/portable.hpp"

#include "support/batches.hpp"
#include "support/rounding.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

namespace portable = detail::portable;

/// MPFR's functions, which share no code with those under test.
using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<100>,
                                           boost::multiprecision::et_off>;

/// Calls judge(computed, exact) for each function.
template <Real T, std::invocable<const T&, const Ball&> Judge>
void try_functions(const T& x, const T& y, const Judge& judge) {
  INFO("x = " << to_text(x) << ", y = " << to_text(y));
  const Wide wide = convert<Wide>(x);
  judge(portable::sin(x), to_ball(Wide(sin(wide))));
  judge(portable::cos(x), to_ball(Wide(cos(wide))));
  judge(portable::atan2(y, x), to_ball(Wide(atan2(convert<Wide>(y), wide))));
  judge(portable::sqrt(T(abs(x))), to_ball(Wide(sqrt(abs(wide)))));
  judge(portable::log(T(abs(x))), to_ball(Wide(log(abs(wide)))));
  if (x > -1) judge(portable::log1p(x), to_ball(Wide(log1p(wide))));
  if (abs(x) < (std::same_as<T, float> ? 80 : 705))
    judge(portable::exp(x), to_ball(Wide(exp(wide))));
}

/// Of all sizes, next to 1, and next to the multiples of pi / 2.
double some_argument(Random& random) {
  const double sign = random.below(2) == 0 ? -1 : 1;
  const std::array choices = {random.log_uniform(1e-12, 1e12), random.uniform(0, 8),
                              random.uniform(690, 705), 1 + sign * random.log_uniform(1e-6, 0.1),
                              std::floor(random.log_uniform(1, 1e6)) * std::numbers::pi / 2};
  return (random.below(2) == 0 ? -1 : 1) * choices.at(random.below(choices.size()));
}

}  // namespace

TEST_CASE("the portable functions of a double are within 2 units of the last place") {
  Random random(91);
  const WorkingPrecision scope(400);
  for (int i = 0; i < 3000; ++i) {
    const double x = some_argument(random);
    try_functions(x, some_argument(random), [](double computed, const Ball& exact) {
      CHECK(distance(to_ball(computed), exact, ldexp(Ball(1), exact.binary_exponent() - 53)) <= 2);
    });
  }
}

TEMPLATE_TEST_CASE("those of the other IEEE types are correctly rounded", "", float, long double,
                   quad) {
  Random random(92);
  const WorkingPrecision scope(400);
  for (int i = 0; i < 200; ++i) {
    const auto x = random.filled<TestType>(some_argument(random));
    try_functions(x, random.filled<TestType>(some_argument(random)),
                  [](const TestType& computed, const Ball& exact) {
                    CHECK(is_nearest(to_ball(computed), exact, detail::format_of<TestType>));
                  });
  }
}

TEST_CASE("at zeros, poles and infinities they give what IEEE 754 asks") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto agree = [](double a, double b) {
    return std::isnan(b) ? std::isnan(a) : have_same_bits(a, b);
  };
  for (const double x : {0.0, -0.0, infinity, -infinity, std::nan("")}) {
    CHECK(agree(portable::sin(x), std::sin(x)));
    CHECK(agree(portable::cos(x), std::cos(x)));
    CHECK(agree(portable::exp(x), std::exp(x)));
    CHECK(agree(portable::log(x), std::log(x)));
    CHECK(agree(portable::log1p(x), std::log1p(x)));
    for (const double y : {0.0, -0.0, 1.0, -1.0, infinity}) {
      CHECK(agree(portable::atan2(y, x), std::atan2(y, x)));
      CHECK(agree(portable::atan2(x, y), std::atan2(x, y)));
    }
  }
  CHECK(agree(portable::log(1.0), 0));
  CHECK(std::isnan(portable::log(-1.0)));
  CHECK(portable::log1p(-1.0) == -infinity);
  CHECK(portable::exp(1e300) == infinity);
  CHECK(portable::exp(-800.0) == 0);
  CHECK(relative(portable::log(0x1p-1074), -1074 * std::numbers::ln2) < 1e-15);
}

}  // namespace ttspin::test
