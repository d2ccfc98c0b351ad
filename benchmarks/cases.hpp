#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

#include "ttspin/multiprecision.hpp"

namespace ttspin::bench {

struct Case {
  std::string work;
  std::string type;
  std::string method;
  std::string regime;
  /// Processes each of its inputs once.
  std::function<void()> pass;
  std::size_t points;
  /// The least correct digits on those inputs.
  std::function<double()> digits;
  /// Of the cases that differ only in this, the summary shows the slowest.
  std::string variant{};

  [[nodiscard]] std::string group() const {
    return work + "/" + type + "/" + method + "/" + regime;
  }
  [[nodiscard]] std::string name() const {
    return group() + (variant.empty() ? "" : "/" + variant);
  }
};

struct Regime {
  std::string name;
  std::vector<AuditPoint> points;
};

/// Seeded inputs in random order: threshold, middle, high energy, all of them mixed, and
/// "spread", which is v uniform from 0.02 to 0.999.
const std::vector<Regime>& regimes();

/// Exactly, and without the cost of convert().
template <Number T>
T widened_input(double x) {
  if constexpr (Real<T>) {
    return T(x);
  } else {
    return to_ball(x);
  }
}

struct Beams {
  double pol_e, pol_p;

  template <Number T>
  [[nodiscard]] Setup<T> setup(const T& sqrt_s) const {
    return {.sqrt_s = sqrt_s, .pol_e = widened_input<T>(pol_e), .pol_p = widened_input<T>(pol_p)};
  }
};

inline constexpr std::array<Beams, 5> usual_beams = {
    {{0, 0}, {-0.8, 0.3}, {0.8, -0.3}, {-1, 1}, {1, -1}}};

struct Collision {
  double sqrt_s, cos_theta;
};

/// Seeded, and uniform from 360 to 3000 GeV and in all angles.
const std::vector<Collision>& collisions();

/// Enough different inputs for double that neither the caches nor the branch predictor learn them.
template <Real T>
inline constexpr std::size_t points_for = std::same_as<T, double> ? 8192 : 128;
/// How many of them the digits are measured on.
inline constexpr std::size_t checked_points = 128;

template <Real T>
std::string type_name() {
  return std::same_as<T, double> ? "double"
         : std::same_as<T, quad> ? "quad"
         : std::same_as<T, mp50> ? "mp50"
                                 : "long-double";
}

// The peers, at the precision of T.
double gsl_dilog(double x);

template <Real T>
T arb_dilog(const T& x) {
  const WorkingPrecision scope(precision_bits<T>);
  return from_ball<T>(dilog(to_ball(x)));
}

/// In place, at the precision of x.
void mpfr_dilog(mpfr_ptr x);

template <Real T>
T mpfr_dilog(const T& x) {
  MPFR_DECL_INIT(number, precision_bits<T>);
  detail::store_midpoint(number, to_ball(x));
  mpfr_dilog(number);
  return from_ball<T>(detail::exact_ball(number));
}

void add_dilog_cases(std::vector<Case>& cases);
void add_matrix_cases(std::vector<Case>& cases);
void add_batch_cases(std::vector<Case>& cases);
void add_point_cases(std::vector<Case>& cases);

struct Measurement {
  const Case* what;
  double seconds_per_point;
  double digits;
};

/// The table of time and digits, the ratios to the peers, and the plot.
void summarise(const std::vector<Measurement>& measurements);

}  // namespace ttspin::bench
