#include <Eigen/LU>
#include <algorithm>
#include <numbers>

#include "check/verdict/event_verdict.hpp"
#include "ttspin/physics/angles.hpp"

namespace ttspin::detail {
namespace {

constexpr double fewest_in_a_bin = 10;
constexpr int curve_steps = 60;

double edge(std::size_t i) { return (2.0 * static_cast<double>(i) - event_bins) / event_bins; }

/// Only these are linear in the entries. The others would be biased by the noise.
std::vector<EventEstimate> marker_estimates(const Mean& mean, const Eigen::MatrixXd& covariance,
                                            Basis basis) {
  std::vector<EventEstimate> markers;
  for (long kept = 0; kept < 4; ++kept) {
    const auto factor = [&](long axis) { return (kept == 0 || kept == axis ? 1 : -1) / 3.0; };
    EventEstimate x{kept == 0 ? "D" : std::string("D_") + properties(basis).letters[kept - 1]};
    for (long a = 1; a < 4; ++a) {
      x.measured += factor(a) * mean.measured()[5 * a];
      x.predicted += factor(a) * mean.predicted()[5 * a];
      for (long b = 1; b < 4; ++b) x.error += factor(a) * factor(b) * covariance(5 * a, 5 * b);
    }
    x.error = std::sqrt(x.error);
    markers.push_back(x);
  }
  return markers;
}

std::vector<EventBin> binned(const SpinTally& tally, const std::vector<long>& entries) {
  std::vector<EventBin> bins;
  for (std::size_t i = 0; i < event_bins; ++i) {
    const AngularWeights<double> w = Angles<double>::between(edge(i), edge(i + 1)).weights();
    const auto& [u, l, f] = tally.distribution;
    const double unit = tally.weight.sum * (edge(i + 1) - edge(i));
    const SquareSum& own = tally.bin_weights[i];
    const EventEstimate distribution{"distribution", own.sum / unit,
                                     std::sqrt(own.squares) / std::abs(unit),
                                     (u * w.u + l * w.l + f * w.f) / unit};
    EventBin& bin = bins.emplace_back(EventBin{edge(i), edge(i + 1), {distribution}});
    const Mean& mean = tally.bins[i];
    for (const long entry : entries) {
      if (mean.effective_count()[entry] >= fewest_in_a_bin)
        bin.estimates.push_back({tally.name_of(entry), mean.measured()[entry], mean.error()[entry],
                                 mean.predicted()[entry]});
    }
  }
  return bins;
}

// The prediction for a sample as smooth functions of the angle.

struct Node {
  double theta, weight, value;
};

/// By a parabola through the nearby nodes. The entries are smooth in theta, but not in its cosine.
double smoothed_at(double theta, const std::vector<Node>& nodes, double width) {
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  for (const Node& node : nodes) {
    const double x = (node.theta - theta) / width;
    const Eigen::Vector3d powers(1, x, x * x);
    const double weight = node.weight * std::exp(-x * x / 2);
    normal += weight * powers.lazyProduct(powers.transpose());
    sums += weight * node.value * powers;
  }
  // With fewer than three nodes this makes it a line or a constant.
  normal.diagonal().tail<2>().array() += 1e-6 * normal(0, 0);
  return normal.inverse().row(0).dot(sums);
}

/// Over the angles that the sample has.
EventCurve curve_of(const SpinTally& tally, long entry) {
  std::vector<Node> nodes;
  for (std::size_t i = 0; i < slice_count; ++i) {
    const double weight = tally.slices[i].weights()[entry];
    // Weights of both signs can nearly cancel, and then the slice says nothing.
    const double theta = tally.slices[i].measured()[entry];
    const double own_theta = std::numbers::pi * (static_cast<double>(i) + 0.5) / slice_count;
    if (weight / tally.total.weights()[entry] > 0 && std::abs(theta - own_theta) < 0.1)
      nodes.push_back({theta, std::abs(weight), tally.slices[i].predicted()[entry]});
  }
  EventCurve curve{tally.name_of(entry)};
  // Radiation scatters the events' predictions, which more events average out sooner.
  const double width = std::max(0.1, 1.2 * std::pow(tally.total.effective_count()[entry], -0.2));
  for (int i = 0; i <= curve_steps && !nodes.empty(); ++i) {
    const double theta = std::lerp(nodes.back().theta, nodes.front().theta, 1.0 * i / curve_steps);
    const double value = smoothed_at(theta, nodes, width);
    if (!std::isfinite(value)) continue;
    curve.cos_theta.push_back(std::cos(theta));
    curve.predicted.push_back(std::clamp(value, -1.0, 1.0));
  }
  return curve;
}

EventCurve distribution_curve(const SpinTally& tally) {
  EventCurve curve{"distribution"};
  const auto& [u, l, f] = tally.distribution;
  for (int i = 0; i <= curve_steps; ++i) {
    const auto w = weights_at(curve.cos_theta.emplace_back(2.0 * i / curve_steps - 1));
    curve.predicted.push_back((u * w.u + l * w.l + f * w.f) / tally.weight.sum);
  }
  return curve;
}

/// The range of bins in which the entry lies most clearly above the prediction, and that in which
/// it lies below; the lesser only if it is clear too.
std::vector<EventDeviation> deviations_of(const SpinTally& tally, long entry) {
  const auto size = [](const EventDeviation& d) { return std::abs(d.difference) / d.error; };
  const auto is_empty = [&](std::size_t i) { return tally.bins[i].squared_weights()[entry] == 0; };
  std::array<EventDeviation, 2> best;
  best[0].error = best[1].error = 1;
  for (std::size_t first = 0; first < event_bins; ++first) {
    Mean range;
    for (std::size_t last = first; last < event_bins; ++last) {
      range += tally.bins[last];
      if (is_empty(first) || is_empty(last) || range.effective_count()[entry] < fewest_in_a_bin)
        continue;
      const EventDeviation here{tally.name_of(entry), edge(first), edge(last + 1),
                                range.difference()[entry], range.error()[entry]};
      EventDeviation& rival = best[here.difference < 0 ? 0 : 1];
      if (size(here) > size(rival)) rival = here;
    }
  }
  if (size(best[1]) > size(best[0])) std::swap(best[0], best[1]);
  constexpr double clear = 3.5;
  if (size(best[0]) == 0) return {};
  return {best.begin(), best.begin() + (size(best[1]) > clear ? 2 : 1)};
}

/// Of the entries with a pull that a right sample would hardly have, or else of the worst entry.
void add_deviations(const SpinTally& tally, const SpinTests& tests, EventReport& report) {
  const auto largest = [&](long entry) { return tests.values.col(entry).cwiseAbs().maxCoeff(); };
  std::vector<long> entries = tests.entries;
  std::ranges::stable_sort(entries, {}, [&](long entry) { return -largest(entry); });
  const auto is_failed_on_spins = [&](const EventTest& test) {
    return test.name != "beam_helicities" && test.name != "kinds" &&
           p_of_least(test.p_value, tests.tests.size()) < report.false_alarm;
  };
  if (std::ranges::none_of(tests.tests, is_failed_on_spins)) return;
  for (const long entry : entries) {
    constexpr double hardly = 0.01;
    if (entry != entries[0] && p_of_least(p_of_pull(largest(entry)), tests.pulls.size()) > hardly)
      break;
    std::ranges::move(deviations_of(tally, entry), std::back_inserter(report.deviations));
  }
}

}  // namespace

void add_estimates(const SpinTally& tally, const SpinTests& tests, EventReport& report) {
  report.curves = {distribution_curve(tally)};
  for (const long entry : tests.entries) {
    const EventEstimate x{tally.name_of(entry), tally.total.measured()[entry],
                          std::sqrt(tests.covariance(entry, entry)),
                          tally.total.predicted()[entry]};
    report.entries.push_back(x);
    report.curves.push_back(curve_of(tally, entry));
    // As for a table: what was seen, and five standard deviations more.
    constexpr double margin = 5;
    report.rules_out = std::max(report.rules_out, (std::abs(x.pull()) + margin) * x.error);
    const double by_angle = (tests.values.col(entry).norm() + margin) * x.error;
    report.rules_out_by_angle = std::max({report.rules_out_by_angle, report.rules_out, by_angle});
  }
  const Basis basis = tally.predictor.inputs().basis;
  if (std::ssize(tests.entries) == spin_entries - 1 && basis != Basis::kpn)
    report.markers = marker_estimates(tally.total, tests.covariance, basis);
  if (const SpinPull& first = tests.pulls[0]; first.entry == beam_entry) {
    report.beam_helicity = {"electron_helicity", tally.total.measured()[beam_entry],
                            1 / (first.combination[0] * tally.total.weights()[beam_entry]),
                            tally.total.predicted()[beam_entry]};
  }
  report.bins = binned(tally, tests.entries);
  report.effective_events = tally.weight.effective_count();
  report.chi_squared = tests.chi_squared;
  report.p_value = tests.p_value;
  report.tests = tests.tests;
  // The tests take their errors about the prediction. What they show is the table's own number.
  const auto size = [](const EventEstimate& entry) { return std::abs(entry.pull()); };
  for (EventTest& test : report.tests) {
    if (test.name == "averages") test.statistic = report.chi_squared;
    if (test.name == "largest_average")
      test.statistic = std::ranges::max(report.entries, {}, size).pull();
  }
  add_deviations(tally, tests, report);
}

}  // namespace ttspin::detail
