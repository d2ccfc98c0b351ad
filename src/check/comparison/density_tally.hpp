// <density> lines against the exact matrix at each event's own momenta.
#pragma once

#include "check/comparison/spin_prediction.hpp"
#include "check/comparison/value_map.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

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
  [[nodiscard]] std::vector<Momentum> momenta_of(const DensityClaim& claim) const;
  /// How far the rounding of the momenta can move an entry.
  [[nodiscard]] double sensitivity(const DensityClaim& claim, DensityFrame frame,
                                   const DensityTriangle& exact) const;

  MatrixElement<double> element_;
  double mass_;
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
