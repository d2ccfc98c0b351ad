// A generator's events against the exact spin matrix: what `ttspin events` does (docs/events.md).
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ttspin/amplitudes/four_vector.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin {

struct EventEstimate {
  std::string name;
  double measured = 0;
  /// Of the difference from the prediction.
  double error = 0;
  /// Averaged over the sample's own energies and angles.
  double predicted = 0;

  [[nodiscard]] double pull() const { return (measured - predicted) / error; }
};

/// The events with the top's cos theta in one interval.
struct EventBin {
  double cos_min = 0;
  double cos_max = 0;
  /// First dsigma / dcos(theta) over sigma, and then the entries that it has enough events for.
  std::vector<EventEstimate> estimates;
};

/// One of the tests that share the false-alarm rate.
struct EventTest {
  /// "averages", "angles", "largest_average", "largest_angle", "kinds" or "beam_helicities".
  std::string name;
  /// A chi^2 for the first two, and a pull for the others.
  double statistic = 0;
  /// How many pulls went into it.
  std::size_t count = 0;
  /// The chance that a right sample does as badly in this test.
  double p_value = 1;
};

/// An entry that disagrees, and the angles at which it does so most clearly.
struct EventDeviation {
  std::string name;
  double cos_min = -1;
  double cos_max = 1;
  /// Measured less predicted, averaged over these angles.
  double difference = 0;
  double error = 0;
};

/// The prediction for the distribution or for an entry, smoothed over the sample's events.
struct EventCurve {
  std::string name;
  std::vector<double> cos_theta{};
  std::vector<double> predicted{};
};

/// The <density> lines against the exact matrix at each event's momenta.
struct DensityComparison {
  std::size_t compared = 0;
  std::size_t wrong = 0;
  /// "lab" for the frame of the record, or "pair".
  std::string frame{};
  /// In any entry of any event; that event's place, counted from 1; and what rounding allows there.
  double largest_difference = 0;
  std::size_t worst_event = 0;
  std::string worst_entry{};
  double allowed = 0;
  /// How many events agree to 0, 1, 2, ... decimal places.
  std::vector<std::size_t> events_by_digits{};
};

struct EventReport {
  std::size_t events = 0;
  std::size_t used = 0;
  /// (sum of the weights)^2 / sum of their squares.
  double effective_events = 0;
  /// Each reason, and how often it held.
  std::vector<std::pair<std::string, std::size_t>> skipped;
  /// What the spins were measured from.
  std::string method;
  Record inputs;

  /// Those that enough events measure: all 15 if both tops decay.
  std::vector<EventEstimate> entries;
  /// D and its three partners, if there are all 15 in orthogonal axes.
  std::vector<EventEstimate> markers;
  std::vector<EventBin> bins;

  /// Of the entries, with their covariance.
  double chi_squared = 0;
  /// Of all tests together; 0 if a <density> line is wrong.
  double p_value = 1;
  double false_alarm = 0.003;
  /// The explanations as one sentence.
  std::string cause;
  std::vector<std::string> notes;
  /// For a mismatch: each change under which the sample would pass.
  std::vector<Explanation> explanations{};

  /// If it is unsure: why, and how to settle it.
  std::string doubt{};
  std::vector<EventTest> tests{};
  std::vector<EventDeviation> deviations{};
  /// The strength of a pass. No entry is off by more than the first on average, nor by more than
  /// the second as a root mean square over the angles, if its deviation is a cubic in cos theta.
  double rules_out = 0;
  double rules_out_by_angle = 0;
  /// The mean of the electron's recorded helicity, if the stated polarisations predict it.
  std::optional<EventEstimate> beam_helicity{};
  /// "pair" or "lab": what the tops' recorded helicities were taken to refer to. Empty if none were
  /// used.
  std::string helicity_frame{};
  std::optional<DensityComparison> density{};
  std::vector<EventCurve> curves{};

  [[nodiscard]] bool disagrees() const { return !(p_value >= false_alarm); }
  [[nodiscard]] bool passed() const { return !disagrees() && doubt.empty(); }
  [[nodiscard]] Verdict verdict() const {
    return passed() ? Verdict::ok : doubt.empty() ? Verdict::failed : Verdict::unsure;
  }
  /// An entry or a marker; throws std::domain_error if there is none of this name.
  const EventEstimate& operator[](std::string_view name) const;

  /// The last line of text().
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string json() const;
  /// As SVG. Throws if there is no gnuplot.
  [[nodiscard]] std::string plot() const;
};

/// Events as a program holds them, with momenta in GeV and in one frame. An array has an element
/// for each event, or one for all. Only the beams and the tops' momenta are required.
struct EventArrays {
  using Momenta = std::span<const FourVector<double>>;

  struct Top {
    Momenta momentum{};
    /// The charged lepton, down-type quark or undecayed W from its decay; zero if there is none.
    Momenta analyser{};
    /// Its PDG code. Without one it is a charged lepton.
    std::span<const int> analyser_code{};
    /// The neutrino or the up-type quark. It serves only the explanations.
    Momenta partner{};
    /// +1 or -1, for a top without an analyser; 0 if it is unknown.
    std::span<const int> helicity{};
  };

  /// Or the muon and the antimuon. What the tops and the gluon lack of their sum is a photon.
  Momenta electron{};
  Momenta positron{};
  Top top{};
  Top antitop{};
  std::span<const double> weight{};
  /// Zero in events without one.
  Momenta gluon{};
  std::span<const int> electron_helicity{};
  /// Correlated events have the same number, and the numbers do not fall.
  std::span<const std::int64_t> group{};
};

// `options` are the command's, and win over the file's header. A broken file, other beams than
// e+ e- or mu+ mu-, or too few events for a verdict throw std::domain_error.

/// Plain or gzipped; "-" is standard input.
EventReport check_events(const std::filesystem::path& path, const Options& options = {},
                         const CheckContext& context = {});
/// As one sample. Their headers must give the same parameters.
EventReport check_event_files(const std::vector<std::filesystem::path>& paths,
                              const Options& options = {}, const CheckContext& context = {});
EventReport check_event_arrays(const EventArrays& arrays, const Options& options = {},
                               const CheckContext& context = {});
EventReport check_events_text(const std::string& text, const Options& options = {},
                              const CheckContext& context = {});

}  // namespace ttspin
