// A pasted point as a table of one row.
#pragma once

#include "check/readers/claims.hpp"
#include "formats/pasted_point.hpp"

namespace ttspin::detail {

struct PointClaims {
  /// All that a query of this point needs.
  Options options;
  /// Without a table if the text holds no result.
  Claims claims;
};

PointClaims claims_of(const PastedPoint& point, const CheckSettings& settings);

/// Whether this label is one of the parameters that MadGraph's programs list.
bool is_printed_parameter(const std::string& label);

}  // namespace ttspin::detail
