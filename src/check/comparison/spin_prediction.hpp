// What ttspin predicts for the spins of one event, and what that event measures.
#pragma once

#include <Eigen/Core>

#include "check/explanations/change.hpp"
#include "check/readers/top_pair.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin::detail {

/// By the entries of a SpinMatrix.
using Spins = Eigen::Matrix<double, spin_entry_count, 1>;

/// Bit 0: the top decays; bit 1: the antitop does.
using Decays = std::size_t;
Decays decays_of(const TopPair& pair);

class SpinPredictor {
 public:
  struct Prediction {
    Spins in_basis;
    /// Its mean over the decays, or over the helicities, is the spin matrix.
    Spins measured;
    /// The parts (U, L, F) of the angular distribution, normalised at the event's energy.
    std::array<double, 3> distribution;
  };

  /// Throws std::domain_error if the beams cannot annihilate.
  explicit SpinPredictor(Query query, ValueMap map = {});

  /// Why an event whose tops were found is of no use, or nothing.
  [[nodiscard]] std::string_view obstacle(const TopPair& pair) const;
  Prediction operator()(const TopPair& pair) const;

  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] const Setup<double>& setup() const { return setup_; }

 private:
  Query query_;
  Setup<double> setup_;
  ValueMap::Spins spins_;
  /// What the map multiplies each entry by.
  Spins factors_ = Spins::Ones();
};

/// As "O_tl".
std::string entry_name(std::size_t entry, Basis basis);

}  // namespace ttspin::detail
