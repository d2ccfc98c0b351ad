// The ways to evaluate a query that evaluate() does not take by itself.
#pragma once

#include "numeric/enclosure.hpp"
#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {

// What the exact inputs tell about couplings beyond the Standard Model.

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

// A query in enclosures: for the nearest numbers, and for the judge.

/// Whether enclose() serves it. Derived observables, integrals over the gluon and averages in axes
/// that turn need balls.
bool can_enclose(const Query& query);

/// As evaluate(), for inputs that are in range. `ball_for` gives the same inputs of the energy
/// to 190 bits or more. A value that cannot be had is not finite.
void enclose(const Query& query, const InputValues<Enclosure>& inputs,
             const std::function<Ball(Input)>& ball_for, Evaluation<Enclosure>& result);

}  // namespace ttspin::detail
