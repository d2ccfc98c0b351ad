// A sample of events as a picture. All of its text is ttspin's own.
#include <fmt/core.h>

#include <algorithm>

#include "formats/gnuplot.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin {
namespace {

std::string panel(const EventReport& report, const std::string& name) {
  std::string points;
  for (const EventBin& bin : report.bins) {
    const auto x = std::ranges::find(bin.estimates, name, &EventEstimate::name);
    if (x != bin.estimates.end())
      points +=
          fmt::format("{:g} {:g} {:g}\n", (bin.cos_min + bin.cos_max) / 2, x->measured, x->error);
  }
  std::string line;
  for (const EventCurve& curve : report.curves) {
    for (std::size_t i = 0; curve.name == name && i < curve.cos_theta.size(); ++i)
      line += fmt::format("{:g} {:g}\n", curve.cos_theta[i], curve.predicted[i]);
  }
  if (points.empty()) return "set multiplot next\n";
  const bool is_distribution = name == "distribution";
  // The bars are plain lines, since gnuplot's own have a white disc that hides the short ones.
  return fmt::format(
      "set title '{}' noenhanced offset 0,-0.7\nset yrange [{}:*]\n"
      "plot '-' with lines linetype 1 notitle, '-' using 1:($2-$3):(0):(2*$3) with vectors nohead "
      "linetype 2 linewidth 1.5 notitle, '-' using 1:2 with points pointtype 7 pointsize 0.3 "
      "linetype 2 linewidth 1 notitle\n{}e\n{}e\n{}e\n",
      is_distribution ? "dσ/dcos θ over σ" : name, is_distribution ? "0" : "*", line, points,
      points);
}

std::string density_plot(const DensityComparison& density) {
  std::string script = detail::plot_style(860, 480) +
                       "set title 'The density matrices against the exact ones' noenhanced\n"
                       "set xlabel 'right decimal places'\nset ylabel 'events'\n"
                       "set xrange [-0.5:16.5]\nset yrange [0:*]\nset xtics 2\nset boxwidth 0.8\n"
                       "plot '-' with boxes fillstyle solid linetype 2 notitle\n";
  for (std::size_t digits = 0; digits < density.events_by_digits.size(); ++digits)
    script += fmt::format("{} {}\n", digits, density.events_by_digits[digits]);
  return detail::drawn(script + "e\n");
}

}  // namespace

std::string EventReport::plot() const {
  if (density && entries.empty()) return density_plot(*density);
  const int columns = entries.size() > 8 ? 4 : entries.size() > 3 ? 3 : 2;
  const int rows = static_cast<int>(entries.size()) / columns + 1;

  std::string script =
      detail::plot_style(columns == 2 ? 860 : 1200, rows * (columns == 4 ? 240 : 320)) +
      fmt::format(
          "set multiplot layout {},{} title 'Events (points) and the prediction (curves) against "
          "cos θ'\nset xrange [-1:1]\nset xtics 0.5\n",
          rows, columns) +
      panel(*this, "distribution");
  for (const EventEstimate& entry : entries) script += panel(*this, entry.name);
  return detail::drawn(script + "unset multiplot\n");
}

}  // namespace ttspin
