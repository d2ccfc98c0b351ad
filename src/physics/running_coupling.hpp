// The running alpha_s without branches, for one double or for SIMD lanes of them.
#pragma once

#include "numeric/double_double_functions.hpp"
#include "ttspin/physics/strong_coupling.hpp"

namespace ttspin::detail {

/// The scales between two flavour thresholds, on one side of mZ.
struct CouplingRange {
  /// The end that is nearer to mZ, and y = 4 pi / alpha_s there.
  double origin, start;
  /// As in evolve_inverse_coupling().
  double beta0, b;
};

class RunningCoupling {
 public:
  /// For valid inputs. The last one is kept, until this thread's next call.
  static const RunningCoupling& of(const Setup<double>& setup);

  /// NaN where two steps are not enough, or the coupling is large.
  template <Scalar T>
  [[nodiscard]] T at(const T& scale) const {
    const auto own = [&](double CouplingRange::*member) {
      T value = ranges_[0].*member;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < borders_.size(); ++i)
        value = where(borders_[i] < scale, T(ranges_[i + 1].*member), value);
      return value;
    };
    const T start = own(&CouplingRange::start);
    const T b = own(&CouplingRange::b);
    const T ratio = scale / own(&CouplingRange::origin);
    const T goal = start + own(&CouplingRange::beta0) * (2 * plain_log(ratio));
    const T per_start = 1 / (start + b);
    const auto mismatch = [&](const T& y) -> T {
      return (y - goal) - b * plain_log(T((y + b) * per_start));
    };
    T y = goal;
    improve_inverse_coupling(y, b, mismatch);
    const T share = improve_inverse_coupling(y, b, mismatch);
    const auto is_settled = is_ordinary(ratio) && least_ < start && least_ < goal && least_ < y &&
                            abs(share) <= 0x1p-18;
    return where(is_settled, T(4 * pi<double>() / y), T(std::numeric_limits<double>::quiet_NaN()));
  }

 private:
  RunningCoupling() = default;
  explicit RunningCoupling(const Setup<double>& setup);

  /// mZ and the three thresholds, in order.
  std::array<double, 4> borders_{};
  std::array<CouplingRange, 5> ranges_{};
  /// Below this y, alpha_s is near 1 or most of y has cancelled.
  double least_ = 0;
};

/// radiation_strength() as a function of the energy.
class RadiationStrength {
 public:
  /// No radiation.
  RadiationStrength() = default;
  RadiationStrength(const Setup<double>& setup, double alpha);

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
