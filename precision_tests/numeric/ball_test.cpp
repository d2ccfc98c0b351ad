// Built as the library is, without the comparison operators of balls.
#define TTSPIN_NO_BALL_OPERATORS
#include "ttspin/numeric/ball.hpp"

#include "numeric/symmetric_eigen.hpp"
#include "support/support.hpp"

namespace ttspin::test {

template <class T>
concept HasComparison = requires(const T& x) {
  x < x;
}
|| requires(const T& x) { x == 0; };
static_assert(!HasComparison<Ball> && HasComparison<double>);

TEST_CASE("an undecided choice keeps both of its outcomes") {
  const WorkingPrecision scope(64);
  const Ball third = Ball(1) / 3;
  CHECK(!certainly_less(third, third));
  CHECK(!certainly_at_most(third, third));
  const Ball both = if_less(third, third, -5, 7);
  CHECK((both.overlaps(-5) && both.overlaps(7)));
  CHECK(certainly_equal(if_less(1, 1, -5, 7), 7));
  CHECK(certainly_equal(if_less(third, 1, -5, 7), -5));
}

TEST_CASE("what does not exist is told from what is not known") {
  const WorkingPrecision scope(64);
  const Ball almost_zero = Ball(1) / 3 * 3 - 1;
  for (const Ball& x : {1 / almost_zero, log(almost_zero), Ball::unknown()}) {
    for (const Ball& result :
         {x, 0 * x, sin(x), atan2(x, 1), sqrt(x), larger(x, 0), dilog(x), widened(1, x)})
      CHECK((!isfinite(result) && !result.is_undefined()));
  }
  for (const Ball& x : {Ball(1) / 0, Ball(0) / 0, log(Ball(0)), sqrt(Ball(-1))}) {
    Ball sum = 1;
    sum += x;
    for (const Ball& result : {x, -x, abs(x), 0 * x, sum, sin(x), atan2(x, 1), atan2(1, x), sqrt(x),
                               larger(x, 0), x + Ball::unknown()})
      CHECK((!isfinite(result) && result.is_undefined()));
  }
}

TEST_CASE("the templates that only users run on balls need no operators either") {
  const WorkingPrecision scope(200);
  const Production<Ball> pairs({.sqrt_s = 500, .order = Order::lo});
  const Ball half = Ball(1) / 2;
  const SpinMatrix<Ball> o = pairs.at(half).spins;
  const SpinMatrix<Ball> born = two_body_matrix(pairs.kinematics(), pairs.couplings(), half);
  CHECK(distance(born["tl"] / born["00"], o["tl"]) < 1e-50);
  const Ball y = Ball(1) / 16;
  CHECK(certainly_less(
      0, three_body_matrix(pairs.kinematics(), pairs.couplings(), y, y, half, half)[0]));
  CHECK(distance(DecayDistribution<Ball>(o).d(), Ball(1) / 3) < 1e-50);
  CHECK(distance(trace(rotated(o, basis_axes(Basis::beamline, pairs, half))), 1) < 1e-50);
}

TEST_CASE("enclosed eigenvalues allow for what the rotations leave") {
  // [[1, e], [e, 1]] has the eigenvalues 1 +- e, and no rotation can be found for an e around 0.
  const WorkingPrecision scope(64);
  const Ball e = ldexp(Ball(1), -20);
  detail::SquareMatrix<Ball> matrix(2);
  matrix(0, 0) = matrix(1, 1) = 1;
  matrix(0, 1) = matrix(1, 0) = widened(0, e);
  const std::vector<Ball> values = eigenvalues(diagonalise(matrix, false));
  CHECK(values[0].overlaps(1 + e));
  CHECK(values[1].overlaps(1 - e));
}

}  // namespace ttspin::test
