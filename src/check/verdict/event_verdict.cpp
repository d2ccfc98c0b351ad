#include "check/verdict/event_verdict.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <boost/math/special_functions/beta.hpp>

#include "ttspin/physics/angles.hpp"

namespace ttspin::detail {
namespace {

constexpr Decays both_decay = 3;
/// With fewer, the covariance itself is too uncertain.
constexpr double fewest_events = 100;
/// A pass must set the prediction four standard deviations apart from no spin effects at all.
constexpr double least_separation = 16;
constexpr double fewest_in_a_bin = 10;
constexpr std::size_t usual_slips = 3;
constexpr int grid_steps = 20;

std::vector<std::size_t> measured_entries(Decays decays) {
  if (decays == 0) return {spin_entry("0l"), spin_entry("l0"), spin_entry("ll")};
  std::vector<std::size_t> entries;
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry) {
    if ((entry / 4 == 0 || (decays & 1) != 0) && (entry % 4 == 0 || (decays & 2) != 0))
      entries.push_back(entry);
  }
  return entries;
}

/// The chi^2 of differences in the measured entries.
class Metric {
 public:
  Metric(const WeightedSums& sums, const std::vector<std::size_t>& entries)
      : count_(sums.effective_count()), freedom_(static_cast<double>(entries.size())) {
    for (const std::size_t entry : entries) mask_[static_cast<long>(entry)] = 1;
    SpinCovariance covariance =
        sums.covariance().cwiseProduct(mask_.lazyProduct(mask_.transpose()));
    covariance.diagonal() += Spins::Ones() - mask_;
    factors_.compute(covariance);
    if (factors_.info() != Eigen::Success || !covariance.allFinite())
      throw std::domain_error(
          "the events have no spread from which to estimate errors; are they all the same?");
  }

  double operator()(const Spins& difference) const {
    const Spins used = difference.cwiseProduct(mask_);
    return used.dot(factors_.solve(used));
  }

  /// By Hotelling's distribution, since the covariance comes from the same events.
  [[nodiscard]] double p_value(double chi_squared) const {
    return boost::math::ibeta((count_ - freedom_) / 2, freedom_ / 2,
                              (count_ - 1) / (count_ - 1 + std::max(chi_squared, 0.0)));
  }

 private:
  double count_, freedom_;
  Spins mask_ = Spins::Zero();
  Eigen::LLT<SpinCovariance> factors_;
};

EventEstimate estimate(std::string name, const WeightedSums& sums, const Spins& combination) {
  return {std::move(name), combination.dot(sums.measured) / sums.weights,
          std::sqrt(combination.dot(sums.covariance().lazyProduct(combination))),
          combination.dot(sums.predicted) / sums.weights};
}

std::vector<EventEstimate> entry_estimates(const WeightedSums& sums,
                                           const std::vector<std::size_t>& entries, Basis basis) {
  const std::string letters = "0" + std::string(properties(basis).letters);
  std::vector<EventEstimate> estimates;
  for (const std::size_t entry : entries)
    estimates.push_back(estimate({'O', '_', letters[entry / 4], letters[entry % 4]}, sums,
                                 Spins::Unit(static_cast<long>(entry))));
  return estimates;
}

/// Only these are linear in the entries. The others would be biased by the noise.
std::vector<EventEstimate> marker_estimates(const WeightedSums& sums, Basis basis) {
  const auto diagonal = [](long axis) -> Spins { return Spins::Unit(5 * axis); };
  const Spins trace = diagonal(1) + diagonal(2) + diagonal(3);
  std::vector<EventEstimate> markers = {estimate("D", sums, trace / 3)};
  for (long axis = 1; axis < 4; ++axis)
    markers.push_back(estimate({'D', '_', properties(basis).letters[axis - 1]}, sums,
                               (2 * diagonal(axis) - trace) / 3));
  return markers;
}

std::vector<EventBin> binned(const SpinTally& tally, const WeightedSums& total,
                             const std::vector<std::size_t>& entries, Basis basis) {
  std::vector<EventBin> bins;
  const auto edge = [](std::size_t i) { return 2.0 * static_cast<double>(i) / event_bins - 1; };
  for (std::size_t i = 0; i < event_bins; ++i) {
    const WeightedSums& sums = tally.bins[i];
    const AngularWeights<double> w = Angles<double>::between(edge(i), edge(i + 1)).weights();
    const auto& [u, l, f] = tally.distribution;
    const double unit = total.weights * (edge(i + 1) - edge(i));
    EventBin& bin = bins.emplace_back(EventBin{
        edge(i),
        edge(i + 1),
        {{"distribution", sums.weights / unit, std::sqrt(sums.squared_weights) / std::abs(unit),
          (u * w.u + l * w.l + f * w.f) / unit}}});
    if (sums.effective_count() >= fewest_in_a_bin)
      std::ranges::move(entry_estimates(sums, entries, basis), std::back_inserter(bin.estimates));
  }
  return bins;
}

std::string likely_cause(const SpinTally& tally, const WeightedSums& total, const Metric& metric,
                         const Setup<double>& setup, OptionStyle style, double false_alarm) {
  struct Candidate {
    std::string cause;
    Spins sums;
  };
  const auto beams = [&](double pol_e, double pol_p) {
    return fmt::format("{} {}", spelled_option(style, "pol_e", to_text(pol_e)),
                       spelled_option(style, "pol_p", to_text(pol_p)));
  };
  Spins polarisations_alone = Spins::Zero();
  for (long axis = 1; axis < 4; ++axis) {
    for (const long entry : {axis, 4 * axis}) polarisations_alone[entry] = total.predicted[entry];
  }
  const std::string uncorrelated =
      "spin correlations are switched off: each top is polarised, but they decay independently";
  const std::vector<Candidate> usual = {
      {"spin correlations are switched off: the tops decay as if they had no spin", Spins::Zero()},
      {uncorrelated, tally.uncorrelated},
      {uncorrelated, polarisations_alone},
      {"spin correlations are switched off except for the helicities", tally.helicities_alone},
      {"the beams' polarisations are swapped: it matches " + beams(setup.pol_p, setup.pol_e),
       tally.for_other_beams[0]},
      {"the beams' polarisation is missing from the events: it matches " + beams(0, 0),
       tally.for_other_beams[1]},
      {"the positron's polarisation has the other sign: it matches " +
           beams(setup.pol_e, -setup.pol_p),
       tally.for_other_beams[2]}};
  std::vector<Candidate> fitted;
  const std::vector<double> polarisations = other_polarisations(setup);
  for (std::size_t i = usual_slips; i < polarisations.size(); ++i) {
    fitted.push_back(
        {fmt::format(
             "the beams' polarisation is {}: it matches an effective polarisation near {}; "
             "give {} and {}",
             setup.pol_e == 0 && setup.pol_p == 0 ? "missing from the prediction" : "another",
             polarisations[i], spelled_option(style, "pol_e"), spelled_option(style, "pol_p")),
         tally.for_other_beams[i]});
  }
  const auto chi_squared = [&](const Candidate& candidate) {
    const double value = metric((total.measured - candidate.sums) / total.weights);
    return std::isnan(value) ? std::numeric_limits<double>::max() : value;
  };
  const auto own = metric((total.measured - total.predicted) / total.weights);
  for (const std::vector<Candidate>& candidates : {usual, fitted}) {
    const Candidate& best = *std::ranges::min_element(candidates, {}, chi_squared);
    // A cause must also be clearly better than the prediction, or it would explain a fluctuation.
    if (metric.p_value(chi_squared(best)) >= false_alarm &&
        own - chi_squared(best) >= least_separation)
      return best.cause;
  }
  return "";
}

}  // namespace

std::vector<double> other_polarisations(const Setup<double>& setup) {
  std::vector<double> all = {-effective_polarisation(setup.pol_e, setup.pol_p), 0,
                             effective_polarisation(setup.pol_e, -setup.pol_p)};
  for (int step = -grid_steps; step <= grid_steps; ++step)
    all.push_back(static_cast<double>(step) / grid_steps);
  return all;
}

void judge_events(const SpinTally& tally, Decays decays, const Setup<double>& setup, Basis basis,
                  OptionStyle style, EventReport& report) {
  const WeightedSums total = tally.total();
  report.effective_events = total.count == 0 ? 0 : total.effective_count();
  const auto too_few = [&](double needed, std::string_view purpose) {
    return std::domain_error(fmt::format(
        "too few events: {} can be used{}, and it takes {:.0f} {}", total.count,
        report.effective_events < 0.99 * static_cast<double>(total.count)
            ? fmt::format(", whose weights make them count as {:.0f}", report.effective_events)
            : "",
        needed, purpose));
  };
  if (!(report.effective_events >= fewest_events - 1e-6))
    throw too_few(fewest_events, "to estimate errors");
  const std::vector<std::size_t> entries = measured_entries(decays);
  const Metric metric(total, entries);
  report.chi_squared = metric((total.measured - total.predicted) / total.weights);
  report.p_value = metric.p_value(report.chi_squared);
  if (const double separation = metric(total.predicted / total.weights);
      report.passed() && separation < least_separation)
    throw too_few(report.effective_events * least_separation / separation,
                  "or so to tell these spins from none");

  if (decays == 0) basis = Basis::tnl;
  report.entries = entry_estimates(total, entries, basis);
  if (decays == both_decay && basis != Basis::kpn) report.markers = marker_estimates(total, basis);
  report.bins = binned(tally, total, entries, basis);
  if (!report.passed())
    report.cause = likely_cause(tally, total, metric, setup, style, report.false_alarm);
}

}  // namespace ttspin::detail
