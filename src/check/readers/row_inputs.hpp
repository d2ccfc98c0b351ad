// Settles where each input of a row comes from: a column, an option, a card or the table's record.
#pragma once

#include "check/readers/table.hpp"

namespace ttspin::detail {

/// Fills table.options, and adds to the report what it decided. Rows whose input is NaN or the like
/// are taken out, and returned as failures of that column.
std::vector<ColumnReport> settle_inputs(Table& table, const Provenance& provenance,
                                        const CheckSettings& settings, CheckReport& report);

/// Turns the column cos_theta into the edges of bins around it.
void make_bins(Table& table, const Decimal& width);

/// Sets an option, and drops those that it would contradict.
void override_option(Options& options, const std::string& name, const std::string& value);

/// The options with the table's first row added, which makes them a whole query.
Options with_first_row(const Table& table, Options options);

}  // namespace ttspin::detail
