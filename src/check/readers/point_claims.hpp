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

/// No note states the value of an input that is `varying`, as in a dump.
PointClaims claims_of(const PastedPoint& point, const CheckSettings& settings,
                      const std::set<Input>& varying = {});

/// Whether this label is one of the parameters that MadGraph's programs list.
bool is_printed_parameter(const std::string& label);

}  // namespace ttspin::detail
