#include "physics/enclosed_observables.hpp"

#include <algorithm>
#include <tuple>

#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin::detail {
namespace {

/// From the scale `origin`, where y = 4 pi / alpha_s is `start`; as in evolve_inverse_coupling().
template <std::size_t points>
struct Evolution {
  using E = Enclosed<points>;
  E origin, start, beta0, b;

  [[nodiscard]] E to(const E& scale) const {
    const E goal = start + beta0 * (2 * log(scale / origin));
    E guess;
    for (std::size_t i = 0; i < points; ++i)
      guess.set_point(
          i, Enclosure(rough_root(start.point(i).high, goal.point(i).high, b.point(i).high)));
    const E mismatch = (guess - goal) - b * log((guess + b) / (start + b));
    // Above 2 pi the slope y / (y + b) exceeds 1/3. So `near` holds the root, and by the mean value
    // theorem one step of Newton's method with the slope over all of `near` holds it too.
    const E near = widened(guess, 3 * mismatch);
    const E least = 4 * pi<E>();
    return where(certainly_less(least, near) && certainly_less(least, goal),
                 guess - mismatch * (near + b) / near, E(std::numeric_limits<double>::quiet_NaN()));
  }

  static double rough_root(double start, double goal, double b) {
    const auto mismatch = [&](double y) {
      return (y - goal) - b * portable::log((y + b) / (start + b));
    };
    double y = goal;
    for (int step = 0; step < 4; ++step) {
      if (!(std::abs(improve_inverse_coupling(y, b, mismatch)) > 0x1p-18)) break;
    }
    return y;
  }
};

/// By their midpoints.
bool is_below(const Enclosure& a, const Enclosure& b) { return a.high - b.high < b.low - a.low; }

/// The ranges between mZ and the three thresholds.
class Running {
 public:
  explicit Running(const Setup<Enclosure>& setup) {
    std::array<Enclosure, 3> masses = {setup.mass_of(Fermion::charm),
                                       setup.mass_of(Fermion::bottom), setup.mass_of(Fermion::top)};
    std::ranges::sort(masses, is_below);
    const auto lighter = static_cast<std::size_t>(
        std::ranges::count_if(masses, [&](const Enclosure& m) { return is_below(m, setup.mz); }));
    for (std::size_t i = 0; i < borders_.size(); ++i) {
      borders_[i] = i == lighter ? setup.mz : masses.at(i < lighter ? i : i - 1);
      doubt_ += borders_[i].radius / borders_[i].high + step_error;
    }
    const auto fill = [&](std::size_t range, std::size_t border, const Enclosure& start) {
      const auto flavours = static_cast<int>(range <= lighter ? 3 + range : 2 + range);
      const auto [beta0, beta1] = beta_terms(setup.flavours.value_or(flavours));
      ranges_[range] = {borders_[border], start, Enclosure(beta0) / 3,
                        setup.loops == 1 ? Enclosure() : Enclosure(beta1) / beta0};
      if (setup.flavours) ranges_[range].origin = setup.mz;
    };
    const Enclosure at_mz = 4 * pi<Enclosure>() / setup.alpha_s_mz;
    const auto start_from = [&](std::size_t range, std::size_t border) {
      return border == lighter || setup.flavours ? at_mz : ranges_[range].to(borders_[border]);
    };
    for (std::size_t i = lighter; i < borders_.size(); ++i) fill(i + 1, i, start_from(i, i));
    for (std::size_t i = lighter + 1; i-- > 0;) fill(i, i, start_from(i + 1, i));
  }

  /// The last one is kept, until this thread's next call.
  static const Running& of(const Setup<Enclosure>& setup) {
    const auto parts = [](const Enclosure& x) { return std::array{x.high, x.low, x.radius}; };
    const std::tuple key(parts(setup.alpha_s_mz), parts(setup.mz),
                         parts(setup.mass_of(setup.fermion)), setup.fermion, setup.loops,
                         setup.flavours);
    static thread_local std::remove_const_t<decltype(key)> last_key;
    static thread_local std::optional<Running> last;
    if (!last || last_key != key) last.emplace(setup);
    last_key = key;
    return *last;
  }

  template <std::size_t points>
  [[nodiscard]] Enclosed<points> inverse_at(const Enclosed<points>& scale) const {
    Evolution<points> own;
    Enclosed<points> doubt;
    for (std::size_t i = 0; i < points; ++i) {
      const Enclosure x = scale.point(i);
      const Evolution<1>& range = ranges_[std::ranges::count_if(
          borders_, [&](const Enclosure& border) { return is_below(border, x); })];
      own.origin.set_point(i, range.origin);
      own.start.set_point(i, range.start);
      own.beta0.set_point(i, range.beta0);
      own.b.set_point(i, range.b);
      // Midpoints have put the scales in order. Where that was wrong, y has had the wrong slope
      // over their overlap; and by ln mu every slope is below 32.
      doubt.set_point(i, Enclosure(128 * (doubt_ + x.radius / x.high)));
    }
    return widened(own.to(scale), doubt);
  }

 private:
  std::array<Enclosure, 4> borders_;
  std::array<Evolution<1>, 5> ranges_;
  /// The borders' relative radii.
  double doubt_ = 0;
};

}  // namespace

template <std::size_t points>
Enclosed<points> enclosed_strength(const Setup<Enclosure>& setup, const Enclosed<points>& sqrt_s) {
  const auto pi_times = [](int n) { return n * pi<Enclosure>(); };
  if (!properties(setup.fermion).is_quark()) return fine_structure_constant(setup) / pi_times(4);
  if (setup.alpha_s) return *setup.alpha_s / pi_times(3);
  if (certainly_equal(setup.alpha_s_mz, 0)) return 0;
  const Running& running = Running::of(setup);
  if (setup.scale) return 4 / (3 * running.inverse_at(*setup.scale));
  return 4 / (3 * running.inverse_at(sqrt_s));
}

template Enclosure enclosed_strength(const Setup<Enclosure>&, const Enclosure&);
template Enclosures enclosed_strength(const Setup<Enclosure>&, const Enclosures&);

}  // namespace ttspin::detail
