#include "cli/command.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "query/options.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin::cli {
namespace {

using detail::Topic;

void add_options(detail::Commands command, Topic topic, const char* heading,
                 std::vector<Option>& all) {
  for (const detail::OptionRow& row : detail::option_rows()) {
    if (row.topic != topic || (row.commands & command) == 0 ||
        std::ranges::count(all, flag_for(row.name), &Option::name) > 0)
      continue;
    std::string help = row.help;
    if (!row.default_value.empty()) help.append(" [").append(row.default_value).append("]");
    all.push_back({flag_for(row.name), std::string(row.label), help, heading});
  }
}

}  // namespace

std::vector<Option> options_of(detail::Commands command, std::vector<Option> own) {
  const auto add = [&](const char* heading, std::initializer_list<Topic> topics) {
    for (const Topic topic : topics) add_options(command, topic, heading, own);
  };
  add("Options", {Topic::judge, Topic::selection, Topic::precision, Topic::method});
  add("Kinematics (give one)", {Topic::energy});
  add("Observables", {Topic::angle, Topic::interval, Topic::beams, Topic::convention});
  add("The gluon", {Topic::gluon_cut});
  add("Momenta", {Topic::sample, Topic::point});
  add("Physics",
      {Topic::fermion, Topic::strong, Topic::z_boson, Topic::electroweak, Topic::source});
  add("Other couplings", {Topic::exchange, Topic::z_coupling, Topic::contact});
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
      throw refusal("{} {} would replace the input", flag_for(name), detail::quoted(*target));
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
