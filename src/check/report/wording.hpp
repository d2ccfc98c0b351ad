// What the reports on tables, points and events share.
#pragma once

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "ttspin/check/check.hpp"

namespace ttspin::detail {

using Json = nlohmann::ordered_json;

/// Never rounded up to a digit that is not there.
inline double floored(double digits) { return std::floor(10 * digits) / 10; }

/// A paragraph, for what disagrees.
inline std::string explanations_text(const std::vector<Explanation>& explanations) {
  if (explanations.empty()) return "No explanation was found.\n";
  std::string text = "Explanations:\n";
  for (const auto& [words, options, is_shown] : explanations)
    text += is_shown ? "  " + words + '\n' : "";
  const bool has_more = !std::ranges::all_of(explanations, &Explanation::is_shown);
  return text + (has_more ? "  (JSON lists more.)\n" : "");
}

/// With the options as the words of a command line.
inline Json explanations_json(const std::vector<Explanation>& explanations) {
  Json list = Json::array();
  for (const auto& [text, options, is_shown] : explanations) {
    Json words = Json::array();
    for (const auto& [name, value] : options) {
      words.push_back(spelled_option(OptionStyle::command_line, name));
      if (value != "true") words.push_back(value);
    }
    list.push_back({{"text", text}, {"options", words}});
  }
  return list;
}

inline std::string dumped(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ttspin::detail
