// What a card holds that would change the result, and that a query does not take from it.
#pragma once

#include "ttspin/query/param_card.hpp"

namespace ttspin::detail {

/// The options that give the card's beams. Beam 1 is the electron unless the card says otherwise.
Options beam_options(const Card& card);

inline constexpr std::string_view beams_remark_start = "the file's beams";

/// Starts with that. Empty if the card has no beams, or if the options give the same ones.
std::string unused_beams(const Card& card, const Options& options, OptionStyle style);

/// Empty if all that the card sets belongs to the Standard Model.
std::string unused_blocks(const Card& card, const Options& options);

/// The options that would use the vector and axial operators of the model dim6top.
std::string dim6top_advice(const Card& card, const Options& options, OptionStyle style);

}  // namespace ttspin::detail
