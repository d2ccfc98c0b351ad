#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/audit/sweep.hpp"

namespace ttspin::cli {

struct AuditReport {
  AuditOptions options;
  int min_digits;
  /// Turns xi into an energy.
  double mass;
  std::vector<Run> runs;
};

struct TextTable {
  std::string title;
  /// The first is the header.
  std::vector<std::vector<std::string>> rows;
};

/// The sweep, in a sentence.
std::string description(const AuditReport& report);
/// Where each type and method delivers min_digits.
TextTable trust_table(const AuditReport& report);
/// Errors and losses, group by group.
TextTable error_table(const AuditReport& report);
/// Each quantity of one run.
TextTable quantity_table(const Run& run);

/// As Markdown, which also reads well in a terminal.
std::string summary_text(const AuditReport& report);
std::string report_csv(const AuditReport& report);
std::string report_json(const AuditReport& report);

/// Correct digits of a group against v and sqrt(xi), as SVG; nothing without gnuplot.
std::optional<std::string> digits_plot(const AuditReport& report, std::size_t group);
std::string report_html(const AuditReport& report);

/// Which terms of a coefficient cancel at one point. "worst" picks the one that loses most.
std::string explanation(std::string_view name, const Query& query);

}  // namespace ttspin::cli
