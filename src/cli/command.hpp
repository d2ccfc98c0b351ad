// What a command declares. Only main.cpp knows the argument parser.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/text_file.hpp"
#include "ttspin/query/query.hpp"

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

/// The command's own options, and all that the library's rows give it. One of its own with the name
/// of a row replaces that row's help.
std::vector<Option> options_of(detail::Commands command, std::vector<Option> own);

// These remove the option that they read, so that what is left can go to a Query.
std::optional<std::string> take(Options& options, std::string_view name);
std::optional<int> take_integer(Options& options, std::string_view name, int lowest, int highest);
/// FILE, which is required.
std::string take_file(Options& options);
/// The name of an output, which must not be one of the files that the command reads.
std::optional<std::string> take_output(Options& options, std::string_view name,
                                       const std::vector<std::string>& inputs);
/// Without --format, the extension of the output file decides if it can.
Format take_format(Options& options, Format otherwise, const std::optional<std::string>& path = {});
/// Reads --param-card, if given, into the other options, and says what it took.
void take_param_card(Options& options, Quantities kind);

/// "--sqrt-s" for "sqrt_s".
std::string flag_for(std::string_view name);
using detail::refusal;
using detail::split;

/// A line on stderr.
void note(std::string_view text);

}  // namespace ttspin::cli
