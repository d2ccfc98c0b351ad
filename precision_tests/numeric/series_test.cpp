// The series are cut so early here that their remainders decide.
#include "support/support.hpp"
#include "ttspin/numeric/log_series.hpp"

// Last, because FLINT defines macros.
#include "numeric/exact_series.hpp"

namespace ttspin::test {
namespace {

using detail::ExactSeries;
using detail::LogSeries;

/// Every operation, and the dilogarithm at 0, at 1, in between and at both infinities.
template <Scalar T>
std::vector<T> sample_functions(const T& w, int a, int b) {
  const T root = sqrt(T(1 + a * w + b * w * w));
  const T ratio = (1 + w) / (3 - b * w);
  return {root,
          ratio / w,
          log(T(w * root)) * ratio,
          dilog(T(w * ratio)),
          dilog(T(1 - w * root)) * log(w),
          dilog(T(ratio * root)),
          dilog(T(-root / (w * w))),
          dilog(T(ratio / w)) - root};
}

}  // namespace

TEST_CASE("a series with its remainder holds the function") {
  Random random(61);
  const WorkingPrecision scope(200);
  double largest_share = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const int a = static_cast<int>(random.below(5)) - 2;
    const int b = static_cast<int>(random.below(5)) - 2;
    const int order = 4 + static_cast<int>(random.below(5));
    const Ball reach = ldexp(Ball(1), -4);
    const auto series = sample_functions(LogSeries(reach) * LogSeries::variable(order), a, b);
    for (const double t : {1.0, random.uniform(0, 1), random.log_uniform(1e-4, 1)}) {
      const auto exact = sample_functions(reach * to_ball(t), a, b);
      for (std::size_t i = 0; i < exact.size(); ++i) {
        INFO("function " << i << ", a = " << a << ", b = " << b << ", t = " << t);
        const Ball value = series[i].at(to_ball(t));
        REQUIRE(value.radius() < 1);
        CHECK(value.overlaps(exact[i]));
        if (value.radius() > to_ball(1e-40))
          largest_share =
              std::max(largest_share, distance(midpoint(value), exact[i], value.radius()));
      }
    }
  }
  // A bound that was too small would show.
  CHECK(largest_share > 0.9);
}

TEST_CASE("a remainder is not finite if a divisor can vanish") {
  const LogSeries t = LogSeries::variable(6);
  for (const LogSeries& series : {1 / (1 - 2 * t), sqrt(1 - 2 * t), log(1 + 2 * t), dilog(2 * t)})
    CHECK(!isfinite(series.at(Ball(1) / 4)));
  CHECK_THROWS_AS(t.at(2), std::logic_error);
  CHECK_THROWS_AS(t.without([](int, int) { return true; }), std::logic_error);
}

TEST_CASE("exact series prove the identities of the dilogarithm, and nothing else") {
  const ExactSeries t = ExactSeries::variable(9);
  const ExactSeries zeta = square(pi<ExactSeries>()) / 6;
  const ExactSeries x = 12 * t / (5 + t);
  const ExactSeries reflection = dilog(x) + dilog(1 - x) + log(x) * log(1 - x) - zeta;
  const ExactSeries inversion = dilog(-x) + dilog(-1 / x) + square(log(x)) / 2 + zeta;
  const ExactSeries root =
      2 * log(sqrt(1 + x)) - log(6 + 6 * x) + log(ExactSeries(2)) + log(ExactSeries(3));
  const ExactSeries y = (1 + t) / 2;
  const ExactSeries at_half = dilog(y) + dilog(1 - y) + log(y) * log(1 - y) - zeta;
  const ExactSeries at_minus_one =
      dilog(-2 * y) + dilog(-1 / (2 * y)) + square(log(2 * y)) / 2 + zeta;
  for (const ExactSeries& zero : {reflection, inversion, root, at_half, at_minus_one}) {
    for (int power = -2; power < 7; ++power) CHECK(zero.vanishes(power, 0));
    CHECK(!zero.vanishes(20, 0));
    const ExactSeries spoiled = zero + t * t * log(t) / 1000000007 / 1000000007 / 1000000007;
    CHECK(!spoiled.vanishes(2, 0));
    CHECK(!spoiled.vanishes(2, 1));
    CHECK(spoiled.vanishes(2, 2));
  }
}

}  // namespace ttspin::test
