#include "check/explanations/hypotheses.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Extent = Subject::Extent;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int most_digits = 17;
/// The least squares may leave a value outside its allowance, where another number would not.
constexpr double reach_of_a_fit = 2;

struct Interval {
  double low = -infinity;
  double high = infinity;

  [[nodiscard]] bool holds(double x) const { return low <= x && x <= high; }
  void narrow(double a, double b) {
    low = std::max(low, std::min(a, b));
    high = std::min(high, std::max(a, b));
  }
};

/// The residuals at one number, and how they change with it.
struct Place {
  double x = 0;
  std::vector<Residual> residuals{};
  std::vector<double> slopes{};
};

/// A unit may depend on the number too, and must not reward it for growing.
double cost_of(const std::vector<Residual>& residuals, const std::vector<Residual>& units) {
  if (residuals.empty() || residuals.size() != units.size()) return infinity;
  double cost = 0;
  for (std::size_t i = 0; i < units.size(); ++i)
    cost += square(residuals[i].difference / units[i].unit);
  return std::isnan(cost) ? infinity : cost;
}

double cost_of(const Place& place) { return cost_of(place.residuals, place.residuals); }

class Fitter {
 public:
  Fitter(const Residuals& residuals, const Range& range) : residuals_(residuals), range_(range) {
    if (!range.start) bounds_ = {range.low, range.high};
  }

  /// From each dip of a coarse grid.
  [[nodiscard]] Place best_of_sample() const {
    if (range_.start)
      return descended({*range_.start, residuals_(*range_.start, Extent::sample)}, Extent::sample);
    constexpr int intervals = 6;
    std::vector<Place> grid;
    for (int i = 0; i <= intervals; ++i) {
      const double share = static_cast<double>(i) / intervals;
      const double x = range_.is_logarithmic
                           ? range_.low * std::pow(range_.high / range_.low, share)
                           : range_.low + (range_.high - range_.low) * share;
      grid.push_back({x, residuals_(x, Extent::sample)});
    }
    Place best;
    for (int i = 0; i <= intervals; ++i) {
      const double cost = cost_of(grid[i]);
      if (std::isinf(cost) || (i > 0 && cost >= cost_of(grid[i - 1])) ||
          (i < intervals && cost > cost_of(grid[i + 1])))
        continue;
      if (Place found = descended(grid[i], Extent::sample); cost_of(found) < cost_of(best))
        best = std::move(found);
    }
    return best;
  }

  /// By Gauss and Newton.
  [[nodiscard]] Place descended(Place here, Extent extent) const {
    constexpr int most_steps = 25;
    for (int count = 0; count < most_steps && find_slopes(here, extent); ++count) {
      double gradient = 0;
      double curvature = 0;
      for (std::size_t i = 0; i < here.slopes.size(); ++i) {
        const Residual& r = here.residuals[i];
        gradient += here.slopes[i] * r.difference / square(r.unit);
        curvature += square(here.slopes[i] / r.unit);
      }
      const double gain = square(gradient) / curvature;
      // It is there, or it will stay far from any pass.
      if (!(gain > 1e-3) ||
          (gain < 0.01 * cost_of(here) && !could_pass(here.residuals, reach_of_a_fit)))
        break;
      if (!step(here, -gradient / curvature, extent)) break;
    }
    return here;
  }

  /// Where the values agree, if they are linear in the number.
  [[nodiscard]] Interval agreeing(const Place& place, double Residual::*unit) const {
    // Two standard deviations.
    constexpr double chi_squared_step = 4;
    Interval interval = bounds_;
    double curvature = 0;
    for (std::size_t i = 0; i < place.slopes.size(); ++i) {
      const Residual& r = place.residuals[i];
      const double slope = place.slopes[i];
      if (r.is_pull) {
        curvature += square(slope / r.unit);
      } else if (slope != 0) {
        interval.narrow(place.x - (r.difference + r.*unit) / slope,
                        place.x - (r.difference - r.*unit) / slope);
      }
    }
    const double reach = std::sqrt(chi_squared_step / curvature);
    interval.narrow(place.x - reach, place.x + reach);
    return interval;
  }

 private:
  bool find_slopes(Place& place, Extent extent) const {
    constexpr double share = 1e-6;
    const double least_size = range_.start            ? 1 - *range_.start
                              : range_.is_logarithmic ? 0
                                                      : range_.high - range_.low;
    const double size = share * std::max(std::abs(place.x), least_size);
    place.slopes.clear();
    for (const double probe : {size, -size}) {
      if (place.residuals.empty() || !bounds_.holds(place.x + probe) || probe == 0) continue;
      const std::vector<Residual> beside = residuals_(place.x + probe, extent);
      if (beside.size() != place.residuals.size()) continue;
      for (std::size_t i = 0; i < beside.size(); ++i)
        place.slopes.push_back((beside[i].difference - place.residuals[i].difference) / probe);
      return true;
    }
    return false;
  }

  /// Halves the step until it is an improvement.
  bool step(Place& here, double length, Extent extent) const {
    constexpr int most_halvings = 8;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      const double x =
          std::clamp(here.x + std::ldexp(length, -halvings), bounds_.low, bounds_.high);
      if (x == here.x || !std::isfinite(x)) break;
      std::vector<Residual> there = residuals_(x, extent);
      if (!(cost_of(there, here.residuals) < cost_of(here))) continue;
      here.x = x;
      here.residuals = std::move(there);
      return true;
    }
    return false;
  }

  const Residuals& residuals_;
  Range range_;
  Interval bounds_;
};

Decimal rounded(double x, int digits) {
  return x == 0 ? Decimal() : rounded_midpoint(to_ball(x), digits).without_trailing_zeros();
}

std::optional<Decimal> shortest_in(const Interval& interval) {
  if (!(interval.low <= interval.high)) return std::nullopt;
  if (interval.holds(0)) return Decimal();
  const double middle = (interval.low + interval.high) / 2;
  for (int digits = 1; digits <= most_digits && std::isfinite(middle); ++digits) {
    if (Decimal x = rounded(middle, digits); interval.holds(from_decimal<double>(x))) return x;
  }
  return std::nullopt;
}

/// Whether the hypothesis changes two different values, so that one confirms what the other fixes.
bool moves_two_values(const std::vector<Residual>& before, const std::vector<Residual>& after) {
  constexpr double noticeable = 0.03;
  if (before.size() != after.size()) return after.size() > 1;
  const auto move = [&](std::size_t i) {
    return std::abs(after[i].difference - before[i].difference) / after[i].unit;
  };
  double largest = 0;
  for (std::size_t i = 0; i < after.size(); ++i) largest = std::max(largest, move(i));
  std::set<double> moved;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (move(i) > noticeable * std::min(largest, 10.0))
      moved.insert(std::abs(before[i].difference));
  }
  return moved.size() > 1;
}

/// Whether it squeezes one value into its allowance at the cost of others that agreed far better.
bool spoils_agreement(const std::vector<Residual>& before, const std::vector<Residual>& after) {
  constexpr double far_better = 100;
  std::size_t spoiled = 0;
  for (std::size_t i = 0; i < after.size() && before.size() == after.size(); ++i) {
    const double now = std::abs(after[i].difference);
    spoiled += !after[i].is_pull && now > far_better * std::abs(before[i].difference) &&
                       far_better * now > after[i].unit
                   ? 1
                   : 0;
  }
  return 2 * spoiled >= after.size();
}

/// Whether an interval this narrow would hardly hold so short a number by chance.
bool is_strikingly_round(const Decimal& x, const Interval& interval) {
  constexpr double chance = 1e-3;
  const long last_place = x.is_zero() ? 0 : x.exponent() + 1 - std::ssize(x.digits());
  return interval.high - interval.low < chance * std::pow(10.0, static_cast<double>(last_place));
}

}  // namespace

bool could_pass(const std::vector<Residual>& residuals, double reach) {
  // Far beyond what passes, even among a million pulls at the smallest false-alarm rate.
  constexpr double far_out = 10;
  constexpr double spare_chi_squared = 100;
  const auto is_near = [&](const Residual& r) {
    return std::abs(r.difference) <= (r.is_pull ? far_out : reach) * r.unit;
  };
  return !residuals.empty() && std::ranges::all_of(residuals, is_near) &&
         cost_of(residuals, residuals) <
             4 * static_cast<double>(residuals.size()) + spare_chi_squared;
}

std::vector<Decimal> fitted_numbers(const Residuals& residuals, const Range& range,
                                    const std::vector<Residual>& before) {
  const Fitter fitter(residuals, range);
  const Place rough = fitter.best_of_sample();
  if (!could_pass(rough.residuals, reach_of_a_fit) || rough.slopes.empty() ||
      spoils_agreement(before, rough.residuals))
    return {};
  const Place best = fitter.descended({rough.x, residuals(rough.x, Extent::whole)}, Extent::whole);
  if (!could_pass(best.residuals, reach_of_a_fit) || best.slopes.empty()) return {};

  const Interval tight = fitter.agreeing(best, &Residual::tight_unit);
  const Interval loose = fitter.agreeing(best, &Residual::unit);
  const Interval& known = tight.low <= tight.high ? tight : loose;
  const bool is_confirmed = moves_two_values(before, rough.residuals);
  std::vector<Decimal> numbers;
  const auto add = [&](const Interval& interval) {
    const std::optional<Decimal> x = shortest_in(interval);
    if (x && (is_confirmed || is_strikingly_round(*x, interval)) &&
        std::ranges::count(numbers, *x) == 0)
      numbers.push_back(*x);
  };
  add(tight);
  add(loose);
  // The shortest may lie just outside what passes.
  const double margin = std::abs(known.high - known.low) / 20;
  const double centre =
      known.low <= known.high && !best.residuals[0].is_pull ? (known.low + known.high) / 2 : best.x;
  const bool has_pulls = std::ranges::any_of(best.residuals, &Residual::is_pull);
  if (is_confirmed && (has_pulls || known.low <= known.high))
    add({centre - margin, centre + margin});
  return numbers;
}

}  // namespace ttspin::detail
