// What the exact inputs tell about couplings beyond the Standard Model.
#pragma once

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

/// Whether the couplings cancel exactly for these beams. A rounded input would hide that.
bool has_no_rate(const Query& query);

}  // namespace ttspin::detail
