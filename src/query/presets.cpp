// Other programs' default inputs. A preset is a card that fills what nothing else gives.
#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin {
namespace {

struct Preset {
  std::string_view name;
  /// Lines of a card, with semicolons between them.
  std::string_view card;
};

/// MadGraph5_aMC@NLO's model sm, and WHIZARD's SM.mdl.
constexpr auto presets = std::to_array<Preset>({
    {"paper", ""},
    {"madgraph",
     "BLOCK SMINPUTS; 1 132.507; 2 1.16639e-5; 3 0.118; BLOCK MASS; 5 4.7; 6 173; 15 1.777; "
     "23 91.188; DECAY 23 2.441404"},
    {"whizard",
     "BLOCK SMINPUTS; 2 1.16639e-5; 3 0.1178; BLOCK MASS; 4 1.2; 5 4.2; 6 173.1; 15 1.77705; "
     "23 91.1882; 24 80.419; DECAY 23 2.443"},
});

}  // namespace

std::vector<std::string> apply_preset(Quantities kind, Options& options) {
  Options filled = options;
  const auto name = filled.extract("preset");
  if (!name) return {};
  std::vector<std::string_view> names;
  std::ranges::transform(presets, std::back_inserter(names), &Preset::name);
  const Preset& preset = presets.at(detail::parse_choice("preset", name.mapped(), names));
  std::vector<std::string> notes;
  if (!preset.card.empty()) {
    Card card;
    for (const std::string& line : detail::split(preset.card, ';')) card.add_line(line, 0);
    Options choice = {{"v", "0"}};
    if (filled.contains("fermion")) choice["fermion"] = filled.at("fermion");
    const FermionProperties& fermion = properties(Query(Quantities::coefficients, choice).fermion);
    if (card.find(fmt::format("MASS {}", fermion.pdg_code)) == nullptr &&
        !filled.contains("mass")) {
      card.add_line("BLOCK MASS", 0);
      card.add_line(fmt::format("{} {}", fermion.pdg_code, fermion.pole_mass), 0);
      notes.push_back(fmt::format("the preset {} has no mass for the {}, so ttspin's is used",
                                  preset.name, fermion.name));
    }
    try {
      apply_card(card, kind, filled);
    } catch (const std::domain_error& error) {
      throw std::domain_error(fmt::format("preset {}: {}", preset.name, error.what()));
    }
  }
  options = std::move(filled);
  return notes;
}

}  // namespace ttspin
