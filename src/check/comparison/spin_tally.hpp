// Weighted sums over events of the measured and the predicted spins, in constant memory.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "check/readers/top_pair.hpp"
#include "ttspin/physics/axes.hpp"
#include "ttspin/physics/setup.hpp"

namespace ttspin::detail {

/// By the entries of a SpinMatrix.
using Spins = Eigen::Matrix<double, spin_entry_count, 1>;
using SpinCovariance = Eigen::Matrix<double, spin_entry_count, spin_entry_count>;

inline constexpr std::size_t event_bins = 10;

/// (h- - h+) / (1 - h- h+); NaN if the beams cannot annihilate.
inline double effective_polarisation(double pol_e, double pol_p) {
  return (pol_e - pol_p) / (1 - pol_e * pol_p);
}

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

class SpinTally {
 public:
  /// The prediction is also summed for each of the other effective polarisations.
  SpinTally(const Setup<double>& setup, Basis basis, std::vector<double> other_polarisations);

  /// Above threshold.
  void add(double weight, const TopPair& pair);

  [[nodiscard]] WeightedSums total() const;

  std::vector<WeightedSums> bins = std::vector<WeightedSums>(event_bins);
  std::vector<Spins> for_other_beams;
  /// If each top were polarised, but knew nothing of the other.
  Spins uncorrelated = Spins::Zero();
  /// If only the helicities were passed on to the decays.
  Spins helicities_alone = Spins::Zero();
  /// Of the parts (U, L, F) of the angular distribution, normalised at each event's energy.
  std::array<double, 3> distribution{};
  double masses = 0;
  std::size_t with_partons = 0;
  std::size_t boosted = 0;

 private:
  Setup<double> setup_;
  Basis basis_;
  std::vector<double> other_polarisations_;
};

}  // namespace ttspin::detail
