#include "cli/command.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "query/options.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin::cli {
namespace {

using detail::Topic;

constexpr auto headings = std::to_array<std::pair<Topic, const char*>>({
    {Topic::judge, "Options"},
    {Topic::selection, "Options"},
    {Topic::precision, "Options"},
    {Topic::method, "Options"},
    {Topic::energy, "Kinematics (give one)"},
    {Topic::angle, "Observables"},
    {Topic::interval, "Observables"},
    {Topic::beams, "Observables"},
    {Topic::convention, "Observables"},
    {Topic::gluon_cut, "The gluon"},
    {Topic::sample, "Momenta"},
    {Topic::point, "Momenta"},
    {Topic::fermion, "Physics"},
    {Topic::strong, "Physics"},
    {Topic::z_boson, "Physics"},
    {Topic::electroweak, "Physics"},
    {Topic::source, "Physics"},
    {Topic::exchange, "Other couplings"},
    {Topic::z_coupling, "Other couplings"},
    {Topic::contact, "Other couplings"},
});

}  // namespace

std::vector<Option> options_of(detail::Commands command, std::vector<Option> own) {
  for (const auto& [topic, heading] : headings) {
    for (const detail::OptionRow& row : detail::option_rows()) {
      if (row.topic != topic || (row.commands & command) == 0 ||
          std::ranges::count(own, flag_for(row.name), &Option::name) > 0)
        continue;
      std::string help = row.help;
      if (!row.default_value.empty()) help.append(" [").append(row.default_value).append("]");
      own.push_back({flag_for(row.name), std::string(row.label), help, heading});
    }
  }
  return own;
}

std::optional<std::string> take(Options& options, std::string_view name) {
  const auto found = options.find(name);
  if (found == options.end()) return std::nullopt;
  return options.extract(found).mapped();
}

std::optional<int> take_integer(Options& options, std::string_view name, int lowest, int highest) {
  const auto text = take(options, name);
  if (!text) return std::nullopt;
  return detail::parse_integer(name, *text, lowest, highest);
}

std::string take_file(Options& options) {
  if (auto path = take(options, "FILE")) return *path;
  throw std::domain_error("FILE is required; - reads standard input");
}

std::optional<std::string> take_output(Options& options, std::string_view name,
                                       const std::vector<std::string>& inputs) {
  auto target = take(options, name);
  for (const std::string& input : inputs) {
    if (std::error_code missing; target && std::filesystem::equivalent(*target, input, missing))
      throw std::domain_error(flag_for(name) + " " + detail::quoted(*target) +
                              " would replace the input");
  }
  return target;
}

Format take_format(Options& options, Format otherwise, const std::optional<std::string>& path) {
  const std::string name = detail::lower_case(path.value_or(""));
  if (name.ends_with(".csv")) otherwise = Format::csv;
  if (name.ends_with(".json")) otherwise = Format::json;
  const auto text = take(options, "format");
  return text ? static_cast<Format>(detail::parse_choice("format", *text, {"table", "csv", "json"}))
              : otherwise;
}

void take_param_card(Options& options, Quantities kind) {
  const auto path = take(options, "param_card");
  if (!path) return;
  for (const std::string& line : apply_param_card(*path, kind, options, OptionStyle::command_line))
    note("param card: " + line);
}

std::string flag_for(std::string_view name) {
  return spelled_option(OptionStyle::command_line, name);
}

void note(std::string_view text) { std::cerr << "note: " << text << '\n'; }

}  // namespace ttspin::cli
