// A query in enclosures: for the nearest numbers, and for the judge.
#pragma once

#include "numeric/enclosure.hpp"
#include "ttspin/query/evaluate.hpp"

namespace ttspin::detail {

/// Whether enclose() serves it. Derived observables, integrals over the gluon and averages in axes
/// that turn need balls.
bool can_enclose(const Query& query);

/// As evaluate(), for inputs that are in range. `ball_for` gives the same inputs of the energy
/// to 190 bits or more. A value that cannot be had is not finite.
void enclose(const Query& query, const InputValues<Enclosure>& inputs,
             const std::function<Ball(Input)>& ball_for, Evaluation<Enclosure>& result);

}  // namespace ttspin::detail
