// Someone's table, read but not yet judged (docs/checking.md).
#pragma once

#include <map>
#include <string>
#include <vector>

#include "check/columns.hpp"
#include "formats/number.hpp"

namespace ttspin::detail {

struct Column {
  KnownColumn known;
  std::vector<PrintedNumber> cells;
};

struct Table {
  std::vector<Column> inputs;
  std::vector<Column> results;
  /// For each row, the index of its line.
  std::vector<std::size_t> lines;
  std::vector<std::string> unknown_columns;

  /// Written by ttspin, whose comments then hold options and error estimates.
  bool is_ours = false;
  Options recorded;
  std::map<std::string, Decimal> error_estimates;
  /// Comments in someone else's table that look like inputs, and are not used.
  std::vector<std::string> ignored_comments;
  /// The layout name,value, in which all values share a format.
  bool is_listing = false;
};

/// Throws std::domain_error, with the line and the cause, for a broken or ambiguous table.
Table read_table(const std::vector<std::string>& lines);

/// Takes the inputs that the comments before line `end` record.
void read_preamble(const std::vector<std::string>& lines, std::size_t end, Table& table);

/// A table that ttspin wrote as JSON, as the lines of the same table in CSV.
std::vector<std::string> json_as_csv(const std::vector<std::string>& lines);

}  // namespace ttspin::detail
