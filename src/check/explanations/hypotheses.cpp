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

std::vector<Hypothesis> hypotheses(const Facts& facts, const CheckSettings& settings) {
  std::vector<Hypothesis> all;
  for (const Options& remedy : facts.remedies)
    all.push_back(fixed({remedy}, remedy.contains("rename") ? "" : "what the file itself says"));
  for (Hypothesis& remedy : all) remedy.kind = Hypothesis::Kind::suggested;
  add_density_hypotheses(facts, all);
  add_value_hypotheses(facts, all);
  add_input_hypotheses(facts, settings, all);
  add_piece_hypotheses(facts, all);
  return all;
}

}  // namespace ttspin::detail
