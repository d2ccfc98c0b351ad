// The digits towards each limit of the momenta, as text and JSON.
#pragma once

#include "check/report/wording.hpp"

namespace ttspin::detail {

/// For the few columns that lose the most.
std::string regions_text(const std::vector<ColumnReport>& columns);
void add_regions_json(const ColumnReport& column, Json& entry);

}  // namespace ttspin::detail
