// From the sums over a sample of events to the evidence on its spins.
#pragma once

#include <Eigen/Cholesky>

#include "check/comparison/spin_tally.hpp"
#include "check/verdict/verdict.hpp"

namespace ttspin::detail {

/// The chi^2 of differences in the measured entries.
class SpinMetric {
 public:
  /// Throws std::domain_error if the events are too few, or too alike, to estimate errors.
  explicit SpinMetric(const SpinTally& tally);

  double operator()(const Spins& difference) const;
  /// Their squares add up to the chi^2.
  [[nodiscard]] std::vector<double> independent_pulls(const Spins& difference) const;
  /// The mean chi^2 of differences with this covariance.
  [[nodiscard]] double size_of(const SpinCovariance& covariance) const;
  /// By Hotelling's distribution, since the covariance comes from the same events.
  [[nodiscard]] double p_value(double chi_squared) const;

 private:
  double count_ = 0;
  Spins mask_ = Spins::Zero();
  Eigen::LLT<SpinCovariance> factors_;
};

Evidence evidence_of(const SpinTally& tally);

/// "too few events: ...", for a sample that needs so many for this purpose.
std::domain_error too_few_events(const WeightedSums& sums, double needed, std::string_view purpose);

}  // namespace ttspin::detail
