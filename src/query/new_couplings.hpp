// What the exact inputs tell about couplings beyond the Standard Model.
#pragma once

#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {

/// Whether the couplings cancel exactly for these beams. A rounded input would hide that.
bool has_no_rate(const Query& query, const InputValues<Decimal>& inputs);

/// For a row of a table, which then gets a zero cross section and no observables. Returns false if
/// there is a rate.
template <Number T>
bool evaluate_without_rate(const Query& query, const InputValues<Decimal>& inputs,
                           Evaluation<T>& result) {
  if (query.quantities != Quantities::observables || !has_no_rate(query, inputs)) return false;
  collect_cross_section_alone<T>(query, {}, true, result);
  result.remark = no_coupling;
  return true;
}

}  // namespace ttspin::detail
