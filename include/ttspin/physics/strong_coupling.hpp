#pragma once

#include <array>
#include <string_view>

#include "ttspin/numeric/portable.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin {
namespace detail {

/// One step of Chebyshev's method towards the y where mismatch(y) is zero. That is convex and
/// rising, with the slope y / (y + b), and each step triples the bits. Returns mismatch(y) / y.
template <Scalar T, std::invocable<const T&> Mismatch>
T improve_inverse_coupling(T& y, const T& b, const Mismatch& mismatch) {
  const T per_y = 1 / y;
  T share = midpoint(T(mismatch(y) * per_y));
  y = midpoint(T(y - share * (y + b + b * (y + b) * per_y * share / 2)));
  return share;
}

/// 3 beta0 and 3 beta1.
constexpr std::array<int, 2> beta_terms(int flavours) {
  return {33 - 2 * flavours, 306 - 38 * flavours};
}

/// Evolves y = 4 pi / alpha_s over a step in ln mu^2, by the exact solution of
/// dy / d ln mu^2 = beta0 + beta1 / y. Returns 0 once alpha_s passes 1.
template <Number T>
T evolve_inverse_coupling(const T& start, const T& step, int flavours, int loops) {
  if (certainly_equal(step, 0) || certainly_equal(start, 0)) return start;
  const T smallest = 4 * pi<T>();
  const auto [beta0, beta1] = beta_terms(flavours);
  T goal = start + beta0 * step / 3;
  if (certainly_less(goal, smallest)) return T(0);
  if (loops == 1) return goal;

  const T b = T(beta1) / beta0;
  const T per_start = 1 / (start + b);
  const auto mismatch = [&](const T& y) -> T {
    return (y - goal) - b * portable::log(T((y + b) * per_start));
  };
  long bits = WorkingPrecision::bits();
  if constexpr (Real<T>) bits = precision_bits<T>;
  T y = midpoint(goal);
  if constexpr (Real<T> && !Adapted<T> && !std::floating_point<T>) {
    const double rough = evolve_inverse_coupling(static_cast<double>(start),
                                                 static_cast<double>(step), flavours, loops);
    if (std::isnormal(rough)) y = T(rough);
  }
  // The derivatives of a Differentiable follow one step behind.
  int steps_behind = 0;
  if constexpr (Differentiable<T>) steps_behind = ScalarAdapter<T>::derivative_order;
  const T small = ldexp(T(1), static_cast<int>(-bits / 3 - 1));
  for (long iteration = 0; iteration < bits; ++iteration) {
    const T share = improve_inverse_coupling(y, b, mismatch);
    if (certainly_less(y, smallest)) {
      if (certainly_less(T(0), mismatch(smallest))) return T(0);
      y = midpoint(smallest);
    }
    if (!certainly_less(small, T(abs(share))) && steps_behind-- == 0) break;
  }
  if constexpr (Real<T>) {
    return y;
  } else {
    // Above y = 2 pi the slope y / (y + b) exceeds 1/3, which bounds the distance to the root.
    const Ball root = widened(y, 3 * mismatch(y));
    return certainly_less(smallest / 2, root) ? root : Ball::unknown();
  }
}

/// The ends of the ranges with 3, 4, 5 and 6 flavours, squeezed into [low, high].
template <Number T>
std::array<T, 5> flavour_ranges(const Setup<T>& setup, const T& low, const T& high) {
  std::array<T, 5> ends = {low, setup.mass_of(Fermion::charm), setup.mass_of(Fermion::bottom),
                           setup.mass_of(Fermion::top), high};
  for (const std::size_t i : {1, 2, 1}) {
    const T lighter = smaller(ends[i], ends[i + 1]);
    ends[i + 1] = larger(ends[i + 1], ends[i]);
    ends[i] = lighter;
  }
  for (const std::size_t i : {1, 2, 3}) ends[i] = smaller(larger(low, ends[i]), high);
  return ends;
}

/// Calls cross(from, to, flavours, direction) for each range [from, to] on the way from mZ to the
/// scale, upwards (direction 1) or downwards (-1). A scale at mZ or at a threshold counts as above
/// it, so that its derivatives are those from above.
template <Number T, std::invocable<const T&, const T&, int, int> Cross>
void walk_to_scale(const Setup<T>& setup, const T& scale, const Cross& cross) {
  const auto walk = [&](const T& low, const T& high, int direction) {
    if (certainly_equal(low, high)) return;
    if (setup.flavours) return cross(low, high, *setup.flavours, direction);
    const std::array<T, 5> ends = flavour_ranges(setup, low, high);
    for (int count = 0; count < 4; ++count) {
      const int i = direction > 0 ? count : 3 - count;
      if (!certainly_equal(ends[i], ends[i + 1])) cross(ends[i], ends[i + 1], 3 + i, direction);
    }
  };
  // One of the two ways is empty. Taking both spares a ball the decision.
  if (!certainly_less(scale, setup.mz)) walk(setup.mz, larger(scale, setup.mz), 1);
  if (!certainly_at_most(setup.mz, scale)) walk(smaller(scale, setup.mz), setup.mz, -1);
}

/// The change of ln mu^2 over a range.
template <Number T>
T step_across(const T& from, const T& to, int direction) {
  return 2 * direction * portable::log(T(to / from));
}

/// y at the scale, from valid inputs; 0 if alpha_s passes 1 on the way.
template <Number T>
[[gnu::noinline]] T inverse_coupling_at(const Setup<T>& setup, const T& scale) {
  T y = 4 * pi<T>() / setup.alpha_s_mz;
  walk_to_scale(setup, scale, [&](const T& from, const T& to, int flavours, int direction) {
    const auto evolved = [&] {
      return evolve_inverse_coupling(y, step_across(from, to, direction), flavours, setup.loops);
    };
    if constexpr (Real<T> && !Differentiable<T>) {
      // From one energy to the next, every range but the last is the same.
      struct Crossing {
        T start, from, to, end;
        int way;
      };
      static thread_local std::array<Crossing, 4> crossings{};
      Crossing& last = crossings[flavours - 3];
      const int way = direction * setup.loops;
      if (!certainly_equal(last.to, to) || !certainly_equal(last.start, y) ||
          !certainly_equal(last.from, from) || last.way != way)
        last = {y, from, to, evolved(), way};
      y = last.end;
    } else {
      y = evolved();
    }
  });
  return y;
}

/// For an alpha_s(mZ) that is 0 but has derivatives, where y is infinite and its change is not.
/// Each pass through the equation for that change gains one order.
template <Differentiable T>
T vanishing_coupling_at(const Setup<T>& setup, const T& scale) {
  T per_y = setup.alpha_s_mz / (4 * pi<T>());
  walk_to_scale(setup, scale, [&](const T& from, const T& to, int flavours, int direction) {
    const auto [beta0, beta1] = beta_terms(flavours);
    const T b = setup.loops == 1 ? T(0) : T(T(beta1) / beta0);
    const T one_loop_change = beta0 * step_across(from, to, direction) / 3;
    T change = one_loop_change;
    for (int order = 0; order < ScalarAdapter<T>::derivative_order; ++order)
      change = one_loop_change + b * portable::log(T(1 + per_y * change / (1 + b * per_y)));
    per_y = per_y / (1 + per_y * change);
  });
  return 4 * pi<T>() * per_y;
}

/// The running alpha_s with the bits that it has in SIMD lanes; NaN where they leave it open.
double quick_running_coupling(const Setup<double>& setup, double scale);

/// Otherwise.
template <Number T>
[[gnu::noinline]] T running_coupling(const Setup<T>& setup, const T& scale) {
  const T y = inverse_coupling_at(setup, scale);
  if (certainly_equal(y, 0))
    reject("scale", scale, "the running alpha_s passes 1 above it; give a fixed alpha_s");
  if constexpr (Real<T> && !Differentiable<T>) {
    // Most of y has cancelled.
    if (4 * y * setup.alpha_s_mz < 4 * pi<T>()) {
      const WorkingPrecision scope(2 * precision_bits<T> + guard_bits);
      return from_ball<T>(running_coupling(setup.template as<Ball>(), to_ball(scale)));
    }
  }
  return 4 * pi<T>() / y;
}

template <Number T>
void require_perturbative(std::string_view name, const T& value) {
  require_non_negative(name, value);
  if (certainly_less(T(1), value))
    reject(name, value, "above 1, where perturbation theory does not apply");
}

template <Number T>
void validate_running(const Setup<T>& setup) {
  require_perturbative("alpha_s_mz", setup.alpha_s_mz);
  if (setup.loops != 1 && setup.loops != 2) reject("loops", T(setup.loops), "must be 1 or 2");
  if (setup.flavours && (*setup.flavours < 3 || *setup.flavours > 6))
    reject("flavours", T(*setup.flavours), "must be from 3 to 6");
}

}  // namespace detail

/// alpha_s as fixed, or run from mZ to the scale. It is continuous at the flavour thresholds.
template <Number T>
T strong_coupling(const Setup<T>& setup) {
  if (setup.alpha_s) {
    detail::require_perturbative("alpha_s", *setup.alpha_s);
    return *setup.alpha_s;
  }
  detail::validate_running(setup);
  const T& scale = setup.scale ? *setup.scale : setup.sqrt_s;
  detail::require_positive("scale", scale);
  detail::require_positive("mz", setup.mz);
  if (certainly_equal(setup.alpha_s_mz, 0)) return T(0);
  if constexpr (Differentiable<T>) {
    if (setup.alpha_s_mz == 0) return detail::vanishing_coupling_at(setup, scale);
  } else if constexpr (std::same_as<T, double>) {
    if (const double quick = detail::quick_running_coupling(setup, scale); quick > 0) return quick;
  }
  return detail::running_coupling(setup, scale);
}

namespace detail {

/// alpha_s CF / (4 pi), or alpha Q^2 / (4 pi) for leptons.
template <Number T>
T radiation_strength(const Setup<T>& setup, const T& alpha) {
  if (properties(setup.fermion).is_quark()) return strong_coupling(setup) / (3 * pi<T>());
  return alpha / (4 * pi<T>());
}

template <Number T>
void require_coupling_to_fit(const Setup<T>& setup) {
  if (setup.alpha_s && !properties(setup.fermion).is_quark())
    reject("alpha_s", *setup.alpha_s, "leptons radiate photons, with the coupling alpha");
}

}  // namespace detail
}  // namespace ttspin
