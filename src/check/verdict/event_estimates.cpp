
#include <algorithm>

#include "check/verdict/event_verdict.hpp"
#include "ttspin/physics/angles.hpp"

namespace ttspin::detail {
namespace {

constexpr double fewest_in_a_bin = 10;

double edge(std::size_t i) { return (2.0 * static_cast<double>(i) - event_bins) / event_bins; }

EventEstimate estimate(std::string name, const Mean& mean, const Eigen::MatrixXd& covariance,
                       const std::map<long, double>& combination) {
  EventEstimate result{std::move(name)};
  for (const auto& [a, factor] : combination) {
    result.measured += factor * mean.measured()[a];
    result.predicted += factor * mean.predicted()[a];
    for (const auto& [b, other] : combination) result.error += factor * other * covariance(a, b);
  }
  result.error = std::sqrt(result.error);
  return result;
}

/// Only these are linear in the entries. The others would be biased by the noise.
std::vector<EventEstimate> marker_estimates(const Mean& mean, const Eigen::MatrixXd& covariance,
                                            Basis basis) {
  std::vector<EventEstimate> markers;
  for (long kept = 0; kept < 4; ++kept) {
    std::map<long, double> diagonal;
    for (long axis = 1; axis < 4; ++axis)
      diagonal[5 * axis] = (kept == 0 || kept == axis ? 1 : -1) / 3.0;
    markers.push_back(
        estimate(kept == 0 ? "D" : std::string("D_") + properties(basis).letters[kept - 1], mean,
                 covariance, diagonal));
  }
  return markers;
}

std::vector<EventBin> binned(const SpinTally& tally, const std::vector<long>& entries) {
  std::vector<EventBin> bins;
  for (std::size_t i = 0; i < event_bins; ++i) {
    const AngularWeights<double> w = Angles<double>::between(edge(i), edge(i + 1)).weights();
    const auto& [u, l, f] = tally.distribution;
    const double unit = tally.weight.sum * (edge(i + 1) - edge(i));
    const WeightSum& own = tally.bin_weights[i];
    EventBin& bin = bins.emplace_back(
        EventBin{edge(i),
                 edge(i + 1),
                 {{"distribution", own.sum / unit, std::sqrt(own.squares) / std::abs(unit),
                   (u * w.u + l * w.l + f * w.f) / unit}}});
    const Mean& mean = tally.bins[i];
    for (const long entry : entries) {
      if (mean.effective_count()[entry] >= fewest_in_a_bin)
        bin.estimates.push_back({tally.name_of(entry), mean.measured()[entry], mean.error()[entry],
                                 mean.predicted()[entry]});
    }
  }
  return bins;
}

/// The range of bins in which the entry lies most clearly above the prediction, and that in which
/// it lies below; the lesser only if it is clear too.
std::vector<EventDeviation> deviations_of(const SpinTally& tally, long entry) {
  const auto size = [](const EventDeviation& d) { return std::abs(d.difference) / d.error; };
  std::array<EventDeviation, 2> best;
  best[0].error = best[1].error = 1;
  for (std::size_t first = 0; first < event_bins; ++first) {
    Mean range;
    for (std::size_t last = first; last < event_bins; ++last) {
      range += tally.bins[last];
      const auto is_empty = [&](std::size_t i) {
        return tally.bins[i].squared_weights()[entry] == 0;
      };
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
  std::map<long, double> largest;
  for (const SpinPull& pull : tests.pulls) {
    if (pull.entry != beam_entry)
      largest[pull.entry] = std::max(largest[pull.entry], std::abs(pull.of(tally.moments)));
  }
  std::vector<long> entries = tests.entries;
  std::ranges::stable_sort(entries, {}, [&](long entry) { return -largest[entry]; });
  const auto is_failed_on_spins = [&](const EventTest& test) {
    return test.name != "beam_helicities" && test.name != "kinds" &&
           p_of_least(test.p_value, tests.tests.size()) < report.false_alarm;
  };
  if (std::ranges::none_of(tests.tests, is_failed_on_spins)) return;
  for (const long entry : entries) {
    constexpr double hardly = 0.01;
    if (entry != entries[0] && p_of_least(p_of_pull(largest[entry]), tests.pulls.size()) > hardly)
      break;
    std::ranges::move(deviations_of(tally, entry), std::back_inserter(report.deviations));
  }
}

/// As for a table: what was seen, and five standard deviations more.
void add_strength(const SpinTally& tally, const SpinTests& tests, EventReport& report) {
  constexpr double margin = 5;
  for (std::size_t i = 0; i < tests.entries.size(); ++i) {
    double squares = 0;
    for (const SpinPull& pull : tests.pulls)
      squares += pull.entry == tests.entries[i] ? square(pull.of(tally.moments)) : 0;
    const EventEstimate& entry = report.entries[i];
    report.rules_out = std::max(report.rules_out, (std::abs(entry.pull()) + margin) * entry.error);
    report.rules_out_by_angle = std::max(
        {report.rules_out_by_angle, report.rules_out, (std::sqrt(squares) + margin) * entry.error});
  }
}

}  // namespace

void add_estimates(const SpinTally& tally, const SpinTests& tests, EventReport& report) {
  for (const long entry : tests.entries)
    report.entries.push_back(
        estimate(tally.name_of(entry), tally.total, tests.covariance, {{entry, 1}}));
  const Basis basis = tally.predictor.inputs().basis;
  if (std::ssize(tests.entries) == spin_entries - 1 && basis != Basis::kpn)
    report.markers = marker_estimates(tally.total, tests.covariance, basis);
  if (const SpinPull& first = tests.pulls[0]; first.entry == beam_entry) {
    report.beam_helicity = {"electron_helicity", tally.total.measured()[beam_entry],
                            1 / (first.combination[0] * tally.total.weights()[beam_entry]),
                            tally.total.predicted()[beam_entry]};
  }
  report.bins = binned(tally, tests.entries);
  report.curves = curves_of(tally, tests.entries);
  report.effective_events = square(tally.weight.sum) / tally.weight.squares;
  report.chi_squared = tests.chi_squared;
  report.p_value = tests.p_value;
  report.tests = tests.tests;
  // The tests take their errors about the prediction. What they show is the table's own number.
  for (EventTest& test : report.tests) {
    if (test.name == "averages") test.statistic = report.chi_squared;
    if (test.name == "largest_average")
      test.statistic = std::ranges::max(report.entries, {}, [](const EventEstimate& entry) {
                         return std::abs(entry.pull());
                       }).pull();
  }
  add_deviations(tally, tests, report);
  add_strength(tally, tests, report);
}

}  // namespace ttspin::detail
