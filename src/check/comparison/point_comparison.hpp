#pragma once

#include "formats/pasted_point.hpp"
#include "ttspin/check/points.hpp"

namespace ttspin::detail {

/// The results that stand beside the momenta, against the query's. The card may give a width.
std::vector<PointComparison> compare_point(const PastedPoint& point, const Query& query,
                                           const Card& card, OptionStyle style);

}  // namespace ttspin::detail
