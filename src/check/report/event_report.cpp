// The verdict on a sample of events as text, CSV, JSON and a picture.
#include <fmt/core.h>

#include <algorithm>

#include "check/report/wording.hpp"

#include "formats/gnuplot.hpp"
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

/// All of its text is ttspin's own.
std::string panel(const std::vector<EventBin>& bins, std::size_t index, const std::string& title) {
  std::string data;
  for (const EventBin& bin : bins) {
    if (index >= bin.estimates.size()) continue;
    const EventEstimate& x = bin.estimates[index];
    data += fmt::format("{:g} {:g} {:g} {:g}\n", (bin.cos_min + bin.cos_max) / 2, x.measured,
                        x.error, x.predicted);
  }
  if (data.empty()) return "set multiplot next\n";
  return fmt::format(
      "set title '{0}' noenhanced offset 0,-0.7\nset yrange [{2}:*]\n"
      "plot '-' using 1:4 with lines linetype 1 notitle, '-' using 1:2:3 with yerrorbars pointtype "
      "7 pointsize 0.4 linetype 2 notitle\n{1}e\n{1}e\n",
      title, data, index == 0 ? "0" : "*");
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
  return fmt::format("The spins {}: chi2 = {:.1f} for {} entries, p = {:.2g}{}.",
                     passed() ? "agree with the prediction" : "do NOT agree with the prediction",
                     chi_squared, entries.size(), p_value,
                     used == events ? "" : fmt::format(", from {} of {} events", used, events));
}

std::string EventReport::text() const {
  std::string text = fmt::format("{} events, measured from {}.\n", used, method);
  if (effective_events < 0.99 * static_cast<double>(used))
    text += fmt::format("With their weights they count as {:.0f}.\n", effective_events);
  for (const auto& [reason, count] : skipped)
    text += fmt::format("Skipped {}: {}.\n", count, reason);
  text += "Inputs:";
  for (const auto& [name, value] : inputs) text += fmt::format(" {}={}", name, value);
  text += fmt::format("\n\n  {:6}{:>9}{:>10}{:>11}{:>8}\n", "", "measured", "error", "predicted",
                      "pull") +
          rows_of(entries);
  if (!markers.empty())
    text += "\nBelow -1/3 each of these shows entanglement:\n" + rows_of(markers);
  text += '\n';
  for (const std::string& note : notes) text += "Note: " + note + ".\n";
  text += fmt::format("\nA right sample fails with the probability {:g}.\n", false_alarm);
  if (!passed()) text += detail::explanations_text(explanations);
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
               {"skipped", Json::object()},
               {"method", method},
               {"inputs", Json::object()},
               {"entries", as_json(entries)},
               {"markers", as_json(markers)},
               {"notes", notes},
               {"explanations", detail::explanations_json(explanations)}};
  for (const auto& [reason, count] : skipped) json["skipped"][reason] = count;
  for (const auto& [name, value] : inputs) json["inputs"][name] = value;
  return detail::dumped(json);
}

std::string EventReport::plot() const {
  const int side = entries.size() > 3 ? 4 : 2;
  std::string script = detail::plot_style(side == 4 ? 1200 : 860, side == 4 ? 960 : 640) +
                       fmt::format(
                           "set multiplot layout {0},{0} title 'Events (points) and the prediction "
                           "(lines) against cos θ'\n"
                           "set xrange [-1:1]\nset xtics 0.5\n",
                           side) +
                       panel(bins, 0, "dσ/dcos θ over σ");
  for (std::size_t i = 0; i < entries.size(); ++i) script += panel(bins, i + 1, entries[i].name);
  return detail::drawn(script + "unset multiplot\n");
}

}  // namespace ttspin
