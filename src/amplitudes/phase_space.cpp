// In balls, whose functions do not depend on the system's libm.
#include "ttspin/amplitudes/phase_space.hpp"

#include <random>

#include "amplitudes/vector3.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin {
namespace {

using Vector = detail::Vector3<Ball>;
using Triad = detail::Triad<Ball>;
/// The beams, the quark, the antiquark and perhaps the gluon.
using Event = std::vector<Vector>;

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
  Vector at_angle(const Triad& triad, const Ball& cosine, const Ball& sine) {
    const Ball azimuth = 2 * Ball::pi() * uniform();
    return sine * cos(azimuth) * triad.axes[0] + sine * sin(azimuth) * triad.axes[1] +
           cosine * triad.axes[2];
  }

  Vector direction() {
    const Ball cosine = 2 * uniform() - 1;
    return at_angle(Triad::around({0, 0, 1}), cosine, sqrt(1 - square(cosine)));
  }

 private:
  std::mt19937_64 engine_;
};

bool needs_gluon(Region region) { return region == Region::soft || region == Region::collinear; }
bool needs_mass(Region region) {
  return region == Region::threshold || region == Region::high_energy;
}

void validate(const PointSample& sample, std::size_t index) {
  detail::require_non_negative("mass", sample.mass);
  detail::require_positive("sqrt_s", sample.sqrt_s);
  if (needs_mass(sample.region) && sample.mass == 0)
    detail::reject("mass", sample.mass, "in this region the energy follows from the mass");
  if (!needs_mass(sample.region) && sample.sqrt_s <= 2 * sample.mass)
    detail::reject("sqrt_s", sample.sqrt_s,
                   "not above the threshold 2 * mass = " + to_text(2 * sample.mass));
  if (sample.particles != 5 && (sample.particles != 4 || needs_gluon(sample.region)))
    detail::reject<double>(
        "particles", sample.particles,
        needs_gluon(sample.region) ? "a soft or collinear gluon needs 5" : "must be 4 or 5");
  if (index >= sample.count)
    detail::reject("index", static_cast<double>(index), "must be below the count");
}

std::vector<FourVector<double>> point_of_any_region(PointSample sample, std::size_t index) {
  std::vector<Region> regions;
  for (int i = 0; i < static_cast<int>(Region::all); ++i) {
    const auto region = static_cast<Region>(i);
    if (!(needs_gluon(region) && sample.particles == 4) &&
        !(needs_mass(region) && sample.mass == 0))
      regions.push_back(region);
  }
  if (sample.count < regions.size())
    detail::reject("count", static_cast<double>(sample.count),
                   "too few for " + std::to_string(regions.size()) + " regions");
  const auto start = [whole = sample.count, &regions](std::size_t i) {
    return whole * i / regions.size();
  };
  std::size_t i = 0;
  while (start(i + 1) <= index) ++i;
  sample.region = regions[i];
  sample.count = start(i + 1) - start(i);
  sample.seed += i << 32;
  return sample[index - start(i)];
}

class PointMaker {
 public:
  PointMaker(const PointSample& sample, std::size_t index) : sample_(sample), index_(index) {}

  /// Empty if no quark can follow the gluon that was drawn.
  std::vector<FourVector<double>> momenta() && {
    Event event = {{0, 0, energy_ / 2}, {0, 0, -energy_ / 2}};
    if (sample_.particles == 4) {
      const Vector quark = sqrt(v_squared_) * energy_ / 2 * dice_.direction();
      event.insert(event.end(), {quark, Ball(-1) * quark});
    } else if (!add_three_bodies(event)) {
      return {};
    }
    if (is(Region::forward)) point_along_beam(event);
    if (is(Region::tilted)) tilt(event);
    if (is(Region::boosted)) boost(event);
    std::vector<FourVector<double>> rounded;
    for (std::size_t i = 0; i < event.size(); ++i)
      rounded.push_back(on_shell(event[i], mass_of(i)));
    return rounded;
  }

 private:
  [[nodiscard]] bool is(Region region) const { return sample_.region == region; }
  [[nodiscard]] Ball mass_of(std::size_t particle) const {
    return particle == 2 || particle == 3 ? mass_ : Ball(0);
  }

  [[nodiscard]] Ball towards(const char* start, const char* end) const {
    return Ball(Decimal(start)) * exp(depth_ * log(Ball(Decimal(end)) / Ball(Decimal(start))));
  }

  [[nodiscard]] FourVector<double> on_shell(const Vector& momentum, const Ball& mass) const {
    const auto held = [&](const Ball& x) -> double {
      const auto nearest = from_ball<double>(x);
      if (!(std::abs(nearest) <= (sample_.is_exact_in_float ? std::numeric_limits<float>::max()
                                                            : std::numeric_limits<double>::max())))
        detail::reject("sqrt_s", from_ball<double>(energy_),
                       "the momenta are beyond the range of their type");
      return sample_.is_exact_in_float ? static_cast<float>(nearest) : nearest;
    };
    const detail::Vector3<double> p{held(momentum.x), held(momentum.y), held(momentum.z)};
    const Vector exact{to_ball(p.x), to_ball(p.y), to_ball(p.z)};
    return {held(sqrt(dot(exact, exact) + square(mass))), p.x, p.y, p.z};
  }

  bool add_three_bodies(Event& event) {
    // The gluon's share of the beam energy is at most v^2.
    const Ball share =
        is(Region::soft)
            ? towards("0.1", "1e-12") * smaller(1, 5 * v_squared_)
            : v_squared_ * (is(Region::random) ? dice_.uniform() : (1 + 8 * dice_.uniform()) / 10);
    const Ball omega = share * energy_ / 2;
    const Vector along = dice_.direction();
    const Vector gluon = omega * along;
    const Ball pair_mass_squared = energy_ * (energy_ - 2 * omega);
    Vector first;
    if (is(Region::collinear)) {
      // Solves 2 p.(q - k) = (q - k)^2 for the momentum at this angle to the gluon.
      const Ball angle = towards("1", "1e-10");
      const Ball pair_energy = energy_ - omega;
      const Ball recoil = omega * cos(angle);
      const Ball spread = square(pair_energy) - square(recoil);
      const Ball root = sqrt(square(pair_mass_squared / 2) - square(mass_) * spread);
      const Ball size = (pair_energy * root - recoil * pair_mass_squared / 2) / spread;
      if (!certainly_less(0, size)) return false;
      first = size * dice_.at_angle(Triad::around(along), cos(angle), sin(angle));
    } else {
      const Ball pair_mass = sqrt(pair_mass_squared);
      const Vector at_rest = sqrt(pair_mass_squared / 4 - square(mass_)) * dice_.direction();
      first = detail::RestFrame<Ball>(energy_ - omega, gluon, pair_mass)
                  .momentum_of(pair_mass / 2, at_rest);
    }
    event.insert(event.end(), {first, Ball(-1) * (first + gluon), gluon});
    if (index_ % 2 == 1) std::swap(event[2], event[3]);
    return true;
  }

  void point_along_beam(Event& event) {
    const Ball angle = towards("1", "1e-10");
    const Triad from = Triad::around(event[2].unit());
    const Triad to = Triad::around(
        dice_.at_angle(Triad::around({0, 0, index_ % 2 == 0 ? 1 : -1}), cos(angle), sin(angle)));
    for (std::size_t i = 2; i < event.size(); ++i) {
      const auto [x, y, z] = from.components(event[i]);
      event[i] = x * to.axes[0] + y * to.axes[1] + z * to.axes[2];
    }
  }

  void tilt(Event& event) {
    const Ball angle = towards("0.1", "1e-12");
    const Ball cosine = cos(angle);
    const Ball sine = sin(angle);
    // It turns about this unit vector.
    const Vector axis = dice_.at_angle(Triad::around({0, 0, 1}), 0, 1);
    for (Vector& p : event)
      p = cosine * p + sine * cross(axis, p) + (1 - cosine) * dot(axis, p) * axis;
  }

  void boost(Event& event) {
    const Ball growth = exp((1 + 99 * depth_) / 10);
    const detail::RestFrame<Ball> frame((growth + 1 / growth) / 2,
                                        (growth - 1 / growth) / 2 * dice_.direction(), 1);
    for (std::size_t i = 0; i < event.size(); ++i)
      event[i] = frame.momentum_of(sqrt(dot(event[i], event[i]) + square(mass_of(i))), event[i]);
  }

  const PointSample& sample_;
  std::size_t index_;
  Dice dice_{sample_.seed, index_};
  /// From 0 at the start of the region to 1 at its end.
  Ball depth_ = (index_ + dice_.uniform()) / sample_.count;
  Ball mass_ = to_ball(sample_.mass);
  Ball energy_ = is(Region::threshold)     ? 2 * mass_ / sqrt(1 - square(towards("0.5", "1e-6")))
                 : is(Region::high_energy) ? 2 * mass_ / towards("0.5", "1e-8")
                                           : to_ball(sample_.sqrt_s);
  Ball v_squared_ = 1 - square(2 * mass_ / energy_);
};

}  // namespace

std::vector<FourVector<double>> PointSample::operator[](std::size_t index) const {
  validate(*this, index);
  if (region == Region::all) return point_of_any_region(*this, index);
  const WorkingPrecision scope(4L * detail::limb_bits);
  for (PointSample attempt = *this;; attempt.seed += 0x9e3779b97f4a7c15) {
    if (auto momenta = PointMaker(attempt, index).momenta(); !momenta.empty()) return momenta;
  }
}

}  // namespace ttspin
