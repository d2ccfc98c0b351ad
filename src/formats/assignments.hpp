// Labelled values in a line of text, as in "mt = 173 GeV, order: LO" or "BORN 0.0312".
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ttspin::detail {

struct Assignment {
  /// All the words since the value before. Empty for a bare number.
  std::vector<std::string> label;
  /// With its error and its unit. A word counts only after "=" or ":", and at the end of a clause.
  std::string value;
  /// "=" or ":" stands before the value, and not just a space.
  bool has_sign = false;
};

struct Assignments {
  std::vector<Assignment> all;
  /// Words follow that belong to no value.
  bool has_loose_words = false;
  /// Those after the last value.
  std::vector<std::string> last_words;
};

Assignments assignments_in(std::string_view line, bool (*is_unit)(std::string_view));

}  // namespace ttspin::detail
