#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/grid.hpp"

namespace ttspin::cli {

/// Some rows of a scan, as text.
struct RowBlock {
  /// The names of the results, without the inputs.
  std::vector<std::string> names;
  std::string text;
  bool needs_resummation = false;
  bool has_large_logarithm = false;
  bool has_strong_contact = false;
  /// Of an integral over the gluon.
  double largest_error = 0;
  std::size_t remark_count = 0;
  std::string first_remark;
};

/// The width of a column of the human table.
std::size_t column_width(const Query& query);

/// The rows first <= row < end. An error names its row.
RowBlock scan_rows(const Query& query, const Grid& grid, Format format, std::size_t first,
                   std::size_t end);

/// The whole of `scan points`. Returns the exit status.
int scan_points(Options options, Format format, const std::optional<std::string>& path,
                int threads);

}  // namespace ttspin::cli
