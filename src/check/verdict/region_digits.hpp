// For a table of momenta: the digits that they determine, and the digits towards each limit.
#pragma once

#include "check/verdict/column_verdict.hpp"

namespace ttspin::detail {

/// For a column that is described otherwise. It does nothing unless the table has momenta.
void describe_regions(const JudgedTable& judged, std::size_t index, int min_digits,
                      ColumnReport& column);

}  // namespace ttspin::detail
