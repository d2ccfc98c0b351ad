// Which numbers a program held for the momenta that it printed.
#pragma once

#include "check/readers/claims.hpp"

namespace ttspin::detail {

/// Momenta that are printed in full are the floats or doubles that the program held, and their
/// rounding is not allowed for: near a limit, a unit in their last place would excuse any loss.
void settle_momenta(Table& table, Claims& claims);

}  // namespace ttspin::detail
