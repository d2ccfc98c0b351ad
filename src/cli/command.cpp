#include "cli/command.hpp"

#include <algorithm>
#include <iostream>

#include "ttspin/query/param_card.hpp"

namespace ttspin::cli {
namespace {

std::vector<Option> in_group(const std::string& group, std::vector<Option> options) {
  for (Option& option : options) option.group = group;
  return options;
}

std::string with_default(std::string_view help, std::string_view value) {
  return std::string(help) + " [" + std::string(value) + "]";
}

}  // namespace

std::vector<Option> model_options() {
  return in_group(
      "Physics",
      {
          {"--fermion", "NAME", "top, bottom, charm, tau or muon [top]"},
          {"--mass", "GEV",
           with_default("Its pole mass",
                        "top: " + std::string(properties(Fermion::top).pole_mass))},
          {"--alpha-s", "X", "A fixed strong coupling [run from --alpha-s-mz]"},
          {"--alpha-s-mz", "X", with_default("alpha_s at the Z mass", defaults::alpha_s_mz)},
          {"--loops", "N", "Run it with 1 or 2 loops [2]"},
          {"--flavours", "N", "Run it with 3 to 6 flavours [thresholds at the masses]"},
          {"--scale", "GEV", "Run it to this scale [sqrt-s]"},
          {"--alpha", "X", "The fine-structure constant [from --gf]"},
          {"--gf", "X", with_default("The Fermi constant in 1/GeV^2", defaults::gf)},
          {"--mz", "GEV", with_default("The Z mass", defaults::mz)},
          {"--gamma-z", "GEV", with_default("The Z width", defaults::gamma_z)},
          {"--sin2w", "X", with_default("sin^2 of the weak mixing angle", defaults::sin2w)},
          {"--alpha-inverse", "X", "1 / alpha, in place of alpha"},
          {"--mw", "GEV", "The W mass, from which sin2w follows"},
          {"--ew-scheme", "NAME",
           "The inputs beside mZ: alpha-gf, gf-mw or alpha-mw [those given]"},
          {"--param-card", "FILE", "Masses and couplings from an SLHA card; options win"},
      });
}

std::vector<Option> point_options() {
  return in_group("Kinematics (give one)", {
                                               {"--sqrt-s", "GEV", "The c.m. energy"},
                                               {"--v", "X", "The velocity, 0 <= v < 1"},
                                               {"--xi", "X", "4 m^2 / q^2 = 1 - v^2"},
                                           });
}

std::vector<Option> calculation_options() {
  return point_options() +
         in_group("Observables",
                  {
                      {"--cos-theta", "X", "The quark's angle to the electron [integrated]"},
                      {"--cos-min", "X", "Integrate from this cosine [-1]"},
                      {"--cos-max", "X", "Integrate to this cosine [1]"},
                      {"--pol-e", "X", "The electron's polarisation, as -0.8 or -80% [0]"},
                      {"--pol-p", "X", "The positron's polarisation [0]"},
                      {"--order", "ORDER", "lo or nlo [nlo]"},
                      {"--expanded", "", "Expand the ratios strictly to O(alpha_s)"},
                      {"--basis", "NAME", "tnl, krn, kpn, beamline or offdiagonal [tnl]"},
                  }) +
         model_options();
}

std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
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
