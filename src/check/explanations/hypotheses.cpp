#include "check/explanations/hypotheses.hpp"

#include <utility>

namespace ttspin::detail {

Hypothesis fixed(Change change, std::string meaning) {
  return {[change = std::move(change)](const Decimal& /*free*/) { return change; },
          [meaning = std::move(meaning)](const Decimal& /*free*/) { return meaning; }};
}

std::string where_of(const Facts& facts) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> names;
  for (const Facts::Result& result : facts.results) {
    if (result.disagrees) names.push_back(result.name);
  }
  if (names.size() == facts.results.size()) return "";
  return names.size() > most_named ? " in the columns that disagree" : " in " + joined(names, ", ");
}

std::string negated(const std::string& spelling) {
  return spelling.starts_with('-') ? spelling.substr(1) : "-" + spelling;
}

void add_renaming(Change& change, const std::string& theirs, const std::string& ours) {
  std::string& rename = change.options["rename"];
  if (("," + rename).find("," + theirs + "=") != std::string::npos) return;
  rename.append(rename.empty() ? "" : ",").append(theirs).append("=").append(ours);
}

/// Another program's default inputs, a card's new couplings, and a boson that is left out.
static void add_model_hypotheses(const Facts& facts, const CheckSettings& settings,
                                 std::vector<Hypothesis>& all) {
  if (facts.query.quantities == Quantities::coefficients) return;
  // A card would win over a preset.
  if (!settings.card) {
    all.push_back(fixed({{{"preset", "madgraph"}}}, "MadGraph's default inputs"));
    all.push_back(fixed({{{"preset", "whizard"}}}, "WHIZARD's default inputs"));
    if (settings.options.contains("preset"))
      all.push_back(fixed({{{"preset", "paper"}}}, "ttspin's default inputs"));
  }
  if (!facts.card_couplings.empty())
    all.emplace_back(fixed({facts.card_couplings}, "the card's dim6top coefficients")).kind =
        Hypothesis::Kind::suggested;
  constexpr std::array meanings = {"both the photon and the Z",
                                   "the photon alone, as when the Z is missing",
                                   "the Z alone, as when the photon is missing"};
  for (std::size_t i = 0; i < exchange_names.size(); ++i) {
    if (static_cast<Exchange>(i) != facts.query.exchange)
      all.push_back(fixed({{{"exchange", std::string(exchange_names.at(i))}}}, meanings.at(i)));
  }
}

std::vector<Hypothesis> hypotheses(const Facts& facts, const CheckSettings& settings) {
  std::vector<Hypothesis> all;
  for (const Options& remedy : facts.remedies)
    all.push_back(fixed({remedy}, remedy.contains("rename") ? "" : "what the file itself says"));
  for (Hypothesis& remedy : all) remedy.kind = Hypothesis::Kind::suggested;
  add_density_hypotheses(facts, all);
  add_value_hypotheses(facts, all);
  add_model_hypotheses(facts, settings, all);
  add_input_hypotheses(facts, settings, all);
  add_piece_hypotheses(facts, all);
  return all;
}

}  // namespace ttspin::detail
