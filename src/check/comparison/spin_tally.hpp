// Weighted sums over events of the measured and the predicted spins, in constant memory.
#pragma once

#include <map>
#include <vector>

#include "check/comparison/spin_prediction.hpp"

namespace ttspin::detail {

using SpinCovariance = Eigen::Matrix<double, spin_entry_count, spin_entry_count>;

inline constexpr std::size_t event_bins = 10;

struct WeightedSums {
  std::size_t count = 0;
  double weights = 0;
  double squared_weights = 0;
  Spins measured = Spins::Zero();
  Spins predicted = Spins::Zero();
  /// With the squared weights: of measured - predicted, and of its products.
  Spins residuals = Spins::Zero();
  SpinCovariance products = SpinCovariance::Zero();

  void add(double weight, const Spins& measurement, const Spins& prediction);
  void operator+=(const WeightedSums& other);

  [[nodiscard]] double effective_count() const { return square(weights) / squared_weights; }
  /// Of the mean of measured - predicted.
  [[nodiscard]] SpinCovariance covariance() const;
};

/// Of the events in which the same tops decay.
class SpinTally {
 public:
  /// The predictor must outlive it.
  SpinTally(const SpinPredictor& predictor, Decays decays)
      : predictor_(predictor), decays_(decays) {}

  void add(const TopPair& pair);

  [[nodiscard]] WeightedSums total() const;
  [[nodiscard]] const SpinPredictor& predictor() const { return predictor_; }
  [[nodiscard]] Decays decays() const { return decays_; }
  /// Those that these events measure.
  [[nodiscard]] std::vector<std::size_t> entries() const;
  /// Helicities give only the entries along l.
  [[nodiscard]] Basis basis() const { return decays_ == 0 ? Basis::tnl : predictor_.query().basis; }
  [[nodiscard]] std::string name_of(std::size_t entry) const { return entry_name(entry, basis()); }

  std::vector<WeightedSums> bins = std::vector<WeightedSums>(event_bins);
  std::array<double, 3> distribution{};
  double masses = 0;
  std::size_t with_partons = 0;
  std::size_t boosted = 0;

 private:
  const SpinPredictor& predictor_;
  Decays decays_;
};

/// A whole sample.
class SpinTallies {
 public:
  explicit SpinTallies(SpinPredictor predictor);
  SpinTallies(const SpinTallies&) = delete;
  SpinTallies& operator=(const SpinTallies&) = delete;

  void add(const TopPair& pair);

  /// The one that is judged.
  [[nodiscard]] const SpinTally& largest() const;
  /// How many events each reason keeps out of it.
  [[nodiscard]] std::map<std::string_view, std::size_t> skipped() const;

 private:
  SpinPredictor predictor_;
  std::vector<SpinTally> by_decays_;
  std::map<std::string_view, std::size_t> skipped_;
};

}  // namespace ttspin::detail
