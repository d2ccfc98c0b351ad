#include <CLI/CLI.hpp>
#include <iostream>

#include "cli/command.hpp"

namespace ttspin::cli {
namespace {

void declare(CLI::App& app, const Command& command, Options& given) {
  CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
  subcommand->footer("Examples:\n" + command.examples);
  for (const Option& option : command.options) {
    const std::string key =
        detail::with_underscores(option.name.substr(option.name.find_first_not_of('-')));
    const auto take_list = [&given, key](const std::vector<std::string>& texts) {
      given[key] = detail::joined(texts, {&list_separator, 1});
    };
    CLI::Option* declared =
        option.is_list ? subcommand->add_option_function<std::vector<std::string>>(
                             option.name, take_list, option.help)
        : option.value.empty()
            ? subcommand->add_flag_callback(
                  option.name, [&given, key] { given[key] = "true"; }, option.help)
            : subcommand->add_option_function<std::string>(
                  option.name, [&given, key](const std::string& text) { given[key] = text; },
                  option.help);
    declared->type_name(option.value)->group(option.group);
  }
}

int run(int argc, char** argv) {
  const std::vector<Command> commands = {
      eval_command(),   coefficients_command(), scan_command(),  figures_command(),
      verify_command(), audit_command(),        check_command(), point_command(),
      events_command(), formulas_command()};
  CLI::App app("The spin density matrix of e+ e- -> t tbar at O(alpha_s), to any precision.",
               "ttspin");
  app.set_version_flag("--version", "ttspin " + std::string(version()));
  app.footer(
      "Examples:\n  ttspin eval --sqrt-s 500\n  ttspin coefficients --v 0.01 --digits 50\n"
      "  ttspin eval --help\n\nExit status: 0 success, 1 a check failed, 2 bad input.");
  app.require_subcommand(0, 1);
  Options given;
  for (const Command& command : commands) declare(app, command, given);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? success : bad_input;
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run(given);
  }
  std::cerr << app.help();
  return bad_input;
}

}  // namespace
}  // namespace ttspin::cli

int main(int argc, char** argv) try {
  return ttspin::cli::run(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "ttspin: " << error.what() << '\n';
  return ttspin::cli::bad_input;
}
