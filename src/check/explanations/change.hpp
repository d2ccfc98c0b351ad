// What a hypothesis supposes.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

/// What a program may have done to the right values, and no option says.
struct ValueMap {
  /// On the results that disagree: theirs = factor x ours + offset.
  std::optional<Decimal> factor{};
  std::optional<Decimal> offset{};
  bool is_cut_off = false;
  bool is_misprinted = false;
  /// At momenta: the quark and the antiquark exchanged, and a width in their propagators.
  bool is_pair_exchanged = false;
  std::optional<Decimal> width{};
  /// In events: how much of the spins reaches the decays, and the entries with the other sign.
  enum class Spins { all, none, independent, polarisations, helicities };
  Spins spins = Spins::all;
  std::set<std::string> flipped{};

  bool operator==(const ValueMap&) const = default;
};

struct Change {
  /// Beside the user's own. A `rename` joins theirs.
  Options options{};
  ValueMap map{};

  bool operator==(const Change&) const = default;
};

}  // namespace ttspin::detail
