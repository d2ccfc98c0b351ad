#include "check/comparison/event_matrix.hpp"

#include "check/comparison/slipped.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/physics/bases.hpp"

namespace ttspin::detail {
namespace {

/// A beam along (t, n, l), and how its own axes are turned about l.
struct Beam {
  double sine, cosine;
  /// Its own t is (along, across, 0).
  double along = 1, across = 0;

  explicit Beam(const Direction& unit)
      : sine(std::sqrt(square(unit.x) + square(unit.y))), cosine(unit.z) {
    if (sine == 0) return;
    along = -unit.x / sine;
    across = -unit.y / sine;
  }

  [[nodiscard]] Direction in_own_axes(const Direction& p) const {
    return {along * p.x + across * p.y, along * p.y - across * p.x, p.z};
  }
  [[nodiscard]] SpinMatrix<double> from_own_axes(const SpinMatrix<double>& spins) const {
    return rotated(spins, {{{along, -across, 0}, {across, along, 0}, {0, 0, 1}}});
  }
};

/// The top, the antitop and the gluon, scaled so that tops of the pole mass have the same energy.
std::array<Direction, 3> on_mass_shell(const TopPair& pair, const SpinFrame& frame, double mass) {
  const Direction top{0, 0, frame(pair.tops[0].momentum).z};
  const Direction gluon = spatial(frame(pair.partons));
  const Direction antitop = -(top + gluon);
  // Newton's method: the energy is convex in the scale, so that it cannot go astray.
  double scale = 1;
  constexpr int most_steps = 30;
  for (int count = 0; count < most_steps; ++count) {
    double excess = scale * gluon.length() - frame.sqrt_s();
    double slope = gluon.length();
    for (const Direction& p : {top, antitop}) {
      const double energy = std::sqrt(square(mass) + square(scale) * dot(p, p));
      excess += energy;
      slope += scale * dot(p, p) / energy;
    }
    if (std::abs(excess) < 1e-12 * frame.sqrt_s()) break;
    scale -= excess / slope;
  }
  return {scale * top, scale * antitop, scale * gluon};
}

SpinMatrix<double> emission(const Setup<double>& setup, const std::array<Direction, 3>& outgoing,
                            const Beam& beam, const Slips& slips) {
  // Exactly along l, the beam would not fix the matrix element's axes.
  const double sine = std::max(beam.sine, 1e-9);
  const double energy = setup.sqrt_s / 2;
  std::array<Momentum, 5> momenta = {{{energy, -energy * sine, 0, energy * beam.cosine},
                                      {energy, energy * sine, 0, -energy * beam.cosine}}};
  for (std::size_t i = 0; i < outgoing.size(); ++i)
    momenta[2 + i] =
        on_shell(beam.in_own_axes(outgoing[i]), i < 2 ? setup.mass_of(Fermion::top) : 0);
  if (!slips.empty())
    return Slipped<double>(Products<double>({Part::real, setup, std::nullopt, momenta}), slips)
        .matrix();
  return MatrixElement<double>(setup).detail_evaluate(Part::real, momenta).born.spins;
}

}  // namespace

EventMatrix event_matrix(Setup<double> setup, const TopPair& pair, const SpinFrame& frame,
                         const Slips& slips) {
  setup.sqrt_s = frame.sqrt_s();
  const Production<double> production(setup);
  // Rounding errors are far below the statistical ones, so a dip needs no care.
  const AngularMatrix<double>& inclusive = production.detail_view().matrix.leading;
  const bool has_gluon = pair.partons.e > 0 && setup.order == Order::lo;
  std::array<Direction, 3> outgoing;
  if (has_gluon) outgoing = on_mass_shell(pair, frame, setup.mass_of(Fermion::top));
  const auto with_beam_along = [&](const Direction& direction) {
    const Beam beam(direction.unit());
    if (has_gluon) return beam.from_own_axes(emission(tree_level(setup), outgoing, beam, slips));
    const auto weights = AngularWeights<double>::at(beam.cosine, beam.sine);
    return beam.from_own_axes(
        slips.empty() ? inclusive(weights)
                      : Slipped<double>({setup, production.kinematics(), weights}, slips).matrix());
  };

  const Momentum electron = frame(pair.beams[0]);
  const Momentum positron = frame(pair.beams[1]);
  SpinMatrix<double> spins = with_beam_along(spatial(electron));
  // With one photon at any angle, each beam gives its own matrix, times its energy squared.
  constexpr double invisible_tilt = 1e-5;
  const double tilt = (spatial(electron).unit() + spatial(positron).unit()).length();
  if (tilt > invisible_tilt) {
    const SpinMatrix<double> other = with_beam_along(-spatial(positron));
    for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
      spins[entry] += square(positron.e / electron.e) * other[entry];
  }
  const auto& rate = inclusive.parts[0];
  const double unit = 2 * (rate[0] + rate[1]) / 3;
  // More than the rounding of momenta can do.
  constexpr double notable_tilt = 1e-3;
  return {spins,
          {rate[0] / unit, rate[1] / unit, rate[2] / unit},
          geometry_at(production.kinematics(), frame.cos_theta()),
          tilt > notable_tilt};
}

}  // namespace ttspin::detail
