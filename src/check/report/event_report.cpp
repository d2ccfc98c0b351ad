// The verdict on a sample of events as text, CSV and JSON.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "check/report/wording.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin {
namespace {

using detail::Json;

std::string rows_of(const std::vector<EventEstimate>& estimates) {
  std::string text;
  for (const EventEstimate& x : estimates)
    text += fmt::format("  {:6}{:9.4f} +- {:.4f}{:11.4f}{:+8.1f}\n", x.name, x.measured, x.error,
                        x.predicted, x.pull());
  return text;
}

Json as_json(const std::vector<EventEstimate>& estimates) {
  Json rows = Json::array();
  for (const EventEstimate& x : estimates)
    rows.push_back({{"name", x.name},
                    {"measured", x.measured},
                    {"error", x.error},
                    {"predicted", x.predicted},
                    {"pull", x.pull()}});
  return rows;
}

Json density_json(const DensityComparison& x) {
  return {{"compared", x.compared},
          {"wrong", x.wrong},
          {"frame", x.frame},
          {"largest_difference", x.largest_difference},
          {"worst_event", x.worst_event},
          {"worst_entry", x.worst_entry},
          {"allowed", x.allowed}};
}

/// To two digits, so that a bound stays one.
std::string rounded_up(double bound) {
  const double unit = std::pow(10.0, std::floor(std::log10(bound)) - 1);
  return fmt::format("{:.2g}", std::ceil(bound / unit) * unit);
}

/// What was tested, and its chi^2 or its pull.
std::pair<std::string, std::string> words_for(const EventTest& test) {
  const std::map<std::string, std::string_view> subjects = {
      {"averages", "all {} entries"},
      {"largest_average", "the worst of {} entries"},
      {"angles", "all {} moments in cos theta"},
      {"largest_angle", "the worst of {} moments in cos theta"},
      {"kinds", "the worst of {} entries, kind by kind"},
      {"beam_helicities", "the mean helicity of the electron"}};
  return {fmt::format(fmt::runtime(subjects.at(test.name)), test.count),
          test.name == "averages" || test.name == "angles"
              ? fmt::format("chi2 = {:.1f}", test.statistic)
              : fmt::format("pull = {:+.1f}", test.statistic)};
}

std::string text_of(const DensityComparison& x) {
  return fmt::format(
      "The <density> lines are taken in {}.\nThe worst is that of event {}: {} is off by {:.2g}, "
      "where rounding allows {:.2g}.\n",
      x.frame == "lab" ? "the frame of the record" : "the pair's rest frame, with the top along z",
      x.worst_event, x.worst_entry, x.largest_difference, x.allowed);
}

std::string tables_of(const EventReport& report) {
  std::string text =
      fmt::format("  {:6}{:>9}{:>10}{:>11}{:>8}\n", "", "measured", "error", "predicted", "pull") +
      rows_of(report.entries);
  if (!report.markers.empty())
    text += "\nBelow -1/3 each of these shows entanglement:\n" + rows_of(report.markers);
  if (const auto& beam = report.beam_helicity)
    text += fmt::format(
        "\nThe electron's recorded helicity has the mean {:.4f} +- {:.4f}, and the polarisations "
        "predict {:.4f}.\n",
        beam->measured, beam->error, beam->predicted);
  return text + '\n';
}

std::string tests_of(const EventReport& report) {
  std::string text =
      fmt::format("\nA right sample fails with the probability {:g}, which these tests share:\n",
                  report.false_alarm);
  for (const EventTest& test : report.tests) {
    const auto [subject, statistic] = words_for(test);
    text += fmt::format("  {:40}{:<16}p = {:.2g}\n", subject, statistic, test.p_value);
  }
  if (!report.deviations.empty()) text += "The clearest deviations:\n";
  for (const auto& [name, cos_min, cos_max, difference, error] : report.deviations) {
    text += fmt::format("  {} is too {} by {:.3f} +- {:.3f} ", name,
                        difference < 0 ? "low" : "high", std::abs(difference), error);
    text += cos_max - cos_min == 2 ? "over all angles\n"
                                   : fmt::format("for {:g} < cos theta < {:g}\n", cos_min, cos_max);
  }
  if (report.passed())
    text += fmt::format(
        "No entry is off by more than {} on average, nor by more than {} as a root mean square "
        "over the angles.\n",
        rounded_up(report.rules_out), rounded_up(report.rules_out_by_angle));
  return text;
}

}  // namespace

const EventEstimate& EventReport::operator[](std::string_view name) const {
  for (const auto* estimates : {&entries, &markers}) {
    const auto found = std::ranges::find(*estimates, name, &EventEstimate::name);
    if (found != estimates->end()) return *found;
  }
  throw std::domain_error(detail::quoted(name) + " was not measured");
}

std::string EventReport::summary() const {
  std::string facts;
  if (density && density->wrong > 0) {
    facts = fmt::format("{} of {} <density> lines are wrong", density->wrong, density->compared);
  } else if (density && entries.empty()) {
    facts = fmt::format("{} <density> lines, none off by more than {:.1e}", density->compared,
                        density->largest_difference);
  } else if (disagrees() && !tests.empty()) {
    const auto [subject, statistic] = words_for(std::ranges::min(tests, {}, &EventTest::p_value));
    facts = fmt::format("the test of {} fails with {}, and all tests together give p = {:.2g}",
                        subject, statistic, p_value);
  } else {
    facts = fmt::format("chi2 = {:.1f} for {} entries, and all tests together give p = {:.2g}",
                        chi_squared, entries.size(), p_value);
  }
  if (used != events) facts += fmt::format(", from {} of {} events", used, events);
  if (!doubt.empty()) return fmt::format("The verdict is unsure: {} ({}).", doubt, facts);
  return fmt::format("The spins {} with the prediction: {}.", passed() ? "agree" : "do NOT agree",
                     facts);
}

std::string EventReport::text() const {
  std::string text = fmt::format("{} events, measured from {}.\n", used, method);
  if (!entries.empty() && effective_events < 0.99 * static_cast<double>(used))
    text += fmt::format("With their weights and groups they count as {:.0f}.\n", effective_events);
  for (const auto& [reason, count] : skipped)
    text += fmt::format("Skipped {}: {}.\n", count, reason);
  text += "Inputs:";
  for (const auto& [name, value] : inputs) text += fmt::format(" {}={}", name, value);
  text += "\n\n";
  if (!entries.empty()) text += tables_of(*this);
  for (const std::string& note : notes) text += "Note: " + note + ".\n";
  if (!entries.empty()) text += tests_of(*this);
  if (density) text += '\n' + text_of(*density);
  if (disagrees()) text += detail::explanations_text(explanations);
  return text + summary() + '\n';
}

std::string EventReport::csv() const {
  std::string text = "name,measured,error,predicted,pull\n";
  for (const EventEstimate& x : entries)
    text += fmt::format("{},{},{},{},{}\n", x.name, x.measured, x.error, x.predicted, x.pull());
  return text;
}

std::string EventReport::json() const {
  Json json = {{"ttspin", version()},
               {"passed", passed()},
               {"summary", summary()},
               {"cause", cause},
               {"chi_squared", chi_squared},
               {"p_value", p_value},
               {"false_alarm", false_alarm},
               {"events", events},
               {"used", used},
               {"effective_events", effective_events},
               {"skipped", Json::object_t(skipped.begin(), skipped.end())},
               {"method", method},
               {"inputs", Json::object_t(inputs.begin(), inputs.end())},
               {"entries", as_json(entries)},
               {"markers", as_json(markers)},
               {"notes", notes},
               {"explanations", detail::explanations_json(explanations)},
               {"verdict", name_of(verdict())},
               {"doubt", doubt},
               {"tests", Json::array()},
               {"deviations", Json::array()},
               {"rules_out", rules_out},
               {"rules_out_by_angle", rules_out_by_angle},
               {"beam_helicity", beam_helicity ? as_json({*beam_helicity})[0] : Json()},
               {"helicity_frame", helicity_frame},
               {"density", density ? density_json(*density) : Json()}};
  for (const EventTest& x : tests)
    json["tests"].push_back(
        {{"name", x.name}, {"statistic", x.statistic}, {"count", x.count}, {"p_value", x.p_value}});
  for (const EventDeviation& x : deviations)
    json["deviations"].push_back({{"name", x.name},
                                  {"cos_min", x.cos_min},
                                  {"cos_max", x.cos_max},
                                  {"difference", x.difference},
                                  {"error", x.error}});
  return detail::dumped(json);
}

}  // namespace ttspin
