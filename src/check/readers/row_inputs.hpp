// Settles where each input of a row comes from: a column, an option, a card or the table's record.
#pragma once

#include "check/readers/claims.hpp"

namespace ttspin::detail {

/// Fills table.options, and adds to the claims what it decided. Rows whose input is NaN or the like
/// are taken out, and become failures of that column.
void settle_inputs(Table& table, const Provenance& provenance, const CheckSettings& settings,
                   Claims& claims);

/// The options with one row of the table added, which makes them a whole query.
Options with_row(const Table& table, Options options, std::size_t row = 0);

/// Leaves the inputs that the couplings follow from, so that they can change.
void drop_restated_couplings(Options& options);

}  // namespace ttspin::detail
