#include "check/comparison/geometry.hpp"

#include <algorithm>
#include <numeric>

namespace ttspin::detail {
namespace {

using Rows = std::vector<RowGeometry>;

/// At threshold every gluon is soft, so it is measured against the most that it could have.
double closeness(const RowGeometry& row, Region region) {
  return row.distance(region) /
         (region == Region::soft ? square(row.distance(Region::threshold)) : 1);
}

std::vector<double> sorted_closeness(const Rows& rows, Region region) {
  std::vector<double> all;
  for (const RowGeometry& row : rows) {
    if (const double x = closeness(row, region); !std::isnan(x)) all.push_back(x);
  }
  std::ranges::sort(all);
  return all;
}

bool is_approached(const Rows& rows, Region region) {
  // Among random points, hardly one in a thousand comes this close.
  const double close = region == Region::boosted ? 1e-2 : 1e-3;
  constexpr double least_span = 10;
  const std::vector<double> all = sorted_closeness(rows, region);
  const auto near = static_cast<std::size_t>(std::ranges::lower_bound(all, close) - all.begin());
  const bool are_enough = 10 * near >= rows.size() || (near >= 2 && 100 * near >= rows.size());
  return near > 0 && are_enough && all.back() > least_span * all.front();
}

/// `usual` has for each limit the median closeness: the rows of one energy share their v and xi.
Limit* nearest(const RowGeometry& row, std::vector<Limit>& limits,
               const std::vector<double>& usual) {
  constexpr double moving = 0.999;
  constexpr double far = 0.11;
  Limit* found = nullptr;
  double least = far;
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const Region region = limits[i].region;
    double x = closeness(row, region);
    if ((region == Region::threshold || region == Region::high_energy) &&
        std::abs(x / usual[i] - 1) < 1 - moving)
      continue;
    // Any other frame comes before what happens in it.
    if (region == Region::boosted && x < moving) return &limits[i];
    if (region == Region::tilted && x < far) x = 0;
    if (!(x < least)) continue;
    least = x;
    found = &limits[i];
  }
  return found;
}

/// Whether the median of a decade is below these digits, and below what the momenta determine.
auto is_below(double digits) {
  return [=](const DecadeDigits& d) { return d.median < std::min(digits, d.determined); };
}

}  // namespace

std::vector<Limit> limits_of(const Rows& rows) {
  std::vector<Limit> limits = {
      {Region::soft, "in the soft limit", "2 E_gluon / sqrt(q^2)"},
      {Region::collinear, "in the collinear limit", "the gluon's angle to a quark"},
      {Region::threshold, "at threshold", "v"},
      {Region::tilted, "with slightly tilted beams", "the beams' angle to the z axis"},
      {Region::boosted, "in a fast frame", "1 / gamma of the frame"},
      {Region::forward, "along the beams", "the quark's angle to a beam"},
      {Region::high_energy, "at high energy", "sqrt(xi)"}};
  std::erase_if(limits, [&](const Limit& limit) { return !is_approached(rows, limit.region); });
  if (limits.size() == 1) {
    limits[0].rows.resize(rows.size());
    std::iota(limits[0].rows.begin(), limits[0].rows.end(), 0);
  }
  if (limits.size() < 2) return limits;
  std::vector<double> usual;
  for (const Limit& limit : limits) {
    const std::vector<double> all = sorted_closeness(rows, limit.region);
    usual.push_back(all[all.size() / 2]);
  }
  Limit elsewhere{Region::random, "", ""};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Limit* limit = nearest(rows[row], limits, usual);
    (limit == nullptr ? elsewhere : *limit).rows.push_back(row);
  }
  limits.insert(limits.begin(), std::move(elsewhere));
  std::erase_if(limits, [](const Limit& limit) { return limit.rows.empty(); });
  return limits;
}

std::vector<DecadeDigits> digits_by_decade(const Limit& limit, const Rows& rows,
                                           const std::vector<double>& digits,
                                           const std::vector<double>& determined) {
  std::map<int, std::vector<std::size_t>, std::greater<>> sorted;
  for (const std::size_t row : limit.rows) {
    const double distance = rows[row].distance(limit.region);
    if (std::isfinite(distance) && !std::isnan(digits[row]))
      sorted[static_cast<int>(std::floor(std::log10(distance)))].push_back(row);
  }
  std::vector<DecadeDigits> decades;
  for (auto& [decade, own] : sorted) {
    std::ranges::sort(own, {}, [&](std::size_t row) { return digits[row]; });
    const std::size_t vaguest =
        std::ranges::min(own, {}, [&](std::size_t row) { return determined[row]; });
    decades.push_back({decade, own.size(), digits[own.front()], digits[own[own.size() / 2]],
                       determined[vaguest]});
  }
  return decades;
}

std::optional<int> start_of_fall(const std::vector<DecadeDigits>& decades, double usual) {
  if (decades.empty()) return std::nullopt;
  usual = std::max(usual, decades.front().median);
  // The median of a few rows scatters by a digit.
  if (std::ranges::none_of(decades, is_below(usual - 2))) return std::nullopt;
  return std::ranges::find_if(decades, is_below(usual - 1))->decade + 1;
}

bool digits_fall(const std::vector<DecadeDigits>& decades, int min_digits) {
  constexpr double clear_drop = 3;
  if (decades.size() < 3 || decades.front().median < std::min<double>(min_digits, 8)) return false;
  return std::ranges::any_of(decades, is_below(decades.front().median - clear_drop)) &&
         std::ranges::count_if(decades, is_below(decades.front().median - 1)) > 1;
}

}  // namespace ttspin::detail
