#include "ttspin/evaluate/expansion.hpp"

#include "evaluate/tables.hpp"
#include "support/support.hpp"

namespace ttspin::test {
namespace {

using detail::Expansion;

/// The series are short, so that the closed forms test their remainders.
void check_enclosure(const Expansion& expansion, const Ball& t, const Kinematics<Ball>& k) {
  for (const detail::Family family : detail::families) {
    const std::vector<Ball> exact = detail::enclosed_values(family, k);
    const std::vector<detail::LogSeries> series = expansion.members(family);
    for (std::size_t i = 0; i < exact.size(); ++i) {
      const Ball value = series[i].at(t);
      CHECK(value.accurate_bits() > 0);
      CHECK(value.overlaps(exact[i]));
    }
  }
}

}  // namespace

TEST_CASE("the expansions with their remainders hold the closed forms") {
  Random random(63);
  const WorkingPrecision scope(900);
  const Expansion threshold = Expansion::at_end(true, 10, -6);
  const Expansion high_energy = Expansion::at_end(false, 2, -9);
  const Expansion piece = Expansion::around(5, 1, 16);
  for (const double size : {1.0, random.uniform(0, 1), random.log_uniform(1e-9, 1)}) {
    const Ball t = to_ball(size);
    check_enclosure(threshold, t, Kinematics<Ball>::from_velocity(ldexp(t, -6)));
    check_enclosure(high_energy, t, Kinematics<Ball>::from_xi(square(ldexp(t, -9))));
    check_enclosure(piece, t, Kinematics<Ball>::from_xi(1 / (6 + t)));
  }
}

}  // namespace ttspin::test
