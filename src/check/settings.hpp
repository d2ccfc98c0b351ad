#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/card_remarks.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin::detail {

/// Whether the printed inputs are the ones that were used, or roundings of them.
enum class InputRounding { automatic, exact, rounded };

/// The options of a check, read.
struct CheckSettings {
  CheckSettings(const Options& given, CheckContext where);

  /// As if the user had added these, in place of any that they contradict. A `rename` joins theirs.
  [[nodiscard]] CheckSettings with(const Options& more) const;
  /// In the user's style. A value that a shell would take apart gets quotes.
  [[nodiscard]] std::string spelled(std::string_view name, std::string_view value = {}) const;
  /// Adds what the card and then the preset give to `inputs`, and returns their notes.
  std::vector<Note> apply_card(Quantities kind, Options& inputs) const;

  CheckContext context;
  int min_digits = CheckReport().min_digits;
  bool is_min_digits_given = false;
  double false_alarm = CheckReport().false_alarm;
  bool is_strict = false;
  InputRounding rounding = InputRounding::automatic;
  std::vector<std::string> columns;
  /// The option as it was given, and read: from their name in lower case to ours.
  std::string rename;
  std::map<std::string, std::string> renamed;
  std::optional<Decimal> bin_width;
  std::string histogram;
  /// Read once, since it may be a pipe.
  std::shared_ptr<const Card> card;
  std::string card_path;
  /// The inputs that no column and no record holds.
  Options options;

 private:
  void set(const std::string& name, const std::string& text);
};

/// Sets an option, and drops those that it would contradict.
void override_option(Options& options, const std::string& name, const std::string& value);

/// The header under the name that --rename gives it.
std::string renamed(std::string_view header, const CheckSettings& settings);

}  // namespace ttspin::detail
