// The error terms of the proofs: a rough ball must hold the value that a precise one finds.
#include "support/support.hpp"

namespace ttspin::test {
namespace {

constexpr long precise_bits = 400;

bool holds(const Ball& rough, const Ball& precise) {
  REQUIRE(certainly_less(precise.radius(), ldexp(Ball(1), -90)));
  return rough.overlaps(precise);
}

}  // namespace

TEST_CASE("the running coupling's ball holds the root") {
  Random random(18);
  int finite = 0;
  for (int i = 0; i < 300; ++i) {
    const WorkingPrecision scope(precise_bits);
    const Setup<double> setup{.sqrt_s = random.log_uniform(2, 1e6),
                              .alpha_s_mz = random.uniform(0.1, 0.12)};
    Setup<Ball> blurred = setup.as<Ball>();
    const Ball precise = strong_coupling(blurred);
    // The true input is at the edge of its ball, where Newton's method on midpoints misses it.
    const Ball offset = ldexp(Ball(1), -20);
    if (i % 2 == 0) blurred.alpha_s_mz = widened(blurred.alpha_s_mz + offset, offset);
    const WorkingPrecision low(12 + static_cast<long>(random.below(50)));
    const Ball rough = strong_coupling(blurred);
    finite += isfinite(rough) ? 1 : 0;
    CHECK(holds(rough, precise));
  }
  CHECK(finite > 280);
}

TEST_CASE("the quadrature's ball holds the average") {
  const WorkingPrecision scope(precise_bits);
  for (const int energy : {400, 3000, 100000}) {
    const Production<Ball> pairs({.sqrt_s = energy, .pol_e = Ball(1) / 2});
    for (const Basis basis : {Basis::kpn, Basis::beamline, Basis::off_diagonal}) {
      const Kinematics<Ball>& k = pairs.kinematics();
      const detail::RotatedMatrix<Ball> matrix{basis, pairs.detail_view().matrix, k.sqrt_xi(),
                                               k.one_minus_v()};
      const SpinMatrix<Ball> precise = averaged(matrix, -1, 1, 120);
      for (const long bits : {16, 24}) {
        const SpinMatrix<Ball> rough = averaged(matrix, -1, 1, bits);
        for (std::size_t e = 0; e < spin_entry_count; ++e) {
          CHECK(isfinite(rough[e]));
          CHECK(holds(rough[e], precise[e]));
        }
      }
    }
  }
}

TEST_CASE("the markers' balls hold those of every state inside") {
  // Around a state that is diagonal already, nothing but the error terms covers the neighbours.
  Random random(19);
  const WorkingPrecision scope(precise_bits);
  const Ball radius = ldexp(Ball(1), -30);
  for (int i = 0; i < 12; ++i) {
    SpinMatrix<Ball> blurred{};
    blurred[0] = blurred["ll"] = 1;
    if (i % 2 == 0) blurred["l0"] = blurred["0l"] = 1;
    SpinMatrix<Ball> inside = blurred;
    for (const char* name : {"tt", "nn", "tn", "t0", "0n", "tl"}) {
      blurred[name] = widened(0, radius);
      inside[name] = radius * to_ball(random.uniform(-1, 1));
    }
    const Entanglement<Ball> rough = entanglement(blurred);
    const Entanglement<Ball> precise = entanglement(inside);
    for (std::size_t e = 0; e < 4; ++e) CHECK(holds(rough.eigenvalues[e], precise.eigenvalues[e]));
    CHECK(holds(rough.concurrence, precise.concurrence));
    CHECK(holds(rough.negativity, precise.negativity));
    CHECK(holds(rough.chsh, precise.chsh));
    CHECK(certainly_less(rough.concurrence.radius(), Ball(1) / 10));
  }
}

TEST_CASE("at a low precision every result's ball holds the precise one") {
  Random random(20);
  for (int i = 0; i < 30; ++i) {
    const Query query(Quantities::observables,
                      {{"sqrt_s", to_text(random.log_uniform(360, 5000))},
                       {"cos_theta", to_text(random.uniform(-1, 1))},
                       {"pol_e", to_text(random.uniform(-1, 1))},
                       {"mw", "80.4"},
                       {"basis", std::string(bases.at(i % bases.size()).name)},
                       {"expanded", i % 2 == 0 ? "true" : "false"},
                       {"all", "true"}});
    const auto at = [&](long bits) {
      const WorkingPrecision scope(bits);
      Evaluation<Ball> result;
      evaluate(query, rounded_inputs<Ball>(query.inputs), result);
      return result.values;
    };
    const std::vector<Ball> precise = at(precise_bits);
    const std::vector<Ball> rough = at(50 + static_cast<long>(random.below(30)));
    CHECK(isfinite(rough[1]));
    for (std::size_t e = 0; e < rough.size(); ++e) CHECK(holds(rough[e], precise[e]));
  }
}

}  // namespace ttspin::test
