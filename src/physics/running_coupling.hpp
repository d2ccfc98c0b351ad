// The running alpha_s without branches, for one double or for SIMD lanes of them.
#pragma once

#include <algorithm>
#include <tuple>

#include "numeric/double_double.hpp"
#include "ttspin/physics/couplings.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin::detail {

/// The scales between two flavour thresholds, on one side of mZ.
template <Scalar T>
struct CouplingRange {
  /// The end that is nearer to mZ, and y = 4 pi / alpha_s there.
  T origin, start;
  /// As in evolve_inverse_coupling().
  T beta0, b;
};

/// The ranges between mZ and the three thresholds.
template <Scalar T>
struct CouplingRanges {
  /// mZ and the three thresholds, in order.
  std::array<T, 4> borders{};
  std::array<CouplingRange<T>, 5> ranges{};

  CouplingRanges() = default;

  /// evolved(range, scale) is y at the far end of a range.
  template <std::predicate<T, T> Order, std::invocable<CouplingRange<T>, T> Evolve>
  [[gnu::noinline]] CouplingRanges(const Setup<T>& setup, Order is_below, Evolve evolved)
      : borders{setup.mz, setup.mass_of(Fermion::charm), setup.mass_of(Fermion::bottom),
                setup.mass_of(Fermion::top)} {
    std::ranges::sort(borders, is_below);
    const auto lighter =
        static_cast<int>(std::ranges::lower_bound(borders, setup.mz, is_below) - borders.begin());
    const auto fill = [&](int range, int inner, int flavours) {
      const auto [beta0, beta1] = beta_terms(setup.flavours.value_or(flavours));
      const int border = std::min(range, inner);
      const bool is_from_mz = border == lighter || setup.flavours;
      ranges[range] = {
          is_from_mz ? setup.mz : borders[border],
          is_from_mz ? 4 * pi<T>() / setup.alpha_s_mz : evolved(ranges[inner], borders[border]),
          T(beta0) / 3, setup.loops == 1 ? T(0) : T(beta1) / beta0};
    };
    for (int i = lighter + 1; i < std::ssize(ranges); ++i) fill(i, i - 1, 2 + i);
    for (int i = lighter; i >= 0; --i) fill(i, i + 1, 3 + i);
  }
};

struct RunningCoupling : CouplingRanges<double> {
  /// Below this y, alpha_s is near 1 or most of y has cancelled.
  double least = 0;

  /// For valid inputs. The last one is kept, until this thread's next call.
  static const RunningCoupling& of(const Setup<double>& setup) {
    const std::tuple inputs(setup.alpha_s_mz, setup.mz, setup.loops, setup.flavours.value_or(0),
                            setup.fermion, setup.mass.value_or(0));
    static constinit thread_local std::remove_const_t<decltype(inputs)> last_inputs;
    static constinit thread_local RunningCoupling last;
    if (inputs != last_inputs) {
      const auto evolved = [&](auto /*range*/, double end) {
        return inverse_coupling_at(setup, end);
      };
      // With such a mass every scale stays open.
      last = {is_ordinary(setup.mass.value_or(1)) ? CouplingRanges(setup, std::less(), evolved)
                                                  : CouplingRanges(),
              pi<double>() * std::max(5.0, 1 / setup.alpha_s_mz)};
      last_inputs = inputs;
    }
    return last;
  }

  /// NaN where two steps are not enough, or the coupling is large.
  template <Scalar T>
  [[nodiscard]] T at(const T& scale) const {
    using Range = CouplingRange<double>;
    const auto own = [&](double Range::*member) {
      T value = ranges[0].*member;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < borders.size(); ++i)
        value = where(borders[i] < scale, T(ranges[i + 1].*member), value);
      return value;
    };
    const T start = own(&Range::start);
    const T b = own(&Range::b);
    const T ratio = scale / own(&Range::origin);
    const T goal = start + own(&Range::beta0) * (2 * plain_log(ratio));
    const T per_start = 1 / (start + b);
    const auto mismatch = [&](const T& y) -> T {
      return (y - goal) - b * plain_log(T((y + b) * per_start));
    };
    T y = goal;
    improve_inverse_coupling(y, b, mismatch);
    const T share = improve_inverse_coupling(y, b, mismatch);
    const auto is_settled =
        is_ordinary(ratio) && least < start && least < goal && least < y && abs(share) <= 0x1p-18;
    return where(is_settled, T(4 * pi<double>() / y), T(std::numeric_limits<double>::quiet_NaN()));
  }
};

/// radiation_strength() as a function of the energy.
class RadiationStrength {
 public:
  /// No radiation.
  RadiationStrength() = default;
  explicit RadiationStrength(const Setup<double>& setup) {
    if (properties(setup.fermion).is_quark() && !setup.alpha_s && !setup.scale) {
      validate_running(setup);
      if (setup.alpha_s_mz > 0) running_ = RunningCoupling::of(setup);
    } else {
      fixed_ = radiation_strength(setup, fine_structure_constant(setup));
    }
  }

  [[nodiscard]] bool is_zero() const { return !running_ && fixed_ == 0; }

  /// NaN where the lanes leave it open.
  template <Scalar T>
  [[nodiscard]] T at(const T& sqrt_s) const {
    return running_ ? T(running_->at(sqrt_s) / (3 * pi<double>())) : T(fixed_);
  }

 private:
  double fixed_ = 0;
  std::optional<RunningCoupling> running_;
};

}  // namespace ttspin::detail
