// The statistical tests of a sample's spins, which share one false-alarm rate.
#pragma once

#include "check/comparison/spin_tally.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin::detail {

/// With fewer, the covariance itself is too uncertain.
inline constexpr double fewest_events = 100;

/// Those that enough events measure.
std::vector<long> judged_entries(const SpinTally& tally);

/// A moment of one entry's residuals. Its polynomial is orthogonal, over this sample, to those of
/// lower degree; so the pulls of an entry are independent, whatever the cuts on the angle are.
struct SpinPull {
  long entry;
  long degree;
  /// Turns the entry's moments into the pull.
  Eigen::Vector4d combination;

  [[nodiscard]] double of(const Moments& moments) const {
    return combination.dot(moments.col(entry));
  }
};

struct SpinTests {
  /// There must be entries to judge. Throws std::domain_error if the events are all alike.
  explicit SpinTests(const SpinTally& tally);

  std::vector<long> entries;
  /// The beams' comes first, if it is judged.
  std::vector<SpinPull> pulls;
  /// Theirs, by degree and entry; zero where there is none.
  Moments values = Moments::Zero();
  std::vector<EventTest> tests;
  /// Of all tests together.
  double p_value = 1;

  /// In a sample with several kinds of event, the entry of one kind that is furthest off.
  struct WorstKind {
    std::array<Analyser, 2> kinds{};
    long entry = 0;
    double pull = 0;
  };
  WorstKind worst_kind;

  /// Of the entries' mean differences; the identity for those that are not judged.
  Eigen::MatrixXd covariance;
  /// The chi^2 of the entries against the prediction, and of the prediction against zero.
  double chi_squared = 0;
  double separation = 0;
};

}  // namespace ttspin::detail
