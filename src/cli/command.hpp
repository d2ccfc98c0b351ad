// What a command declares. Only main.cpp knows the argument parser.
#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include "formats/text_file.hpp"
#include "query/options.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin::cli {

inline constexpr int success = 0;
inline constexpr int check_failed = 1;
inline constexpr int bad_input = 2;

/// No argument can hold it.
inline constexpr char list_separator = '\0';

struct Option {
  /// "--sqrt-s" arrives as "sqrt_s"; a name without dashes is positional.
  std::string name;
  /// What the help shows for the value; empty for a flag, which arrives as "true".
  std::string value;
  std::string help;
  std::string group = "Options";
  /// It takes any number of values, which arrive joined by list_separator.
  bool is_list = false;
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  /// Returns the exit status.
  std::function<int(Options)> run;
};

Command coefficients_command();
Command eval_command();
Command formulas_command();
Command scan_command();
Command figures_command();
Command verify_command();
Command audit_command();
Command check_command();
Command point_command();
Command events_command();

enum class Format { table, csv, json };

template <std::semiregular Report>
std::string rendered(const Report& report, Format format) {
  return format == Format::table ? report.text()
         : format == Format::csv ? report.csv()
                                 : report.json();
}

namespace taken_by = detail::taken_by;
using detail::refusal;
using detail::split;

/// "--sqrt-s" for "sqrt_s".
inline std::string flag_for(std::string_view name) {
  return spelled_option(OptionStyle::command_line, name);
}

/// A line on stderr.
inline void note(std::string_view text) { std::cerr << "note: " << text << '\n'; }

/// The command's own options, and all that the library's rows give it. One of its own with the name
/// of a row replaces that row's help.
inline std::vector<Option> options_of(detail::Commands command, std::vector<Option> own) {
  using detail::Topic;
  const auto add = [&](const char* heading, std::initializer_list<Topic> topics) {
    for (const Topic topic : topics) {
      for (const detail::OptionRow& row : detail::option_rows()) {
        if (row.topic != topic || (row.commands & command) == 0 ||
            std::ranges::count(own, flag_for(row.name), &Option::name) > 0)
          continue;
        std::string help = row.help;
        if (!row.default_value.empty()) help.append(" [").append(row.default_value).append("]");
        own.push_back({flag_for(row.name), std::string(row.label), help, heading});
      }
    }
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

// These remove the option that they read, so that what is left can go to a Query.
inline std::optional<std::string> take(Options& options, std::string_view name) {
  const auto found = options.find(name);
  if (found == options.end()) return std::nullopt;
  return options.extract(found).mapped();
}

inline std::optional<int> take_integer(Options& options, std::string_view name, int lowest,
                                       int highest) {
  const auto text = take(options, name);
  if (!text) return std::nullopt;
  return detail::parse_integer(name, *text, lowest, highest);
}

/// FILE, which is required.
inline std::string take_file(Options& options) {
  if (auto path = take(options, "FILE")) return *path;
  throw std::domain_error("FILE is required; - reads standard input");
}

/// The name of an output, which must not be one of the files that the command reads.
inline std::optional<std::string> take_output(Options& options, std::string_view name,
                                              const std::vector<std::string>& inputs) {
  auto target = take(options, name);
  for (const std::string& input : inputs) {
    if (std::error_code missing; target && std::filesystem::equivalent(*target, input, missing))
      throw refusal("{} {} would replace the input", flag_for(name), detail::quoted(*target));
  }
  return target;
}

/// Without --format, the extension of the output file decides if it can.
inline Format take_format(Options& options, Format otherwise,
                          const std::optional<std::string>& path = {}) {
  const std::string name = detail::lower_case(path.value_or(""));
  if (name.ends_with(".csv")) otherwise = Format::csv;
  if (name.ends_with(".json")) otherwise = Format::json;
  const auto text = take(options, "format");
  return text ? static_cast<Format>(detail::parse_choice("format", *text, {"table", "csv", "json"}))
              : otherwise;
}

/// Reads --param-card, if given, into the other options, and says what it took.
inline void take_param_card(Options& options, Quantities kind) {
  const auto path = take(options, "param_card");
  if (!path) return;
  for (const std::string& line : apply_param_card(*path, kind, options, OptionStyle::command_line))
    note("param card: " + line);
}

}  // namespace ttspin::cli
