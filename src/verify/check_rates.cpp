// The total rate R = R0 (1 + CF alpha_s K / pi), against results from the literature.
#include "verify/checks.hpp"

namespace ttspin::detail {
namespace {

/// The vector current is the combination 11 + 12, and the axial one 11 - 12.
constexpr int vector = 1;
constexpr int axial = -1;

std::string named(int current, std::string_view what) {
  return std::string(what) + (current == vector ? ", vector" : ", axial");
}

template <Number T>
T total(const Coefficients<T>& c, int current) {
  return c["00_11U"] + c["00_11L"] + current * (c["00_12U"] + c["00_12L"]);
}

template <Number T>
T k_factor(const Coefficients<T>& nlo, const Kinematics<T>& k, int current) {
  return total(nlo, current) / (4 * k.v() * total(born_coefficients(k), current));
}

/// Schwinger's closed form, and its axial partner.
mp50 classic_k_factor(const mp50& v, int current) {
  const mp50 v2 = v * v;
  const mp50 p = (1 - v) / (1 + v);
  const mp50 common =
      (1 + v2) * (dilog(mp50(p * p)) + 2 * dilog(p) - log(pow(1 + v, 3) / (8 * v2)) * log(p)) +
      3 * v * log((1 - v2) / (4 * v)) - v * log(v);
  if (current == vector) {
    const mp50 rest = -(33 + v2 * (22 - 7 * v2)) / 24 * log(p) + v * (5 - 3 * v2) / 4;
    return (common + rest / (1 - v2 / 3)) / v;
  }
  const mp50 rest =
      -(21 + v2 * (59 + v2 * (19 - 3 * v2))) / 32 * log(p) + v * (-21 + v2 * (30 + 3 * v2)) / 16;
  return (common + rest / v2) / v;
}

}  // namespace

void check_total_rates(Ledger& ledger, const Coefficients<mp50>& closed, const Kinematics<mp50>& k,
                       const IntegratedCoefficients<mp50>& integrated) {
  constexpr std::string_view section = "Total rates against the classic closed forms";
  for (const int current : {vector, axial}) {
    const mp50 classic = classic_k_factor(k.v(), current);
    ledger.compare(section, named(current, "K"), k_factor(closed, k, current), classic);
    // What the classic rate leaves for the universal factor, once the hard part is taken away.
    const mp50 hard =
        4 * k.v() * k_factor(integrated.values, k, current) - integrated.universal_factor;
    ledger.compare(section, named(current, "soft + virtual"), integrated.universal_factor,
                   4 * k.v() * classic - hard);
  }
}

void check_limits(Ledger& ledger, const Edition& edition) {
  constexpr std::string_view section = "Limits, at v = 1e-60 and m^2 / q^2 = 1e-60";
  constexpr long bits = 4096;
  const WorkingPrecision scope(bits);
  const Ball small(Decimal("1e-60"));
  const Ball pi_squared = square(Ball::pi());
  const auto compare = [&](const std::string& name, const Ball& claimed, const Ball& known) {
    ledger.compare(section, name, from_ball<mp50>(claimed), from_ball<mp50>(known), true);
  };

  const auto slow = Kinematics<Ball>::from_velocity(small);
  const Coefficients<Ball> at_threshold = edition_coefficients(edition, slow);
  const Coefficients<Ball> born = born_coefficients(slow);
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    if (certainly_equal(born[i], 0)) continue;
    compare(std::string(coefficient_names[i]) + " -> 2 pi^2 Born", at_threshold[i] / born[i],
            2 * pi_squared);
  }
  Ball radiative;
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    if (certainly_equal(born[i], 0)) radiative += abs(at_threshold[i]);
  }
  compare("the others -> 0", radiative, 0);

  const auto fast = Kinematics<Ball>::from_xi(4 * small);
  const Coefficients<Ball> massless = edition_coefficients(edition, fast);
  for (const int current : {vector, axial}) {
    const Ball constant = k_factor(at_threshold, slow, current) - pi_squared / (2 * small);
    compare(named(current, "threshold constant"), constant, current == vector ? -4 : -2);
    compare(named(current, "threshold slope"), (constant + (current == vector ? 4 : 2)) / small,
            pi_squared / 2);
    // The coefficient of alpha_s / pi in R is 1 + 12 r, or 1 - r (6 + 12 ln r).
    const Ball coefficient = total(massless, current) / 12;
    compare(named(current, "massless rate"), coefficient, 1);
    compare(named(current, "mass correction"), (coefficient - 1) / small,
            current == vector ? 12 : -6 - 12 * log(small));
  }
}

}  // namespace ttspin::detail
