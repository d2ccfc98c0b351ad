#include "physics/enclosed_observables.hpp"

#include <algorithm>
#include <tuple>

#include "physics/running_coupling.hpp"

namespace ttspin::detail {
namespace {

double rough_root(double start, double goal, double b) {
  const auto mismatch = [&](double y) {
    return (y - goal) - b * portable::log((y + b) / (start + b));
  };
  double y = goal;
  for (int step = 0; step < 4; ++step) {
    if (!(std::abs(improve_inverse_coupling(y, b, mismatch)) > 0x1p-18)) break;
  }
  return y;
}

/// y = 4 pi / alpha_s at a scale of the range; as in evolve_inverse_coupling().
template <std::size_t points, Scalar E = Enclosed<points>>
E evolved(const CouplingRange<E>& range, const E& scale) {
  const auto& [origin, start, beta0, b] = range;
  const E goal = start + beta0 * (2 * log(scale / origin));
  E guess;
  for (std::size_t i = 0; i < points; ++i)
    guess.set_point(i,
                    {rough_root(start.point(i).high, goal.point(i).high, b.point(i).high), 0, 0});
  const E mismatch = (guess - goal) - b * log((guess + b) / (start + b));
  // Above 2 pi the slope y / (y + b) exceeds 1/3. So `near` holds the root, and by the mean value
  // theorem one step of Newton's method with the slope over all of `near` holds it too.
  const E near = widened(guess, 3 * mismatch);
  const E least = 4 * pi<E>();
  return where(certainly_less(least, near) && certainly_less(least, goal),
               guess - mismatch * (near + b) / near, E(std::numeric_limits<double>::quiet_NaN()));
}

/// By their midpoints.
bool is_below(const Enclosure& a, const Enclosure& b) { return a.high - b.high < b.low - a.low; }

/// The last one is kept, until this thread's next call.
const CouplingRanges<Enclosure>& ranges_of(const Setup<Enclosure>& setup) {
  const auto parts = [](const Enclosure& x) { return std::array{x.high, x.low, x.radius}; };
  const std::tuple key(parts(setup.alpha_s_mz), parts(setup.mz),
                       parts(setup.mass_of(setup.fermion)), setup.fermion, setup.loops,
                       setup.flavours);
  static thread_local std::remove_const_t<decltype(key)> last_key;
  static thread_local std::optional<CouplingRanges<Enclosure>> last;
  if (!last || last_key != key) last.emplace(setup, is_below, evolved<1>);
  last_key = key;
  return *last;
}

template <std::size_t points>
Enclosed<points> inverse_at(const Setup<Enclosure>& setup, const Enclosed<points>& scale) {
  const auto& [borders, ranges] = ranges_of(setup);
  // The borders' relative radii.
  double of_borders = 0;
  for (const Enclosure& border : borders) of_borders += border.radius / border.high + step_error;
  CouplingRange<Enclosed<points>> own;
  Enclosed<points> doubt;
  for (std::size_t i = 0; i < points; ++i) {
    const Enclosure x = scale.point(i);
    const auto& range = ranges[std::ranges::lower_bound(borders, x, is_below) - borders.begin()];
    own.origin.set_point(i, range.origin);
    own.start.set_point(i, range.start);
    own.beta0.set_point(i, range.beta0);
    own.b.set_point(i, range.b);
    // Midpoints have put the scales in order. Where that was wrong, y has had the wrong slope
    // over their overlap; and by ln mu every slope is below 32.
    doubt.set_point(i, Enclosure(128 * (of_borders + x.radius / x.high)));
  }
  return widened(evolved<points>(own, scale), doubt);
}

}  // namespace

template <std::size_t points>
Enclosed<points> enclosed_strength(const Setup<Enclosure>& setup, const Enclosed<points>& sqrt_s) {
  if (!properties(setup.fermion).is_quark())
    return fine_structure_constant(setup) / (4 * pi<Enclosure>());
  if (setup.alpha_s) return *setup.alpha_s / (3 * pi<Enclosure>());
  if (certainly_equal(setup.alpha_s_mz, 0)) return 0;
  if (setup.scale) return 4 / (3 * inverse_at(setup, *setup.scale));
  return 4 / (3 * inverse_at(setup, sqrt_s));
}

template Enclosure enclosed_strength(const Setup<Enclosure>&, const Enclosure&);
template Enclosures enclosed_strength(const Setup<Enclosure>&, const Enclosures&);

}  // namespace ttspin::detail
