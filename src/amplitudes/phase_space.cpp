// In balls, whose functions do not depend on the system's libm.
#include "ttspin/amplitudes/phase_space.hpp"

#include <random>

#include "amplitudes/vector3.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin {
namespace {

using Vector = detail::Vector3<Ball>;

class Dice {
 public:
  Dice(std::uint64_t seed, std::uint64_t index) {
    constexpr int half = 32;
    std::seed_seq sequence{seed & UINT32_MAX, seed >> half, index & UINT32_MAX, index >> half};
    engine_.seed(sequence);
  }

  /// Strictly between 0 and 1.
  Ball uniform() { return ldexp(Ball(engine_() >> 11 | 1U), -53); }

  /// At this angle to the third axis.
  Vector at_angle(const detail::Triad<Ball>& triad, const Ball& cosine, const Ball& sine) {
    const Ball azimuth = 2 * Ball::pi() * uniform();
    return sine * cos(azimuth) * triad.axes[0] + sine * sin(azimuth) * triad.axes[1] +
           cosine * triad.axes[2];
  }

  Vector direction() {
    const Ball cosine = 2 * uniform() - 1;
    return at_angle(detail::Triad<Ball>::around({0, 0, 1}), cosine, sqrt(1 - square(cosine)));
  }

 private:
  std::mt19937_64 engine_;
};

void validate(const PointSample& sample, std::size_t index) {
  detail::require_positive("mass", sample.mass);
  detail::require_positive("sqrt_s", sample.sqrt_s);
  if (sample.region != Region::threshold && sample.sqrt_s <= 2 * sample.mass)
    detail::reject("sqrt_s", sample.sqrt_s,
                   "not above the threshold 2 * mass = " + to_text(2 * sample.mass));
  const bool needs_gluon = sample.region == Region::soft || sample.region == Region::collinear;
  if (sample.particles != 5 && (sample.particles != 4 || needs_gluon))
    detail::reject<double>("particles", sample.particles,
                           needs_gluon ? "a soft or collinear gluon needs 5" : "must be 4 or 5");
  if (index >= sample.count)
    detail::reject("index", static_cast<double>(index), "must be below the count");
}

FourVector<double> on_shell(const Vector& momentum, double mass) {
  const detail::Vector3<double> p{from_ball<double>(momentum.x), from_ball<double>(momentum.y),
                                  from_ball<double>(momentum.z)};
  const Vector rounded{to_ball(p.x), to_ball(p.y), to_ball(p.z)};
  return {from_ball<double>(sqrt(dot(rounded, rounded) + square(to_ball(mass)))), p.x, p.y, p.z};
}

}  // namespace

std::vector<FourVector<double>> PointSample::operator[](std::size_t index) const {
  validate(*this, index);
  const WorkingPrecision scope(4L * detail::limb_bits);
  Dice dice(seed, index);
  const Ball depth = (index + dice.uniform()) / count;
  const auto towards = [&](const char* start, const char* end) {
    return Ball(Decimal(start)) * exp(depth * log(Ball(Decimal(end)) / Ball(Decimal(start))));
  };
  const Ball m = to_ball(mass);
  const Ball energy = region == Region::threshold ? 2 * m / sqrt(1 - square(towards("0.5", "1e-6")))
                                                  : to_ball(sqrt_s);
  const Ball v_squared = 1 - square(2 * m / energy);
  const double beam = from_ball<double>(energy / 2);
  std::vector<FourVector<double>> momenta = {{beam, 0, 0, beam}, {beam, 0, 0, -beam}};
  if (particles == 4) {
    const Vector quark = sqrt(v_squared) * energy / 2 * dice.direction();
    momenta.insert(momenta.end(), {on_shell(quark, mass), on_shell(Ball(-1) * quark, mass)});
    return momenta;
  }

  // The gluon's share of the beam energy is at most v^2.
  const Ball share =
      region == Region::soft
          ? towards("0.1", "1e-12") * smaller(1, 5 * v_squared)
          : v_squared * (region == Region::random ? dice.uniform() : (1 + 8 * dice.uniform()) / 10);
  const Ball omega = share * energy / 2;
  const Vector along = dice.direction();
  const Vector gluon = omega * along;
  const Ball pair_mass_squared = energy * (energy - 2 * omega);
  Vector first;
  if (region == Region::collinear) {
    // Solves 2 p.(q - k) = (q - k)^2 for the momentum at this angle to the gluon.
    const Ball angle = towards("1", "1e-10");
    const Ball pair_energy = energy - omega;
    const Ball recoil = omega * cos(angle);
    const Ball spread = square(pair_energy) - square(recoil);
    // Beyond this energy of the gluon, no quark can follow it.
    const Ball root = sqrt(square(pair_mass_squared / 2) - square(m) * spread);
    const Ball size = (pair_energy * root - recoil * pair_mass_squared / 2) / spread;
    if (!certainly_less(0, size))
      return PointSample{region, count, seed + 0x9e3779b97f4a7c15, particles, sqrt_s, mass}[index];
    first = size * dice.at_angle(detail::Triad<Ball>::around(along), cos(angle), sin(angle));
  } else {
    const Ball pair_mass = sqrt(pair_mass_squared);
    const Vector at_rest = sqrt(pair_mass_squared / 4 - square(m)) * dice.direction();
    first = detail::RestFrame<Ball>(energy - omega, gluon, pair_mass)
                .momentum_of(pair_mass / 2, at_rest);
  }
  momenta.insert(momenta.end(), {on_shell(first, mass), on_shell(Ball(-1) * (first + gluon), mass),
                                 on_shell(gluon, 0)});
  if (index % 2 == 1) std::swap(momenta[2], momenta[3]);
  return momenta;
}

}  // namespace ttspin
