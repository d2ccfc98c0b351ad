#include "check/settings.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/evaluate/proven.hpp"

namespace ttspin::detail {
namespace {

Decimal number_within(const std::string& name, const std::string& text, const char* lowest,
                      const char* highest) {
  try {
    const bool is_percentage = text.ends_with('%');
    Decimal value = Decimal(text.substr(0, text.size() - (is_percentage ? 1 : 0)))
                        .times_power_of_ten(is_percentage ? -2 : 0);
    if (value >= Decimal(lowest) && value <= Decimal(highest)) return value;
  } catch (const std::domain_error& error) {
    throw std::domain_error(name + ": " + error.what());
  }
  throw std::domain_error(name + " = " + detail::quoted(text) + ": must be from " + lowest +
                          " to " + highest);
}

std::map<std::string, std::string> read_renamings(const std::string& text) {
  std::map<std::string, std::string> renamed;
  for (const std::string& pair : split(text, ',')) {
    const std::size_t equals = pair.rfind('=');
    if (equals == std::string::npos)
      throw std::domain_error("rename: " + detail::quoted(pair) +
                              " is not of the form theirs=ours");
    renamed[lower_case(trimmed(pair.substr(0, equals)))] = trimmed(pair.substr(equals + 1));
  }
  return renamed;
}

}  // namespace

CheckSettings::CheckSettings(Options given, CheckContext where) : context(std::move(where)) {
  for (auto& [spelling, text] : given) {
    std::string name = spelling;
    std::ranges::replace(name, '-', '_');
    if (name == "min_digits") {
      min_digits = parse_integer(name, text, 0, max_proven_digits);
    } else if (name == "inputs") {
      rounding = static_cast<InputRounding>(parse_choice(name, text, {"auto", "exact", "rounded"}));
    } else if (name == "strict") {
      is_strict = parse_choice(name, text, {"false", "true"}) == 1;
    } else if (name == "false_alarm") {
      false_alarm = from_decimal<double>(number_within(name, text, "1e-15", "0.5"));
    } else if (name == "bin_width") {
      bin_width = number_within(name, text, "1e-15", "2");
    } else if (name == "columns") {
      for (const std::string& column : split(text, ',')) columns.emplace_back(trimmed(column));
    } else if (name == "rename") {
      renamed = read_renamings(text);
    } else if (name == "param_card") {
      param_card = text;
    } else {
      if (const auto input = input_named(name)) parse_input(*input, text);
      options[name] = std::move(text);
    }
  }
}

}  // namespace ttspin::detail
