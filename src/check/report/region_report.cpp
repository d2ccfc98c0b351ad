#include "check/report/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ttspin::detail {
namespace {

/// Whether the frame of any row costs a digit.
bool loses_to_frame(const ColumnReport& column, double determined) {
  return determined < std::ranges::max(column.determined_by_row) - 1;
}

std::string decades_text(const ColumnReport& column) {
  const bool shows_momenta = loses_to_frame(column, std::ranges::min(column.determined_by_row));
  std::string text =
      fmt::format("\nCorrect digits of {} for each decade of {}:\n  {:16}{:>6}{:>8}{:>8}{}\n",
                  column.name, column.abscissa_name, "from", "rows", "least", "median",
                  shows_momenta ? "  the momenta determine" : "");
  for (const auto& [decade, rows, least, median, determined] : column.decades) {
    text += fmt::format("  {:16}{:6}{:8.1f}{:8.1f}{}\n",
                        fmt::format("1e{} to 1e{}", decade + 1, decade), rows, floored(least),
                        floored(median),
                        shows_momenta ? fmt::format("{:8.1f}", floored(determined)) : "");
  }
  return text;
}

std::string fall_text(const ColumnReport& column, const RegionDigits& region) {
  if (region.falls_below)
    return fmt::format("  they fall where {} < 1e{}", region.measure, *region.falls_below);
  if (region.failures > 0 || region.measure.empty()) return "";
  return loses_to_frame(column, region.determined)
             ? "  they fall no further than the momenta make them"
             : "  they do not fall";
}

std::string several_regions_text(const ColumnReport& column) {
  std::string text = fmt::format(
      "\nCorrect digits of {} in each region, beside those that the momenta determine:\n  "
      "{:13}{:>5}{:>6}{:>7}{:>9}\n",
      column.name, "region", "rows", "fail", "least", "momenta");
  for (const RegionDigits& region : column.regions) {
    text += fmt::format(
        "  {:13}{:5}{:6}{:>7}{:9.1f}{}\n", region.name, region.rows.size(), region.failures,
        std::isnan(region.least) ? "-" : fmt::format("{:.1f}", floored(region.least)),
        floored(region.determined), fall_text(column, region));
  }
  return text;
}

}  // namespace

std::string regions_text(const std::vector<ColumnReport>& columns) {
  constexpr std::size_t most_shown = 4;
  std::vector<const ColumnReport*> shown;
  for (const ColumnReport& column : columns) {
    if (!column.decades.empty() || !column.regions.empty()) shown.push_back(&column);
  }
  std::ranges::stable_sort(shown, {}, [](const ColumnReport* c) {
    return std::pair(c->verdict == Verdict::ok, c->digits);
  });
  shown.resize(std::min(shown.size(), most_shown));
  std::string text;
  for (const ColumnReport* column : shown)
    text += column->regions.empty() ? decades_text(*column) : several_regions_text(*column);
  return text;
}

void add_regions_json(const ColumnReport& column, Json& entry) {
  if (column.determined_digits) entry["determined_digits"] = floored(*column.determined_digits);
  for (const auto& [decade, count, least, median, determined] : column.decades)
    entry["decades"].push_back({{"decade", decade},
                                {"rows", count},
                                {"least", floored(least)},
                                {"median", floored(median)},
                                {"determined", floored(determined)}});
  for (const RegionDigits& region : column.regions) {
    entry["regions"].push_back(
        {{"region", region.name},
         {"measure", region.measure},
         {"rows", region.rows.size()},
         {"failures", region.failures},
         {"least", floored(region.least)},
         {"determined", floored(region.determined)},
         {"falls_below", region.falls_below ? Json(std::pow(10.0, *region.falls_below)) : Json()}});
  }
}

}  // namespace ttspin::detail
