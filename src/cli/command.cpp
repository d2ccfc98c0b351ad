#include "cli/command.hpp"

#include <algorithm>
#include <iostream>

#include "ttspin/query/catalogue.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin::cli {
namespace {

std::vector<Option> in_group(const std::string& group, std::vector<Option> options) {
  for (Option& option : options) option.group = group;
  return options;
}

}  // namespace

Option option_for(Input input) {
  const InputEntry& entry = entry_of(input);
  std::string help(entry.meaning);
  if (entry.unit == Unit::per_gev_squared || entry.unit == Unit::per_tev_squared)
    help.append(" in ").append(symbol_of(entry.unit));
  if (!entry.default_value.empty()) help.append(" [").append(entry.default_value).append("]");
  return {flag_for(name_of(input)), entry.unit == Unit::gev ? "GEV" : "X", help};
}

std::vector<Option> electroweak_options() {
  using enum Input;
  return in_group("Physics",
                  {option_for(alpha),
                   option_for(alpha_inverse),
                   option_for(gf),
                   option_for(mz),
                   option_for(gamma_z),
                   option_for(sin2w),
                   option_for(mw),
                   {"--ew-scheme", "NAME",
                    "The inputs beside mZ: alpha-gf, gf-mw or alpha-mw [those given]"},
                   {"--param-card", "FILE", "Masses and couplings from an SLHA card; options win"},
                   {"--preset", "NAME",
                    "The default inputs of paper, madgraph or whizard; options and cards win "
                    "[paper]"}}) +
         in_group("Other couplings",
                  {{"--exchange", "NAME", "Which bosons take part: all, photon or z [all]"},
                   option_for(delta_gl),
                   option_for(delta_gr),
                   option_for(contact_ll),
                   option_for(contact_lr),
                   option_for(contact_rl),
                   option_for(contact_rr)});
}

std::vector<Option> model_options() {
  using enum Input;
  return in_group("Physics",
                  {{"--fermion", "NAME", "top, bottom, charm, tau or muon [top]"},
                   option_for(mass),
                   option_for(alpha_s),
                   option_for(alpha_s_mz),
                   {"--loops", "N", "Run alpha_s with 1 or 2 loops [2]"},
                   {"--flavours", "N", "Run it with 3 to 6 flavours [thresholds at the masses]"},
                   option_for(scale)}) +
         electroweak_options();
}

std::vector<Option> point_options() {
  return in_group("Kinematics (give one)",
                  {option_for(Input::sqrt_s), option_for(Input::v), option_for(Input::xi)});
}

std::vector<Option> calculation_options() {
  using enum Input;
  return point_options() +
         in_group("Observables",
                  {option_for(cos_theta),
                   option_for(cos_min),
                   option_for(cos_max),
                   option_for(pol_e),
                   option_for(pol_p),
                   {"--order", "ORDER", "lo or nlo [nlo]"},
                   {"--expanded", "", "Expand the ratios strictly to O(alpha_s)"},
                   {"--basis", "NAME", "tnl, krn, kpn, beamline or offdiagonal [tnl]"}}) +
         in_group("The gluon", {option_for(max_gluon_energy), option_for(min_gluon_energy)}) +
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
