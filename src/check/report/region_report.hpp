// For a table of momenta: the digits that they determine, and the digits towards each limit.
#pragma once

#include "check/report/wording.hpp"
#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// For a column that is described otherwise. It does nothing unless the table has momenta.
void describe_regions(const JudgedTable& judged, std::size_t index, int min_digits,
                      ColumnReport& column);

/// For the few columns that lose the most.
std::string regions_text(const std::vector<ColumnReport>& columns);
void add_regions_json(const ColumnReport& column, Json& entry);

}  // namespace ttspin::detail
