#include "query/card_remarks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/pdg_codes.hpp"
#include "formats/text_file.hpp"
#include "query/options.hpp"

namespace ttspin::detail {
namespace {

/// The Standard Model's inputs, and blocks that only describe a model or a program.
constexpr auto standard_blocks = std::to_array<std::string_view>(
    {"MASS", "SMINPUTS", "YUKAWA", "LOOP", "WOLFENSTEIN", "CKMBLOCK", "VCKM", "VCKMIN", "UPMNS",
     "UPMNSIN", "GAUGE", "YU", "YD", "YE", "QNUMBERS", "SPINFO", "DCINFO"});

constexpr auto dim6top_operators =
    std::to_array<std::pair<std::string_view, Input>>({{"cpQM", Input::delta_gl},
                                                       {"cpt", Input::delta_gr},
                                                       {"cQlM", Input::contact_ll},
                                                       {"ctl", Input::contact_lr},
                                                       {"cQe", Input::contact_rl},
                                                       {"cte", Input::contact_rr}});

bool is_in_effect(const std::string& name, const std::string& value, const Options& options) try {
  const Input input = input_named(name).value_or(Input::sqrt_s);
  return parse_input(input, value) ==
         (options.contains(name) ? parse_input(input, options.at(name)) : Decimal());
} catch (const std::domain_error&) {
  return false;
}

std::string as_option(const Ball& x) {
  constexpr int digits = 15;
  return rounded_midpoint(x, digits).short_text();
}

/// The options, and for each dim6top's name.
std::pair<Record, std::vector<std::string>> dim6top_terms(const Card& card, const Options& given,
                                                          BeamLepton lepton) {
  const WorkingPrecision scope(2L * limb_bits);
  const auto entry = [&](std::string_view name) {
    const std::string key = card.key_commented("DIM6 ", name);
    return key.empty() ? Decimal() : card.number(key);
  };
  if (const Card::Entry* first = card.find("DIM6 1"); first != nullptr && first->comment.empty())
    throw std::domain_error("the block DIM6 lacks the comments that name its entries");
  const Ball scale(entry("Lambda"));
  if (!certainly_less(0, scale)) return {};
  const auto gf = given.find("gf");
  const Ball fermi(gf != given.end()                    ? parse_input(Input::gf, gf->second)
                   : card.find("SMINPUTS 2") != nullptr ? card.number("SMINPUTS 2")
                                                        : Decimal(defaults::gf));
  Record options;
  std::vector<std::string> names;
  for (const auto& [stem, input] : dim6top_operators) {
    const bool is_contact = topic_of(input) == Topic::contact;
    const std::string name =
        std::string(stem) + (is_contact ? std::to_string(static_cast<int>(lepton)) : "");
    if (entry(name).is_zero() || given.contains(name_of(input))) continue;
    const Ball unit = is_contact ? Ball(Decimal("1e6")) : -1 / (sqrt(Ball(8)) * fermi);
    options.emplace_back(name_of(input), as_option(Ball(entry(name)) * unit / square(scale)));
    names.push_back(name);
  }
  return {options, names};
}

/// The options that give the card's beams. Beam 1 is the electron unless the card says otherwise.
Record beam_options(const Card& card) {
  const auto& [first, second] = card.beams();
  Record options;
  if (first.energy > Decimal() && second.energy > Decimal()) {
    const WorkingPrecision scope(2L * limb_bits);
    const Ball product(first.energy.value_or(Decimal()) * second.energy.value_or(Decimal()));
    options.emplace_back("sqrt_s", as_option(2 * sqrt(product)));
  }
  const std::size_t electron = first.particle == -pdg::electron ? 1 : 0;
  for (const auto& [name, beam] : {std::pair{"pol_e", electron}, {"pol_p", 1 - electron}}) {
    if (const auto& percent = card.beams().at(beam).percent_polarised)
      options.emplace_back(name, percent->short_text() + "%");
  }
  return options;
}

}  // namespace

bool is_new_coupling(std::string_view name) {
  return has_topic(name, {Topic::z_coupling, Topic::contact, Topic::exchange});
}

std::string unused_beams(const Card& card, const Options& options, OptionStyle style) {
  const auto& beams = card.beams();
  for (const Card::Beam& beam : beams) {
    if (beam.particle && std::abs(*beam.particle) != pdg::electron) {
      return fmt::format("the file's beams are not e+ e- (particle {}), and are not used",
                         *beam.particle);
    }
  }
  std::vector<std::string> advice;
  bool differs = false;
  for (const auto& [name, value] : beam_options(card)) {
    if (name == "sqrt_s" && options.contains("p1_E")) continue;
    differs = differs || !is_in_effect(name, value, options);
    advice.push_back(spelled_option(style, name, value));
  }
  std::vector<std::string> settings;
  for (std::size_t i = 0; i < beams.size(); ++i) {
    for (const auto& [name, value] :
         {std::pair{"ebeam", beams[i].energy}, {"polbeam", beams[i].percent_polarised}}) {
      if (value) settings.push_back(name + std::to_string(i + 1) + " = " + value->short_text());
    }
  }
  std::vector<std::string> remarks;
  if (differs) {
    remarks.push_back("the file's beams (" + joined(settings, ", ") + ") are not used; " +
                      joined(advice, " ") + " would use them" +
                      (beams[0].particle ? "" : ", if beam 1 is the electron"));
  }
  if (beams[0].has_structure || beams[1].has_structure)
    remarks.emplace_back("the file's beams have a spectrum (lpp1, lpp2), which ttspin has not");
  return joined(remarks, "; ");
}

std::string unused_blocks(const Card& card, const Options& options) {
  std::vector<std::string> names;
  for (const std::string& block : card.filled_blocks()) {
    if (std::ranges::count(standard_blocks, block) == 0) names.push_back(detail::quoted(block));
  }
  if (names.empty()) return "";
  const bool is_standard =
      std::ranges::none_of(options, is_new_coupling, &Options::value_type::first);
  return fmt::format("{}these blocks have non-zero entries, and are not used: {}",
                     is_standard ? "the result is the Standard Model's: " : "",
                     joined(names, ", "));
}

Options dim6top_options(const Card& card, const Options& given, BeamLepton lepton) try {
  const Record options = dim6top_terms(card, given, lepton).first;
  return {options.begin(), options.end()};
} catch (const std::domain_error&) {
  return {};
}

std::string dim6top_advice(const Card& card, const Options& given, OptionStyle style,
                           BeamLepton lepton) try {
  const auto [options, names] = dim6top_terms(card, given, lepton);
  std::vector<std::string> advice;
  for (const auto& [name, value] : options) advice.push_back(spelled_option(style, name, value));
  if (names.empty()) return "";
  return fmt::format("{} would use dim6top's {}; its dipole and other operators are not covered",
                     joined(advice, " "), joined(names, ", "));
} catch (const std::domain_error& error) {
  return fmt::format("no options can be given for dim6top's coefficients: {}", error.what());
}

}  // namespace ttspin::detail
