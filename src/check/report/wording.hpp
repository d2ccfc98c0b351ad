// What the reports on tables, points and events share.
#pragma once

#include <nlohmann/json.hpp>

#include "ttspin/check/check.hpp"

namespace ttspin::detail {

using Json = nlohmann::ordered_json;

/// Never rounded up to a digit that is not there.
double floored(double digits);

/// A paragraph, for what disagrees.
std::string explanations_text(const std::vector<Explanation>& explanations);
/// With the options as the words of a command line.
Json explanations_json(const std::vector<Explanation>& explanations);
std::string dumped(const Json& json);

// The digits towards each limit of the momenta, as text and JSON.

/// For the few columns that lose the most.
std::string regions_text(const std::vector<ColumnReport>& columns);
void add_regions_json(const ColumnReport& column, Json& entry);

}  // namespace ttspin::detail
