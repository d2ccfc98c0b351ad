// A generator's events against the exact spin matrix: what `ttspin events` does (docs/events.md).
#pragma once

#include <filesystem>
#include <string>
#include <vector>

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
  /// First dsigma / dcos(theta) over sigma, and then the entries, if it has enough events for them.
  std::vector<EventEstimate> estimates;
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

  /// All 15 if both tops decay, and otherwise three.
  std::vector<EventEstimate> entries;
  /// D and its three partners, if there are all 15 in orthogonal axes.
  std::vector<EventEstimate> markers;
  std::vector<EventBin> bins;

  double chi_squared = 0;
  double p_value = 1;
  double false_alarm = 0.003;
  /// The explanations as one sentence.
  std::string cause;
  std::vector<std::string> notes;
  /// For a mismatch: each change under which the sample would pass.
  std::vector<Explanation> explanations{};

  [[nodiscard]] bool passed() const { return p_value >= false_alarm; }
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

// `options` are the command's, and win over the file's header. A broken file, other beams than
// e+ e-, or too few events for a verdict throw std::domain_error.

/// Plain or gzipped; "-" is standard input.
EventReport check_events(const std::filesystem::path& path, const Options& options = {},
                         const CheckContext& context = {});
EventReport check_events_text(const std::string& text, const Options& options = {},
                              const CheckContext& context = {});

}  // namespace ttspin
