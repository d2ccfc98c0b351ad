// The inputs of a sample of events: the options, then a card among them, then the file's header.
#pragma once

#include "check/readers/event_sample.hpp"
#include "check/settings.hpp"

namespace ttspin::detail {

struct EventSettings {
  CheckSettings check;
  /// The name of the weight that replaces each event's own, if any.
  std::string weight;
};

/// Throws std::domain_error for an option that events do not take.
EventSettings event_settings(const Options& given, const CheckContext& context);

void require_lepton_beams(const EventHeader& header);

struct EventInputs {
  enum class Source { nowhere, header, options };

  Query query;
  /// Of the beams' polarisations.
  Source beams = Source::nowhere;
  /// That of the entries.
  Basis basis = Basis::tnl;
  /// Where each input came from.
  std::vector<std::string> notes{};
};

EventInputs settled_inputs(const EventHeader& header, const CheckSettings& settings);
/// With the basis that the sample can measure.
EventInputs settled_inputs(const EventSample& sample, const CheckSettings& settings);

Record shown_inputs(Query query);

/// For a further file of the sample. Throws std::domain_error, which names what differs.
void require_same_inputs(const EventInputs& first, const EventInputs& other,
                         const CheckSettings& settings);

/// The options that would use the dim6top coefficients of the given card, or else of the header.
Options card_couplings(const EventHeader& header, const CheckSettings& settings);

}  // namespace ttspin::detail
