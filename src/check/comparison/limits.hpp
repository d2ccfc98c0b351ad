// Tables of momenta: which limit they run into, and the digits on the way.
#pragma once

#include "check/comparison/reference.hpp"

namespace ttspin::detail {

struct Limit {
  /// As in "cancellation in the soft limit".
  std::string name;
  std::string measure;
  /// For each row.
  std::vector<double> distances;
};

/// Nothing unless the rows have momenta and come close to a limit.
std::optional<Limit> limit_of(const Table& table, const Reference& reference);

/// From the farthest decade to the nearest.
std::vector<DecadeDigits> digits_by_decade(const std::vector<double>& distances,
                                           const std::vector<double>& digits);

/// Whether good digits far from the limit fall, over several decades, to bad ones near it.
bool digits_fall(const std::vector<DecadeDigits>& decades, int min_digits);

}  // namespace ttspin::detail
