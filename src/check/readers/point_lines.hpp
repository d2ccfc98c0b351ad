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
};

PointLines sorted_lines(const PastedPoint& point, const CheckSettings& settings);

}  // namespace ttspin::detail
