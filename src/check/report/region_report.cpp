#include "check/report/region_report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ttspin::detail {
namespace {

RegionDigits region_of(const Limit& limit, const JudgedColumn& judged, const ColumnReport& column) {
  RegionDigits region{
      .name = std::string(limit.region == Region::random
                              ? "elsewhere"
                              : region_names.at(static_cast<std::size_t>(limit.region))),
      .measure = std::string(limit.measure),
      .rows = limit.rows,
      .least = NAN,
      .determined = NAN};
  for (const std::size_t row : limit.rows) {
    region.failures += judged.findings[row].has_failed() ? 1 : 0;
    region.least = std::fmin(region.least, column.by_row[row]);
    region.determined = std::fmin(region.determined, column.determined_by_row[row]);
  }
  return region;
}

double median_of(const std::vector<std::size_t>& rows, const std::vector<double>& digits) {
  std::vector<double> own;
  for (const std::size_t row : rows) {
    if (!std::isnan(digits[row])) own.push_back(digits[row]);
  }
  std::ranges::sort(own);
  return own.empty() ? 0 : own[own.size() / 2];
}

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

void describe_regions(const JudgedTable& judged, std::size_t index, int min_digits,
                      ColumnReport& column) {
  const std::vector<RowGeometry>& geometry = judged.comparison.geometry();
  const std::vector<Limit>& limits = judged.comparison.limits();
  if (geometry.empty()) return;
  const std::size_t worst = judged.columns[index].worst_row;
  column.determined_by_row = judged.comparison.determined_digits();
  column.determined_digits = column.determined_by_row[worst];
  column.is_limited_by_frame =
      column.is_limited_by_rounding &&
      geometry[worst].frame_loss > std::pow(10.0, -std::max<double>(min_digits, column.digits + 1));
  if (limits.empty() || (column.statistics && limits.size() > 1)) return;

  column.abscissa_name =
      limits.size() == 1 ? limits[0].measure : "the distance from each row's limit";
  double usual = 0;
  for (const Limit& limit : limits) {
    if (limit.region == Region::random) usual = median_of(limit.rows, column.by_row);
    for (const std::size_t row :
         limit.region == Region::random ? std::vector<std::size_t>() : limit.rows)
      column.abscissa[row] = geometry[row].distance(limit.region);
    if (column.statistics) return;
    std::vector<DecadeDigits> decades =
        digits_by_decade(limit, geometry, column.by_row, column.determined_by_row);
    if (limits.size() == 1) {
      column.decades = std::move(decades);
      return;
    }
    column.regions.push_back(region_of(limit, judged.columns[index], column));
    column.regions.back().falls_below = start_of_fall(decades, usual);
  }
}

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
