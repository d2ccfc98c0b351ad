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

/// Of the events' own weights.
struct WeightSum {
  double sum = 0;
  double squares = 0;
  double open = 0;

  void close_group() {
    sum += open;
    squares += square(std::exchange(open, 0));
  }
};

/// How many groups a sum of squares is really made of.
struct SquareSum {
  double sum = 0;
  double squares = 0;

  void add(double squared_size) {
    sum += squared_size;
    squares += square(squared_size);
  }
  [[nodiscard]] double effective_count() const { return square(sum) / squares; }
};

/// The predictions in a narrow range of theta, from which a curve is drawn.
struct Slice {
  Spins weights = Spins::Zero();
  Spins angles = Spins::Zero();
  Spins predicted = Spins::Zero();
};

/// How many events have each property.
struct Census {
  std::size_t all = 0;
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
    return entry_name(entry, predictor.inputs().basis);
  }

  SpinPredictor predictor;
  Mean total;
  WeightSum weight;
  std::vector<Mean> bins = std::vector<Mean>(event_bins);
  std::array<WeightSum, event_bins> bin_weights{};
  /// By what is used of the top and of the antitop; a quark counts as a lepton.
  std::map<std::array<Analyser, 2>, Mean> by_kinds;
  std::array<double, 3> distribution{};
  std::vector<Slice> slices = std::vector<Slice>(64);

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
  bool is_open_ = false;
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

class DensityPredictor {
 public:
  explicit DensityPredictor(const SpinPredictor& spins);

  struct Comparison {
    DensityTriangle exact;
    /// The place of the entry that differs most, and by how much.
    std::size_t worst = 0;
    double difference = 0;
    double allowed = 0;
  };

  [[nodiscard]] Comparison operator()(const DensityClaim& claim, DensityFrame frame) const;
  /// For the real and the imaginary part of each entry.
  void add_residuals(const DensityClaim& claim, DensityFrame frame,
                     std::vector<Residual>& residuals) const;

 private:
  [[nodiscard]] DensityTriangle matrix_at(std::vector<Momentum> momenta, DensityFrame frame) const;
  [[nodiscard]] DensityClaim as_supposed(DensityClaim claim) const;
  [[nodiscard]] std::vector<Momentum> momenta_of(const DensityClaim& claim) const;
  /// How far the rounding of the momenta can move an entry.
  [[nodiscard]] double sensitivity(const DensityClaim& claim, DensityFrame frame,
                                   const DensityTriangle& exact) const;

  Setup<double> setup_;
  MatrixElement<double> element_;
  ValueMap map_;
};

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

  explicit DensityTally(const SpinPredictor& spins) : predictor_(spins) {}

  void add(const DensityClaim& claim);
  [[nodiscard]] const Sums& best() const;

 private:
  DensityPredictor predictor_;
  std::array<Sums, 2> sums_{{{DensityFrame::lab}, {DensityFrame::pair}}};
};

}  // namespace ttspin::detail
