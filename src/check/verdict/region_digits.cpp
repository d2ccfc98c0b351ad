#include "check/verdict/column_verdict.hpp"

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
    region.failures += judged.has_failed(row) ? 1 : 0;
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

}  // namespace ttspin::detail
