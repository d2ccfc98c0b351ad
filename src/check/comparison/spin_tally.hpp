// Weighted sums over events of the measured and the predicted spins, in constant memory.
#pragma once

#include <bitset>
#include <map>
#include <utility>
#include <vector>

#include "check/comparison/spin_prediction.hpp"
#include "check/readers/value_map.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

inline constexpr std::size_t event_bins = 10;
inline constexpr std::size_t slice_count = 64;
inline constexpr long spin_entries = spin_entry_count;

/// The residuals, measured less predicted, are summed with the Legendre polynomials P_0 to P_3 of
/// cos theta.
inline constexpr long moment_count = 4;
/// A row for each polynomial, and a column for each entry.
using Moments = Eigen::Matrix<double, moment_count, spin_entries>;

/// Of one event, with its weight.
Moments moments_of(const SpinReading& reading, double weight);

/// The errors are taken over groups of correlated events. Most events are a group of their own.
class Mean {
 public:
  /// Adds to the open group.
  void add(const Spins& weight, const Spins& measurement, const Spins& prediction);
  void close_group();
  void operator+=(const Mean& other);

  [[nodiscard]] Spins measured() const { return measured_ / weights_; }
  [[nodiscard]] Spins predicted() const { return predicted_ / weights_; }
  [[nodiscard]] Spins difference() const { return (measured_ - predicted_) / weights_; }
  [[nodiscard]] Spins error() const;
  [[nodiscard]] const Spins& weights() const { return weights_; }
  [[nodiscard]] const Spins& squared_weights() const { return squared_weights_; }
  /// 0 for an entry that nothing measures.
  [[nodiscard]] Spins effective_count() const {
    return (squared_weights_ > 0).select(weights_.square() / squared_weights_, 0);
  }

 private:
  Spins weights_ = Spins::Zero();
  Spins measured_ = Spins::Zero();
  Spins predicted_ = Spins::Zero();
  Spins open_weights_ = Spins::Zero();
  Spins open_residuals_ = Spins::Zero();
  /// Of the groups' weights and weighted residuals.
  Spins squared_weights_ = Spins::Zero();
  Spins products_ = Spins::Zero();
  Spins squared_residuals_ = Spins::Zero();
};

/// Of one number from each group.
struct SquareSum {
  double sum = 0;
  double squares = 0;
  /// That of the open group, if it comes in parts.
  double open = 0;

  void add(double value) {
    sum += value;
    squares += square(value);
  }
  void close_group() { add(std::exchange(open, 0)); }
  /// How many groups the sum is really made of.
  [[nodiscard]] double effective_count() const { return square(sum) / squares; }
};

/// How many events have each property.
struct Census {
  std::size_t all = 0;
  std::size_t with_decays = 0;
  std::size_t with_helicities = 0;
  std::size_t with_partons = 0;
  std::size_t with_tilted_beams = 0;
  std::size_t with_several_photons = 0;
  std::size_t with_boosted_helicities = 0;
  /// With a left-handed and with a right-handed electron.
  std::array<std::size_t, 2> beam_helicities{};
  /// By what was used of the top and of the antitop.
  std::map<std::array<Analyser, 2>, std::size_t> kinds;
  /// The sum of the tops' masses, two for each event.
  double masses = 0;

  [[nodiscard]] std::size_t with_beam_helicity() const {
    return beam_helicities[0] + beam_helicities[1];
  }
};

class SpinTally {
 public:
  /// Bit i is entry i.
  using EntrySet = unsigned;

  explicit SpinTally(SpinPredictor own) : predictor(std::move(own)) {}

  void add(const TopPair& pair);
  /// Must follow the last event.
  void close_group();

  [[nodiscard]] std::string name_of(long entry) const {
    return "O_" + axes_of(entry, predictor.inputs().basis);
  }

  SpinPredictor predictor;
  Mean total;
  /// Of the events' own weights.
  SquareSum weight;
  std::vector<Mean> bins = std::vector<Mean>(event_bins);
  std::array<SquareSum, event_bins> bin_weights{};
  /// By what is used of the top and of the antitop; a quark counts as a lepton.
  std::map<std::array<Analyser, 2>, Mean> by_kinds;
  std::array<double, 3> distribution{};
  /// The angles and the predictions in narrow ranges of theta, from which a curve is drawn.
  std::vector<Mean> slices = std::vector<Mean>(slice_count);

  Moments moments = Moments::Zero();
  /// The lower triangle, over the groups, of the products of all their moments, entry by entry, and
  /// then of their weights in each entry.
  static constexpr long first_weight = moment_count * spin_entries;
  Eigen::MatrixXd products =
      Eigen::MatrixXd::Zero(first_weight + spin_entries, first_weight + spin_entries);
  /// Of the moments with P_0, and of the others.
  SquareSum average_sizes, angle_sizes;
  /// For the entries that helicities measure, the predicted products less those seen.
  Eigen::MatrixXd unseen_products = Eigen::MatrixXd::Zero(first_weight, first_weight);

  Census census;
  /// Both leave out the events whose <density> is compared.
  Skipped skipped;
  std::map<EntrySet, Portion> by_entries;

 private:
  void count(const TopPair& pair, const SpinReading& reading);
  void add_unseen_products();

  /// The open group, and its last event.
  std::size_t group_ = 0;
  Moments open_moments_ = Moments::Zero();
  Spins open_weights_ = Spins::Zero();
  std::bitset<event_bins> open_bins_;
  SpinReading last_;
};

/// All the sample's events once more.
SpinTally tally_of(const EventSample& sample, SpinPredictor predictor);

// <density> lines against the exact matrix at each event's own momenta.

/// The momenta as they are recorded, or boosted to the pair's rest frame with the top along z.
enum class DensityFrame { lab, pair };

/// Tries both frames, and keeps the one that fits the sample.
class DensityTally {
 public:
  struct Sums {
    DensityFrame frame;
    DensityComparison shown{};
    /// The lines whose eigenvalues are wrong too, which no choice of axes can mend.
    std::size_t wrong_eigenvalues = 0;
    /// The lines whose rounding hides even the third decimal place.
    std::size_t weak = 0;
    double differences = 0;
  };

  explicit DensityTally(const SpinPredictor& spins);

  void add(const DensityClaim& claim);
  [[nodiscard]] const Sums& best() const;
  /// For the real and the imaginary part of each entry.
  void add_residuals(const DensityClaim& claim, DensityFrame frame,
                     std::vector<Residual>& residuals) const;

 private:
  void add_to(Sums& sums, const DensityClaim& claim) const;
  [[nodiscard]] DensityTriangle matrix_at(std::vector<Momentum> momenta, DensityFrame frame) const;
  /// How far the rounding of the momenta can move an entry.
  [[nodiscard]] double sensitivity(const DensityClaim& claim, DensityFrame frame,
                                   const DensityTriangle& exact) const;

  Setup<double> setup_;
  MatrixElement<double> element_;
  ValueMap map_;
  std::array<Sums, 2> sums_{{{DensityFrame::lab}, {DensityFrame::pair}}};
};

}  // namespace ttspin::detail
