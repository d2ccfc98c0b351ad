#include "query/card_remarks.hpp"

#include <algorithm>

#include "formats/text_file.hpp"

namespace ttspin::detail {
namespace {

constexpr int electron = 11;

/// The Standard Model's inputs, and blocks that only describe a model or a program.
constexpr auto standard_blocks = std::to_array<std::string_view>(
    {"MASS", "SMINPUTS", "YUKAWA", "LOOP", "WOLFENSTEIN", "CKMBLOCK", "VCKM", "VCKMIN", "UPMNS",
     "UPMNSIN", "GAUGE", "YU", "YD", "YE", "QNUMBERS", "SPINFO", "DCINFO"});

bool is_in_effect(const std::string& name, const std::string& value, const Options& options) {
  const Input input = input_named(name).value_or(Input::sqrt_s);
  const auto given = options.find(name);
  try {
    return parse_input(input, value) ==
           (given == options.end() ? Decimal() : parse_input(input, given->second));
  } catch (const std::domain_error&) {
    return false;
  }
}

}  // namespace

Options beam_options(const Card& card) {
  const auto& [first, second] = card.beams();
  Options options;
  if (first.energy > Decimal() && second.energy > Decimal()) {
    constexpr int digits = 15;
    const WorkingPrecision scope(2L * limb_bits);
    const Ball product(first.energy.value_or(Decimal()) * second.energy.value_or(Decimal()));
    options["sqrt_s"] = rounded_midpoint(2 * sqrt(product), digits).short_text();
  }
  const bool is_positron_first = first.particle == -electron;
  for (const auto& [name, beam] : {std::pair{is_positron_first ? "pol_p" : "pol_e", first},
                                   {is_positron_first ? "pol_e" : "pol_p", second}}) {
    if (beam.percent_polarised) options[name] = beam.percent_polarised->short_text() + "%";
  }
  return options;
}

std::string unused_beams(const Card& card, const Options& options, OptionStyle style) {
  const auto& beams = card.beams();
  for (const Card::Beam& beam : beams) {
    if (beam.particle && std::abs(*beam.particle) != electron) {
      return "the file's beams are not e+ e- (particle " + std::to_string(*beam.particle) +
             "), and are not used";
    }
  }
  std::vector<std::string> advice;
  bool differs = false;
  const Options wanted = beam_options(card);
  for (const char* name : {"sqrt_s", "pol_e", "pol_p"}) {
    const auto found = wanted.find(name);
    if (found == wanted.end()) continue;
    const bool is_from_momenta = found->first == "sqrt_s" && options.contains("p1_E");
    if (is_from_momenta) continue;
    differs = differs || !is_in_effect(name, found->second, options);
    advice.push_back(spelled_option(style, name, found->second));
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

std::string unused_blocks(const Card& card) {
  std::vector<std::string> names;
  for (const std::string& block : card.filled_blocks()) {
    if (std::ranges::find(standard_blocks, block) == standard_blocks.end())
      names.push_back(detail::quoted(block));
  }
  if (names.empty()) return "";
  return "the result is the Standard Model's: these blocks have non-zero entries, and are not "
         "used: " +
         joined(names, ", ");
}

}  // namespace ttspin::detail
