// The lines around pasted momenta: results, inputs, and what is neither.
#pragma once

#include "check/readers/claims.hpp"
#include "formats/pasted_point.hpp"

namespace ttspin::detail {

struct LabelledValue {
  NumberedLine line;
  std::string label;
  std::string value;
  bool has_sign = false;
};

struct PointLines {
  std::vector<LabelledValue> results;
  std::vector<LabelledValue> others;
  /// They hold a digit, and something besides labelled values.
  std::vector<NumberedLine> unread;
  /// The output of MadLoop's own programs, which have habits of their own.
  bool is_madloop = false;
  /// Such as "exchange = photon".
  std::vector<LabelledValue> choices{};
  /// No comments, and each with a number that has no label, or a result's label but no readable
  /// value.
  std::vector<NumberedLine> unread_results{};
};

/// Whether a result's label stands before the line's first "=" or ":".
bool starts_with_result(const NumberedLine& line, const CheckSettings& settings);

/// Whether a value whose label is no result's could be a result all the same.
bool could_be_result(const LabelledValue& value, const CheckSettings& settings);

PointLines sorted_lines(const PastedPoint& point, const CheckSettings& settings);

}  // namespace ttspin::detail
