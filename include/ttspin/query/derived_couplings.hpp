// alpha and sin2w where they follow from other inputs. They are irrational, so no decimal can stand
// for them: each calculation derives them at its own precision.
#pragma once

#include <map>
#include <string>

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

/// Whether there is anything to derive.
bool derives_couplings(const InputValues<Decimal>& inputs);
/// Whether a change of this input can change a derived coupling.
bool feeds_couplings(Input input);

/// At the working precision. A coupling that is among the inputs is not derived, unless it only
/// restates the derived value.
std::map<Input, Ball> derived_couplings(const InputValues<Decimal>& inputs);

/// Adds the derived couplings as decimals, for those who read the inputs.
InputValues<Decimal> with_restated_couplings(InputValues<Decimal> inputs, int proven_digits);
/// Call this before changing an input that they follow from.
InputValues<Decimal> without_restated_couplings(InputValues<Decimal> inputs);

/// Moves the electroweak inputs that the scheme uses from `given` into the query.
void settle_couplings(Query& query, const InputValues<Decimal>& given);

/// Says so if the W mass that the inputs imply is not this one; otherwise empty.
std::string mw_clash(const Decimal& w_mass, const InputValues<Decimal>& inputs);

}  // namespace ttspin::detail
