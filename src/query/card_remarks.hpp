// What a card holds that would change the result, and that a query does not take from it.
#pragma once

#include "ttspin/query/param_card.hpp"

namespace ttspin::detail {

/// Something that was decided, with what it is about, so that nobody has to read the sentence.
struct Note {
  enum class Kind { other, unused_beams, dim6top };

  std::string text;
  Kind kind = Kind::other;
  /// The input whose value it states, if any.
  std::optional<Input> subject{};
};

std::vector<std::string> texts_of(const std::vector<Note>& notes);

/// As apply_card(). With `takes_defaults`, what the card lacks is noted and not refused.
std::vector<Note> merge_card(const Card& card, Quantities kind, Options& options, OptionStyle style,
                             bool takes_defaults = false);

inline std::optional<Decimal> readable_number(const Card& card, const std::string& key) try {
  return card.number(key);
} catch (const std::domain_error&) {
  return std::nullopt;
}

/// How a message names the card in this file.
inline std::string card_title(const std::string& path) {
  return "param card " + detail::quoted(path);
}

/// Empty if the card has no beams, or if the options give the same ones.
std::string unused_beams(const Card& card, const Options& options, OptionStyle style);

/// Empty if all that the card sets belongs to the Standard Model.
std::string unused_blocks(const Card& card, const Options& options);

/// Whether this option takes the couplings away from the Standard Model's.
bool is_new_coupling(std::string_view name);

/// dim6top numbers its contact terms by the generation of the lepton.
enum class BeamLepton { electron = 1, muon };

/// The options that would use the vector and axial operators of the model dim6top, unless they are
/// among `given`. Empty if the card cannot tell.
Options dim6top_options(const Card& card, const Options& given, BeamLepton lepton);

/// The same as a sentence.
std::string dim6top_advice(const Card& card, const Options& given, OptionStyle style,
                           BeamLepton lepton = BeamLepton::electron);

}  // namespace ttspin::detail
