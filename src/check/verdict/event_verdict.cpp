#include "check/verdict/event_verdict.hpp"

#include <fmt/core.h>

#include <boost/math/special_functions/beta.hpp>

namespace ttspin::detail {

std::domain_error too_few_events(const WeightedSums& sums, double needed,
                                 std::string_view purpose) {
  const bool is_diluted = sums.effective_count() < 0.99 * static_cast<double>(sums.count);
  return std::domain_error(fmt::format(
      "too few events: {} can be used{}, and it takes {:.0f} {}", sums.count,
      is_diluted ? fmt::format(", whose weights make them count as {:.0f}", sums.effective_count())
                 : "",
      needed, purpose));
}

SpinMetric::SpinMetric(const SpinTally& tally) {
  // With fewer, the covariance itself is too uncertain.
  constexpr double fewest_events = 100;
  const WeightedSums sums = tally.total();
  count_ = sums.effective_count();
  if (!(count_ >= fewest_events - 1e-6))
    throw too_few_events(sums, fewest_events, "to estimate errors");
  for (const std::size_t entry : tally.entries()) mask_[static_cast<long>(entry)] = 1;
  SpinCovariance covariance = sums.covariance().cwiseProduct(mask_.lazyProduct(mask_.transpose()));
  covariance.diagonal() += Spins::Ones() - mask_;
  factors_.compute(covariance);
  if (factors_.info() != Eigen::Success || !covariance.allFinite())
    throw std::domain_error(
        "the events have no spread from which to estimate errors; are they all the same?");
}

double SpinMetric::operator()(const Spins& difference) const {
  const Spins used = difference.cwiseProduct(mask_);
  return used.dot(factors_.solve(used));
}

std::vector<double> SpinMetric::independent_pulls(const Spins& difference) const {
  const Spins all = factors_.matrixL().solve(Spins(difference.cwiseProduct(mask_)));
  std::vector<double> pulls;
  for (long entry = 0; entry < all.size(); ++entry) {
    if (mask_[entry] != 0) pulls.push_back(all[entry]);
  }
  return pulls;
}

double SpinMetric::size_of(const SpinCovariance& covariance) const {
  double trace = 0;
  for (long entry = 0; entry < mask_.size(); ++entry)
    trace += mask_[entry] *
             Spins(factors_.solve(Spins(covariance.col(entry).cwiseProduct(mask_))))[entry];
  return std::max(trace, 0.0);
}

double SpinMetric::p_value(double chi_squared) const {
  const double freedom = mask_.sum();
  return boost::math::ibeta((count_ - freedom) / 2, freedom / 2,
                            (count_ - 1) / (count_ - 1 + std::max(chi_squared, 0.0)));
}

Evidence evidence_of(const SpinTally& tally) {
  const SpinMetric metric(tally);
  const WeightedSums total = tally.total();
  const double p_value = metric.p_value(metric((total.measured - total.predicted) / total.weights));
  return {.compared = total.count,
          .statistics = {{.p_value = p_value,
                          .lenient_p_value = p_value,
                          .separation = metric(total.predicted / total.weights)}}};
}

}  // namespace ttspin::detail
