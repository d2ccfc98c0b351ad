#include "check/explanations/hypotheses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Extent = Subject::Extent;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int most_digits = 17;
constexpr int largest_denominator = 48;

struct Interval {
  double low = -infinity;
  double high = infinity;

  [[nodiscard]] bool holds(double x) const { return low <= x && x <= high; }
  void narrow(double a, double b) {
    low = std::max(low, std::min(a, b));
    high = std::min(high, std::max(a, b));
  }
};

Interval bounds_of(const Range& range) {
  return range.start ? Interval() : Interval{range.low, range.high};
}

/// A unit may depend on the number too, and must not reward it for growing.
double cost_of(const std::vector<Residual>& residuals, const std::vector<Residual>& units) {
  if (residuals.empty() || residuals.size() != units.size()) return infinity;
  double cost = 0;
  for (std::size_t i = 0; i < units.size(); ++i)
    cost += square(residuals[i].difference / units[i].unit);
  return std::isnan(cost) ? infinity : cost;
}

/// The fit's slopes times these residuals, and times themselves.
std::pair<double, double> projection(const Fitted& fit, const std::vector<Residual>& residuals) {
  std::pair<double, double> sums;
  for (std::size_t i = 0; i < fit.slopes.size(); ++i) {
    sums.first += fit.slopes[i] * residuals[i].difference / square(fit.residuals[i].unit);
    sums.second += square(fit.slopes[i] / fit.residuals[i].unit);
  }
  return sums;
}

class Fitter {
 public:
  Fitter(const Residuals& residuals, const Range& range, Extent extent)
      : residuals_(residuals), range_(range), extent_(extent) {}

  /// From each dip of a coarse grid.
  [[nodiscard]] Fitted best_in_range() const {
    constexpr int intervals = 6;
    std::vector<Fitted> grid;
    for (int i = 0; i <= intervals; ++i) {
      const double share = static_cast<double>(i) / intervals;
      const double x = range_.is_logarithmic
                           ? range_.low * std::pow(range_.high / range_.low, share)
                           : range_.low + (range_.high - range_.low) * share;
      grid.push_back({x, residuals_(x, extent_)});
    }
    Fitted best;
    for (int i = 0; i <= intervals; ++i) {
      const double cost = grid[i].cost();
      if (std::isinf(cost) || (i > 0 && cost >= grid[i - 1].cost()) ||
          (i < intervals && cost > grid[i + 1].cost()))
        continue;
      if (Fitted found = descended(grid[i]); found.cost() < best.cost()) best = std::move(found);
    }
    return best;
  }

  /// By Gauss and Newton.
  [[nodiscard]] Fitted descended(Fitted here) const {
    constexpr int most_steps = 25;
    for (int count = 0; count < most_steps && find_slopes(here); ++count) {
      const auto [gradient, curvature] = projection(here, here.residuals);
      const double gain = square(gradient) / curvature;
      // It is there, or it will stay far from any pass.
      if (!(gain > 1e-3) || (gain < 0.01 * here.cost() && !could_pass(here.residuals))) break;
      if (!step(here, -gradient / curvature)) break;
    }
    return here;
  }

 private:
  bool find_slopes(Fitted& place) const {
    constexpr double share = 1e-6;
    const double least_size = range_.start            ? 1
                              : range_.is_logarithmic ? 0
                                                      : range_.high - range_.low;
    const double size = share * std::max(std::abs(place.x), least_size);
    place.slopes.clear();
    for (const double probe : {size, -size}) {
      if (place.residuals.empty() || !bounds_.holds(place.x + probe) || probe == 0) continue;
      const std::vector<Residual> beside = residuals_(place.x + probe, extent_);
      if (beside.size() != place.residuals.size()) continue;
      for (std::size_t i = 0; i < beside.size(); ++i)
        place.slopes.push_back((beside[i].difference - place.residuals[i].difference) / probe);
      return true;
    }
    return false;
  }

  /// Halves the step until it is an improvement.
  bool step(Fitted& here, double length) const {
    constexpr int most_halvings = 8;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      const double x =
          std::clamp(here.x + std::ldexp(length, -halvings), bounds_.low, bounds_.high);
      if (x == here.x || !std::isfinite(x)) break;
      std::vector<Residual> there = residuals_(x, extent_);
      if (!(cost_of(there, here.residuals) < here.cost())) continue;
      here.x = x;
      here.residuals = std::move(there);
      return true;
    }
    return false;
  }

  const Residuals& residuals_;
  Range range_;
  Extent extent_;
  Interval bounds_ = bounds_of(range_);
};

/// Where the values agree, if they are linear in the number.
Interval agreeing(const Fitted& place, const Range& range, double Residual::*unit) {
  // Two standard deviations.
  constexpr double chi_squared_step = 4;
  Interval interval = bounds_of(range);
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

/// The least denominator of any fraction in the interval; 0 if none is simple.
int denominator_in(const Interval& interval) {
  for (int q = 1; q <= largest_denominator; ++q) {
    if (interval.holds(std::round(q * (interval.low + interval.high) / 2) / q)) return q;
  }
  return 0;
}

int denominator_of(const Decimal& number) {
  const auto x = from_decimal<double>(number);
  const double slack = 2 * epsilon<double>() * std::abs(x);
  return denominator_in({x - slack, x + slack});
}

std::optional<Decimal> simplest_in(const Interval& interval, const Range& range) {
  constexpr int exact_digits = 60;
  if (!(interval.low <= interval.high)) return std::nullopt;
  if (interval.holds(0)) return Decimal();
  const double middle = (interval.low + interval.high) / 2;
  if (!std::isfinite(middle)) return std::nullopt;
  std::optional<Decimal> best;
  for (int digits = 1; digits <= most_digits && !best; ++digits) {
    if (Decimal x = rounded(middle, digits); interval.holds(from_decimal<double>(x))) best = x;
  }
  const int q = range.numbers == Range::Numbers::decimal ? 0 : denominator_in(interval);
  if (range.numbers == Range::Numbers::whole && q != 1) return std::nullopt;
  if (q == 0) return best;
  const WorkingPrecision scope(4L * limb_bits);
  const Decimal fraction =
      rounded_midpoint(to_ball(std::round(q * middle)) / q, exact_digits).without_trailing_zeros();
  return best && q > 1 && digits_of(*best, range) < digits_of(fraction, range) ? best : fraction;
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

/// How far apart numbers as simple as this one are.
double spacing_at(const Decimal& x, const Range& range) {
  const int q = range.numbers == Range::Numbers::decimal ? 0 : denominator_of(x);
  if (q > 0 || x.is_zero()) return 1.0 / std::max(q * q, 1);
  return std::pow(10.0, static_cast<double>(x.exponent() + 1 - std::ssize(x.digits())));
}

}  // namespace

double Fitted::cost() const { return cost_of(residuals, residuals); }

std::vector<Residual> Fitted::leaves(std::vector<Residual> others) const {
  if (others.size() != slopes.size()) return others;
  const auto [gradient, curvature] = projection(*this, others);
  for (std::size_t i = 0; i < slopes.size() && curvature > 0; ++i)
    others[i].difference -= slopes[i] * gradient / curvature;
  return others;
}

Fitted fitted(const Residuals& residuals, const Range& range, Extent extent,
              std::optional<double> x) {
  const Fitter fitter(residuals, range, extent);
  if (!x) x = range.start;
  return x ? fitter.descended({*x, residuals(*x, extent)}) : fitter.best_in_range();
}

bool could_pass(const std::vector<Residual>& residuals) {
  // Far beyond what passes, even among a million pulls at the smallest false-alarm rate.
  constexpr double far_out = 10;
  constexpr double spare_chi_squared = 100;
  // The least squares may leave a value outside its allowance, where another number would not.
  constexpr double reach = 2;
  const auto is_near = [&](const Residual& r) {
    return std::abs(r.difference) <= (r.is_pull ? far_out : reach) * r.unit;
  };
  return !residuals.empty() && std::ranges::all_of(residuals, is_near) &&
         cost_of(residuals, residuals) <
             4 * static_cast<double>(residuals.size()) + spare_chi_squared;
}

std::vector<Decimal> fitted_numbers(const Fitted& best, const Range& range,
                                    const std::vector<Residual>& before) {
  if (!could_pass(best.residuals) || best.slopes.empty() ||
      spoils_agreement(before, best.residuals))
    return {};
  const Interval tight = agreeing(best, range, &Residual::tight_unit);
  const Interval loose = agreeing(best, range, &Residual::unit);
  const Interval& known = tight.low <= tight.high ? tight : loose;
  const bool is_confirmed = moves_two_values(before, best.residuals);
  std::vector<Decimal> numbers;
  const auto add = [&](const Interval& interval) {
    // An interval this narrow would hardly hold so simple a number by chance.
    constexpr double chance = 1e-3;
    const std::optional<Decimal> x = simplest_in(interval, range);
    if (x && (is_confirmed || interval.high - interval.low < chance * spacing_at(*x, range)) &&
        std::ranges::count(numbers, *x) == 0)
      numbers.push_back(*x);
  };
  add(tight);
  add(loose);
  // The simplest may lie just outside what passes.
  const double margin = std::abs(known.high - known.low) / 20;
  const double centre =
      known.low <= known.high && !best.residuals[0].is_pull ? (known.low + known.high) / 2 : best.x;
  const bool has_pulls = std::ranges::any_of(best.residuals, &Residual::is_pull);
  if (is_confirmed && (has_pulls || known.low <= known.high))
    add({centre - margin, centre + margin});
  return numbers;
}

Decimal rounded(double x, int digits) {
  return x == 0 ? Decimal() : rounded_midpoint(to_ball(x), digits).without_trailing_zeros();
}

std::string fraction_text(const Decimal& x) {
  const int q = denominator_of(x);
  // 3.1 reads better than 31/10.
  if (q <= 1 || q % 10 == 0 || q % 25 == 0) return x.short_text();
  return fmt::format("{:.0f}/{}", q * from_decimal<double>(x), q);
}

double digits_of(const Decimal& x, const Range& range) {
  const int q = range.numbers == Range::Numbers::decimal ? 0 : denominator_of(x);
  // There are about n^2 fractions whose two parts add up to n at most.
  if (q > 0) return 2 * std::log10(q * (1 + std::abs(from_decimal<double>(x))) + 0.5);
  const double size = std::abs(from_decimal<double>(x));
  const double span =
      range.start || range.is_logarithmic ? 2 * std::max(size, 1.0) : range.high - range.low;
  return std::log10(std::max(span / spacing_at(x, range), 2.0));
}

}  // namespace ttspin::detail
