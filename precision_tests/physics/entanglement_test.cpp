#include "support/support.hpp"
#include "ttspin/multiprecision.hpp"

namespace ttspin::test {
namespace {

template <Number T>
SpinMatrix<T> werner(const T& p) {
  SpinMatrix<T> state{};
  state[0] = T(1);
  for (const std::size_t axis : {1, 2, 3}) state(axis, axis) = -p;
  return state;
}

template <Real T>
SpinMatrix<T> pure(const std::array<Complex<T>, 4>& psi) {
  DensityMatrix<T> rho;
  for (std::size_t i = 0; i < 16; ++i) rho[i / 4][i % 4] = psi[i / 4] * conj(psi[i % 4]);
  return detail::normalised<T>(spin_matrix(rho), nullptr);
}

}  // namespace

TEMPLATE_TEST_CASE("Bell and Werner states have their known markers", "", double, quad, mp50) {
  using T = TestType;
  const double tolerance = 32 * convert<double>(epsilon<T>());
  for (const int eighths : {0, 2, 3, 6, 8}) {
    const T p = T(eighths) / 8;
    const Entanglement<T> m = entanglement(werner(p));
    const T concurrence = larger(T((3 * p - 1) / 2), T(0));
    CHECK(distance(m.concurrence, concurrence) < tolerance);
    CHECK(distance(m.negativity, concurrence / 2) < tolerance);
    CHECK(distance(m.chsh, sqrt(T(8)) * p) < tolerance);
    CHECK(distance(m.purity, (1 + 3 * p * p) / 4) < tolerance);
    CHECK(distance(m.eigenvalues[0], (1 + 3 * p) / 4) < tolerance);
    CHECK(distance(m.eigenvalues[3], (1 - p) / 4) < tolerance);
    CHECK(distance(m.d_markers[0], -p) < tolerance);
    CHECK(distance(m.d_markers[2], p / 3) < tolerance);
    CHECK(distance(m.magic, log(T((1 + 3 * p * p) / (1 + 3 * p * p * p * p))) / log(T(2))) <
          tolerance);
  }
}

TEMPLATE_TEST_CASE("random pure and product states keep full precision", "", double, quad, mp50) {
  using T = TestType;
  const double tolerance = 32 * convert<double>(epsilon<T>());
  Random random(8);
  const auto draw = [&] { return Complex<T>{T(random.uniform(-1, 1)), T(random.uniform(-1, 1))}; };
  for (int i = 0; i < (std::is_same_v<T, double> ? 500 : 8); ++i) {
    const std::array psi = {draw(), draw(), draw(), draw()};
    const T length = norm(psi[0]) + norm(psi[1]) + norm(psi[2]) + norm(psi[3]);
    const T concurrence = 2 * sqrt(norm(psi[0] * psi[3] - psi[1] * psi[2])) / length;
    const Entanglement<T> m = entanglement(pure(psi));
    CHECK(distance(m.concurrence, concurrence) < tolerance);
    CHECK(distance(m.negativity, concurrence / 2) < tolerance);
    CHECK(distance(m.chsh, 2 * sqrt(T(1 + square(concurrence)))) < tolerance);

    const Entanglement<T> product =
        entanglement(pure<T>({psi[0] * psi[2], psi[0] * psi[3], psi[1] * psi[2], psi[1] * psi[3]}));
    CHECK(distance(product.concurrence, 0) < tolerance);
    CHECK(distance(product.purity, 1) < tolerance);
  }
}

TEST_CASE("balls enclose the known markers") {
  const WorkingPrecision scope(400);
  const Axes<Ball> turned = euler_axes<Ball>(1, 2, 3);
  const Entanglement<Ball> m =
      entanglement(rotated(werner<Ball>(1), turned, euler_axes<Ball>(0, 1, 0)));
  CHECK(m.concurrence.overlaps(1));
  CHECK(m.concurrence.accurate_bits() > 150);
  CHECK(m.negativity.overlaps(Ball(1) / 2));
  CHECK(m.eigenvalues[3].contains_zero());
}

TEST_CASE("the photon's Born matrix has its known concurrence") {
  // v^2 sin^2 / (2 - v^2 sin^2), for a pure vector coupling.
  for (const double energy : {349.21, 400.0, 1e4}) {
    const Production born(Setup<double>{.sqrt_s = energy, .order = Order::lo, .mz = 1e15});
    const double x = born.kinematics().v_squared() * 0.64;
    CHECK(distance(entanglement(born, Angles<double>::at(0.6)).concurrence, x / (2 - x)) <
          32 * epsilon<double>());
  }
}

TEST_CASE("the pair's concurrence keeps nearly full precision where it is ill-conditioned") {
  Random random(9);
  const WorkingPrecision scope(700);
  for (int i = 0; i < 60; ++i) {
    const Setup<double> setup{.sqrt_s = 349.2 + random.log_uniform(1e-3, 1e4),
                              .pol_e = i % 2 == 0 ? -1 : random.uniform(-1, 1),
                              .order = i % 3 == 0 ? Order::lo : Order::nlo};
    const auto angle =
        Angles<double>::at(i % 5 == 0 ? 1 - random.log_uniform(1e-12, 1) : random.uniform(-1, 1));
    const Ball exact = entanglement(Production(setup.as<Ball>()), angle.as<Ball>()).concurrence;
    REQUIRE(exact.radius() < ldexp(Ball(1), -70));
    CHECK(epsilons(entanglement(Production(setup), angle).concurrence, exact, 1) <= 256);
  }
}

TEST_CASE("a negative eigenvalue of the fixed-order matrix is reported") {
  const Entanglement<double> m =
      entanglement(Production(Setup<double>{.sqrt_s = 400}), Angles<double>::at(0));
  CHECK(distance(m.eigenvalues[3], -3e-4) < 1e-4);
  CHECK(contains(refusal([] { entanglement(SpinMatrix<double>{}); }), "normalised"));
}

}  // namespace ttspin::test
