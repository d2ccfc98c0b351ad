#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

using boost::multiprecision::cpp_bin_float_100;
using boost::multiprecision::cpp_dec_float_50;
using boost::multiprecision::mpfr_float_500;

/// Arb's algorithm shares nothing with the tables or the Bernoulli series.
template <Real T>
void check_dilog(const T& x) {
  const WorkingPrecision scope(2 * precision_bits<T> + 64);
  const Ball exact = dilog(to_ball(x));
  const bool is_next_to_zero = x > 12.5 && x < 12.7;
  INFO("x = " << to_text(x));
  CHECK(epsilons(dilog(x), exact, is_next_to_zero ? log(to_ball(x) - 1) : exact) <= 2);
}

}  // namespace

TEMPLATE_TEST_CASE("dilog is within 2 epsilon on the whole real line", "", double, long double,
                   quad, mp50, cpp_bin_float_100, cpp_dec_float_50, mpfr_float_500) {
  Random random(1);
  for (int i = 0; i < (std::is_same_v<TestType, double> ? 4000 : 60); ++i) {
    const double sign = i % 2 == 0 ? 1 : -1;
    check_dilog(random.filled<TestType>(random.uniform(-3, 3)));
    check_dilog(random.filled<TestType>(random.uniform(-70, 70)));
    check_dilog(random.filled<TestType>(sign * random.log_uniform(1e-300, 1e300)));
    check_dilog(random.filled<TestType>(1 + sign * random.log_uniform(1e-15, 0.5)));
  }
  for (const double edge :
       {-63.0, -1.0, 0.5, 1 - 1.0 / 64, 1.0, 1 + 1.0 / 64, 2.0, 12.595170369845016, 65.0}) {
    for (const int side : {-1, 0, 1})
      check_dilog(TestType(TestType(edge) * (1 + side * epsilon<TestType>())));
  }
}

TEMPLATE_TEST_CASE("dilog has its special values", "", double, long double, quad, mp50) {
  using Limits = std::numeric_limits<TestType>;
  const TestType pi_squared = square(boost::math::constants::pi<TestType>());
  const double tolerance = 3 * convert<double>(epsilon<TestType>());
  CHECK(relative(dilog(TestType(1)), pi_squared / 6) <= tolerance);
  CHECK(relative(dilog(TestType(-1)), -pi_squared / 12) <= tolerance);
  CHECK(relative(dilog(TestType(2)), pi_squared / 4) <= tolerance);
  CHECK(!std::signbit(static_cast<double>(dilog(TestType(0.0)))));
  CHECK(std::signbit(static_cast<double>(dilog(TestType(-0.0)))));
  CHECK(dilog(Limits::min()) == Limits::min());
  CHECK(dilog(Limits::denorm_min()) == Limits::denorm_min());
  CHECK(dilog(Limits::infinity()) == -Limits::infinity());
  CHECK(dilog(TestType(-Limits::infinity())) == -Limits::infinity());
  CHECK(isnan(dilog(Limits::quiet_NaN())));
  check_dilog(Limits::max());
  check_dilog(Limits::lowest());
}

}  // namespace ttspin::test
