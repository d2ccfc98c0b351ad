// The names that a table's header may hold.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ttspin/query/query.hpp"

namespace ttspin::detail {

struct KnownColumn {
  /// As ttspin spells it.
  std::string name;
  /// Set for an input, and otherwise `quantities` says what kind of result it is.
  std::optional<Input> input;
  Quantities quantities = Quantities::observables;
  /// Only `eval --all` gives it.
  bool is_derived = false;
};

/// Ignores letter case and a unit in brackets that is ttspin's own, such as "sqrt_s [GeV]".
std::optional<KnownColumn> known_column(std::string_view header);

/// The known name with the fewest edits from this one.
std::string nearest_column(std::string_view header);

}  // namespace ttspin::detail
