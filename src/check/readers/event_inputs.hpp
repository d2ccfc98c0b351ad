// The inputs of a sample of events: the options, then a card among them, then the file's header.
#pragma once

#include "check/settings.hpp"
#include "formats/les_houches.hpp"

namespace ttspin::detail {

/// Throws std::domain_error for an option that events do not take.
CheckSettings event_settings(const Options& given, const CheckContext& context);

void require_electron_beams(const EventReader& reader);

/// Adds a note on where each input came from.
Query settled_query(const Card& header, const CheckSettings& settings,
                    std::vector<std::string>& notes);

Record shown_inputs(Query query);

}  // namespace ttspin::detail
