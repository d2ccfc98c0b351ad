// Settles where each input of a row comes from: a column, an option, or the table's record.
#pragma once

#include "check/compare.hpp"

namespace ttspin::detail {

/// Of several kinematic columns the first is the input, and the others follow from it.
void keep_one_kinematic_column(Table& table, std::vector<std::string>& notes);

/// Takes out the rows whose input is NaN or the like, and counts them against that column.
std::vector<ColumnVerdict> remove_failed_inputs(Table& table);

/// The record, overridden by the user's options, less what says how the table was computed.
Options fixed_options(Table& table, const Options& given, std::vector<std::string>& notes);

}  // namespace ttspin::detail
