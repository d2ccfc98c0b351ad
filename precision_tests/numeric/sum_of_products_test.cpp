#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {

TEST_CASE("a sum of products in quad is as good as with its own operators") {
  Random random(65);
  const WorkingPrecision scope(1000);
  for (int i = 0; i < 3000; ++i) {
    std::array<quad, 6> x;
    const double spread = i % 2 == 0 ? 4 : 1e30;
    for (quad& factor : x) {
      factor = random.filled<quad>(random.log_uniform(1 / spread, spread));
      factor *= std::array{-1, -1, -1, 0, 1, 1, 1}.at(random.below(7));
    }
    if (i % 5 == 0) x[2] = -x[0], x[3] = x[1] * (1 + quad(random.log_uniform(1e-36, 1)));
    Ball exact = 0;
    Ball size = 0;
    for (std::size_t j = 0; j < x.size(); j += 2) {
      exact += to_ball(x[j]) * to_ball(x[j + 1]);
      size += abs(to_ball(x[j]) * to_ball(x[j + 1]));
    }
    const quad sum = detail::sum_of_products(x[0], x[1], x[2], x[3], x[4], x[5]);
    // Half an ulp, and 2^-120 of the largest product.
    const Ball allowed = ldexp(abs(exact), -113) + ldexp(size, -120);
    CHECK(certainly_at_most(abs(to_ball(sum) - exact), allowed));
  }
}

TEST_CASE("a sum of products in quad meets the ends of the range") {
  using Limits = std::numeric_limits<quad>;
  const auto sum = [](const quad& a, const quad& x, const quad& b, const quad& y) {
    return detail::sum_of_products(a, x, b, y);
  };
  const quad third = quad(1) / 3;
  CHECK(sum(third, 7, -7, third) == 0);
  CHECK(sum(1 - Limits::epsilon() / 2, 1, Limits::epsilon(), quad(3) / 8) == 1);
  CHECK(sum(Limits::denorm_min(), 4, Limits::denorm_min(), 1) == 5 * Limits::denorm_min());
  CHECK(sum(Limits::min(), 0.5, Limits::min(), 0.25) == Limits::min() * 3 / 4);
  CHECK(sum(Limits::max(), 1, 0, 1) == Limits::max());
  CHECK(sum(Limits::max(), 1, Limits::max(), 1) == Limits::infinity());
  CHECK(isnan(sum(Limits::infinity(), 0, 1, 1)));
}

}  // namespace ttspin::test
