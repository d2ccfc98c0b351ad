// Tables of momenta: which limits they run into, and the digits on the way.
#pragma once

#include "check/comparison/geometry.hpp"

namespace ttspin::detail {

struct Limit {
  /// Region::random for the rows that run into no limit.
  Region region;
  /// As in "cancellation in the soft limit".
  std::string_view name;
  std::string_view measure;
  std::vector<std::size_t> rows{};
};

/// Empty unless the rows come close to a limit. If there is only one it has all rows; otherwise
/// each row is in the one that it is closest to.
std::vector<Limit> limits_of(const std::vector<RowGeometry>& rows);

/// From the farthest decade to the nearest. The lists have a number for each row of the table.
std::vector<DecadeDigits> digits_by_decade(const Limit& limit, const std::vector<RowGeometry>& rows,
                                           const std::vector<double>& digits,
                                           const std::vector<double>& determined);

/// The power of ten below which the digits fall further than the momenta make them. `usual` are
/// the digits far from all limits, if they are known.
std::optional<int> start_of_fall(const std::vector<DecadeDigits>& decades, double usual = 0);

/// Whether good digits far from the limit fall, over several decades, to bad ones near it.
bool digits_fall(const std::vector<DecadeDigits>& decades, int min_digits);

}  // namespace ttspin::detail
