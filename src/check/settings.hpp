#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ttspin/check/check.hpp"

namespace ttspin::detail {

/// Whether the printed inputs are the ones that were used, or roundings of them.
enum class InputRounding { automatic, exact, rounded };

/// The options of a check, read.
struct CheckSettings {
  CheckSettings(Options given, CheckContext where);

  [[nodiscard]] std::string spelled(std::string_view name, std::string_view value = {}) const {
    return spelled_option(context.style, name, value);
  }

  CheckContext context;
  int min_digits = CheckReport().min_digits;
  double false_alarm = CheckReport().false_alarm;
  bool is_strict = false;
  InputRounding rounding = InputRounding::automatic;
  std::vector<std::string> columns;
  /// From their name in lower case to ours.
  std::map<std::string, std::string> renamed;
  std::optional<Decimal> bin_width;
  std::optional<std::string> param_card;
  /// The inputs that no column and no record holds.
  Options options;
};

}  // namespace ttspin::detail
