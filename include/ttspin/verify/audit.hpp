// How many digits of a function are right, from threshold to high energy.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ttspin/formulas/kinematics.hpp"
#include "ttspin/verify/call_times.hpp"

namespace ttspin {

/// Which input describes a point of the sweep.
enum class AuditVariable {
  automatic,  ///< v near threshold and xi at high energy
  velocity,   ///< always v, for code that takes v; a double then ends near sqrt(xi) = 1e-8
  xi,         ///< always xi; a double then ends near v = 1e-8
};

struct AuditOptions {
  /// The ends of the sweep, each from 1e-100 to below 1.
  double min_v = 1e-12;
  double min_sqrt_xi = 1e-12;
  /// For each factor of ten in v / sqrt(xi); from 1 to 1000.
  int points_per_decade = 20;
  std::uint64_t seed = 1;
  AuditVariable variable = AuditVariable::automatic;
};

/// Its input is a double, so that every type holds it exactly.
struct AuditPoint {
  bool is_xi = false;
  double input = 0;

  template <Number T>
  [[nodiscard]] Kinematics<T> kinematics() const {
    const T exact = convert<T>(input);
    return is_xi ? Kinematics<T>::from_xi(exact) : Kinematics<T>::from_velocity(exact);
  }

  [[nodiscard]] double v() const { return kinematics<double>().v(); }
  [[nodiscard]] double sqrt_xi() const { return kinematics<double>().sqrt_xi(); }
  /// The option that gives exactly this point, such as "--v 0x1.8p-3".
  [[nodiscard]] std::string option() const;
};

/// Evenly spaced in ln(v / sqrt(xi)), with seeded jitter, by rising energy.
std::vector<AuditPoint> audit_points(const AuditOptions& options);

struct AuditSample {
  AuditPoint point;
  /// |computed - exact| / scale in units of epsilon, with scale = max(|f|, |df / d ln u| / 2) and
  /// u = v^2 / xi. This leaves the conditioning out. Infinite for NaN.
  double error = 0;
  /// The same as decimal digits, from 0 to what the type holds.
  double digits = 0;
  /// |d ln f / d ln u|, a property of the problem and not of the code.
  double condition = 0;
  /// What the function gave.
  double value = std::numeric_limits<double>::quiet_NaN();
};

struct AuditResult {
  std::string name;
  std::vector<AuditSample> samples;
  /// ttspin's call gives all 70 coefficients, or all the integrals. It is timed if the function
  /// was audited by name.
  CallTimes times{};

  [[nodiscard]] const AuditSample& worst() const;
  [[nodiscard]] double rms_error() const;
  [[nodiscard]] double worst_condition() const;
  /// Digits lost for each factor of ten in v below 0.3, or in sqrt(xi) below 0.3, fitted where some
  /// are left. Empty if there are too few such points.
  [[nodiscard]] std::optional<double> loss_at_threshold() const;
  [[nodiscard]] std::optional<double> loss_at_high_energy() const;
  /// The ends of the longest run of points with at least this many digits.
  [[nodiscard]] std::optional<std::pair<AuditPoint, AuditPoint>> range_with(double digits) const;
};

/// The exact function, in balls at the working precision.
using AuditReference = std::function<Ball(const Kinematics<Ball>&)>;

/// By name: an O(alpha_s) coefficient such as "tt_11U", or an integral such as "L0_1m".
AuditReference audit_reference(std::string_view name);

namespace detail {

/// A proven value, and the size that its errors are measured against.
struct Truth {
  Ball value;
  Ball scale;
  double condition = 0;
};

/// Several functions at one point, with more than `bits` correct bits.
std::vector<Truth> truths_at(
    const AuditPoint& point, long bits,
    const std::function<std::vector<Ball>(const Kinematics<Ball>&)>& exact);

/// Of the call that gives this result, in the narrowest of ttspin's types that has so many bits.
double own_call_time(std::string_view name, const std::vector<AuditSample>& samples, long bits);

AuditSample measured(const AuditPoint& point, const Ball& computed, const Truth& truth,
                     const Ball& epsilon, const Ball& smallest_normal);

template <Real T>
AuditSample measured(const AuditPoint& point, const T& computed, const Truth& truth) {
  const WorkingPrecision scope(2 * precision_bits<T>);
  static const Ball unit = to_ball(epsilon<T>());
  // Types with a huge range never underflow here, and their limit is costly to convert.
  static const Ball smallest =
      std::floating_point<T> ? ldexp(Ball(1), detail::Limits<T>::min_exponent - 1L) : Ball(0);
  return measured(point, to_ball(computed), truth, unit, smallest);
}

}  // namespace detail

/// Audits `function`, which takes a Kinematics<T> and returns a T, against proven values.
template <Real T, std::invocable<const Kinematics<T>&> Function>
AuditResult audit(Function function, const AuditReference& reference,
                  const AuditOptions& options = {}) {
  static_assert(precision_bits<T> >= precision_bits<double>, "the points of a sweep are doubles");
  const std::vector<AuditPoint> points = audit_points(options);
  std::vector<Kinematics<T>> inputs;
  inputs.reserve(points.size());
  for (const AuditPoint& point : points) inputs.push_back(point.kinematics<T>());
  std::vector<T> computed(points.size());
  AuditResult result;
  result.times.theirs = detail::time_for_each(
      points.size(), [&](std::size_t i) { computed[i] = function(inputs[i]); });
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto truths =
        detail::truths_at(points[i], precision_bits<T>,
                          [&](const Kinematics<Ball>& k) { return std::vector{reference(k)}; });
    result.samples.push_back(detail::measured<T>(points[i], computed[i], truths[0]));
  }
  return result;
}

template <Real T, std::invocable<const Kinematics<T>&> Function>
AuditResult audit(Function function, std::string_view name, const AuditOptions& options = {}) {
  AuditResult result = audit<T>(function, audit_reference(name), options);
  result.name = name;
  result.times.ours = detail::own_call_time(name, result.samples, precision_bits<T>);
  return result;
}

}  // namespace ttspin
