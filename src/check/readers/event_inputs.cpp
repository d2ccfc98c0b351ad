#include "check/readers/event_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "query/card_remarks.hpp"
#include "ttspin/numeric/convert.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin::detail {
namespace {

constexpr auto event_options = std::to_array<std::string_view>(
    {"order",   "basis",    "pol_e", "pol_p",     "mass",          "alpha_s",    "alpha_s_mz",
     "loops",   "flavours", "scale", "alpha",     "alpha_inverse", "gf",         "mz",
     "gamma_z", "sin2w",    "mw",    "ew_scheme", "param_card",    "false_alarm"});

}  // namespace

CheckSettings event_settings(const Options& given, const CheckContext& context) {
  Options options;
  for (const auto& [spelled, text] : given) {
    std::string name = spelled;
    std::ranges::replace(name, '-', '_');
    if (std::ranges::count(event_options, name) == 0)
      throw std::domain_error(detail::quoted(name) + " is not an option for events");
    options[name] = text;
  }
  const auto false_alarm = options.extract("false_alarm");
  CheckSettings settings(options, context);
  if (!false_alarm) return settings;
  settings.false_alarm = from_decimal<double>(exact_number(false_alarm.mapped()));
  if (!(settings.false_alarm > 0 && settings.false_alarm < 1))
    reject("false_alarm", settings.false_alarm, "must lie between 0 and 1");
  return settings;
}

void require_electron_beams(const EventReader& reader) {
  constexpr int electron = 11;
  const auto& [first, second] = reader.header().beams();
  if (!first.particle || !second.particle)
    throw error_at_line(reader.init_line(), "the <init> block does not name the beams");
  if (std::min(*first.particle, *second.particle) != -electron ||
      std::max(*first.particle, *second.particle) != electron) {
    throw error_at_line(
        reader.init_line(),
        fmt::format("the beams are the particles {} and {}; ttspin has only e+ e- (11 and -11)",
                    *first.particle, *second.particle));
  }
}

Query settled_query(const Card& header, const CheckSettings& settings,
                    std::vector<std::string>& notes) {
  Options options = settings.options;
  const OptionStyle style = settings.context.style;
  options.emplace("order", "lo");
  const Options beams = beam_options(header);
  for (const std::string name : {"pol_e", "pol_p"}) {
    const auto found = beams.find(name);
    if (found == beams.end()) {
      if (!options.contains(name))
        notes.push_back(
            fmt::format("the header does not give {}, so it is 0", spelled_option(style, name)));
    } else if (options.insert(*found).second) {
      notes.push_back(fmt::format("header: {} = {}", name, found->second));
    } else {
      notes.push_back(
          fmt::format("{} replaces the header's {}", spelled_option(style, name), found->second));
    }
  }
  // Each event has its own.
  options.emplace("sqrt_s", "1e30");
  if (settings.card || header.has_entries()) {
    std::vector<std::string> taken;
    try {
      taken = settings.card ? settings.apply_card(Quantities::observables, options)
                            : apply_card(header, Quantities::observables, options, style);
    } catch (const std::domain_error& error) {
      throw std::domain_error((settings.card ? "" : "the header's parameters: ") +
                              std::string(error.what()));
    }
    for (const std::string& line : taken) {
      if (line.find(beams_remark_start) == std::string::npos)
        notes.push_back((settings.card ? "" : "header: ") + line);
    }
  } else {
    notes.emplace_back(
        "the header has no parameter card, so masses and couplings are the options or ttspin's "
        "defaults");
  }
  return {Quantities::observables, options};
}

Record shown_inputs(Query query) {
  query.inputs = without_restated_couplings(query.inputs);
  Record record = query.record();
  std::erase_if(record, [](const auto& option) {
    return std::ranges::count(event_options, option.first) == 0;
  });
  return record;
}

}  // namespace ttspin::detail
