// What ttspin predicts for the spins of one event, and what that event measures.
#pragma once

#include <Eigen/Core>

#include "check/readers/event_sample.hpp"
#include "check/readers/value_map.hpp"
#include "ttspin/physics/spin_matrix.hpp"

namespace ttspin::detail {

inline constexpr std::string_view below_threshold =
    "the pair's energy is below twice the pole mass";

/// By the entries of a SpinMatrix. The electron's helicity has the place of the entry 00.
using Spins = Eigen::Array<double, spin_entry_count, 1>;
inline constexpr long beam_entry = 0;

/// Where the tops' recorded helicities are defined.
enum class HelicityFrame { pair, lab };

struct SpinReading {
  /// Why the event is of no use, or nothing.
  std::string_view obstacle{};
  double cos_theta = 0;
  /// The mean of `measured` over the decays, or over the helicities, is `predicted`.
  Spins measured = Spins::Zero();
  Spins predicted = Spins::Zero();
  /// How much the event tells about each entry: 1 with leptons, and 0 if it cannot measure it.
  Spins precision = Spins::Zero();
  /// What was used of each top.
  std::array<Analyser, 2> kinds{};
  /// The parts (U, L, F) of the angular distribution, normalised at the event's energy.
  std::array<double, 3> distribution{};
  bool has_tilted_beams = false;
  /// Whether the two frames of the helicities differ.
  bool is_boosted = false;
};

class SpinPredictor {
 public:
  /// Throws std::domain_error if the beams cannot annihilate.
  explicit SpinPredictor(EventInputs inputs, ValueMap map = {},
                         HelicityFrame frame = HelicityFrame::pair);

  SpinReading operator()(const TopPair& recorded) const;

  [[nodiscard]] const EventInputs& inputs() const { return inputs_; }
  [[nodiscard]] const Setup<double>& setup() const { return setup_; }
  [[nodiscard]] const ValueMap& map() const { return map_; }
  [[nodiscard]] HelicityFrame helicity_frame() const { return helicity_frame_; }

 private:
  /// Also sets what is used of each top.
  std::string_view obstacle(const TopPair& pair, std::array<Analyser, 2>& kinds) const;

  EventInputs inputs_;
  Setup<double> setup_;
  ValueMap map_;
  HelicityFrame helicity_frame_;
  /// What the map multiplies each entry by.
  Spins factors_ = Spins::Ones();
};

/// With the particles that the map exchanges put back.
TopPair relabelled(TopPair pair, const ValueMap& map);

// Cuts on the decay products: how they show in a sample, and what they leave of a decay.
// A decay's mirror image has all momenta reversed in the top's rest frame. Only the spin makes
// one of the two more likely than the other, so a cut shows in the images that it would remove.

bool mirror_image_passes(const Top& top, const std::vector<DecayCut>& cuts);

/// The edges of the sample beyond which many mirror images lie.
std::vector<DecayCut> cuts_seen_in(const EventStore<TopPair>& pairs);

/// As "pT > 20 GeV for charged leptons".
std::string text_of(const std::vector<DecayCut>& cuts);

}  // namespace ttspin::detail
