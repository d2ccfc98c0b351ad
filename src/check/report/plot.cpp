// The reports on tables and on events as pictures. All of their text comes from the catalogue or is
// ttspin's own, and none from the file.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

#include "formats/gnuplot.hpp"
#include "ttspin/check/check.hpp"
#include "ttspin/check/events.hpp"

namespace ttspin {
namespace {

using Columns = std::vector<const ColumnReport*>;

/// As many as there are colours.
constexpr std::size_t most_curves = 4;
constexpr std::size_t most_points = 2000;
/// A pull beyond this is drawn at the edge.
constexpr double largest_pull = 1e6;

/// What one part of the picture shows.
struct Panel {
  Columns columns;
  std::vector<std::size_t> rows;
  std::string abscissa_name;
  /// Of one of several regions.
  std::string title{};
  /// In place of the digits or the pulls.
  bool shows_ratio = false;
};

/// Of each stretch of a long table, its worst row.
std::string points_of(const ColumnReport& column, const std::vector<double>& by_row,
                      std::span<const std::size_t> rows) {
  const auto badness = [&](std::size_t row) {
    if (std::isnan(by_row[row])) return -HUGE_VAL;
    return column.statistics ? std::abs(by_row[row]) : -by_row[row];
  };
  const std::size_t stretch = rows.size() / most_points + 1;
  std::string text;
  for (std::size_t first = 0; first < rows.size(); first += stretch) {
    const std::size_t row =
        std::ranges::max(rows.subspan(first, std::min(stretch, rows.size() - first)), {}, badness);
    if (!std::isnan(by_row[row]) && std::isfinite(column.abscissa[row]))
      text += fmt::format("{} {:.15g}\n", column.abscissa[row],
                          std::clamp(by_row[row], -largest_pull, largest_pull));
  }
  return text;
}

std::string axis_of(const Panel& panel) {
  double low = NAN;
  double high = NAN;
  for (const std::size_t row : panel.rows) {
    low = std::fmin(low, panel.columns[0]->abscissa[row]);
    high = std::fmax(high, panel.columns[0]->abscissa[row]);
  }
  std::string script = fmt::format("set xlabel \"{}\" noenhanced\n", panel.abscissa_name);
  if (low > 0 && high > 100 * low && std::isfinite(high) && panel.abscissa_name != "line")
    return script +
           fmt::format("set logscale x\nset format x '10^{{%L}}'\nset xrange [{:e}:{:e}]\n",
                       low / 2, high * 2);
  const double margin =
      high - low > 1e-12 * std::abs(high) ? (high - low) / 25 : std::max(1.0, std::abs(high) / 25);
  script += "unset logscale x\nset format x '%h'\n";
  if (!std::isfinite(margin)) return script + "set xrange [*:*]\n";
  return script + fmt::format("set xrange [{:e}:{:e}]\n", low - margin, high + margin);
}

std::string script_of(Panel panel, int min_digits, std::size_t number) {
  Columns& columns = panel.columns;
  const bool has_pulls = columns.front()->statistics.has_value();
  std::ranges::stable_sort(columns, {}, [](const ColumnReport* c) {
    return std::pair(c->verdict == Verdict::ok, c->statistics ? c->statistics->p_value : c->digits);
  });
  if (columns.size() > most_curves)
    panel.title += fmt::format("{} worst {} of {} columns", panel.title.empty() ? "The" : ": the",
                               most_curves, columns.size());
  columns.resize(std::min(columns.size(), most_curves));
  std::string data;
  std::string curves =
      has_pulls ? "plot 3 linecolor '#888888' dashtype 2 title '±3', -3 linecolor '#888888' "
                  "dashtype 2 notitle"
                : fmt::format("plot {} linecolor '#888888' dashtype 2 title 'needed'", min_digits);
  if (panel.shows_ratio) curves = "plot 1 linecolor '#888888' dashtype 2 notitle";
  double top = has_pulls ? 4 : min_digits + 1;
  if (!has_pulls && !panel.shows_ratio && !columns[0]->determined_by_row.empty()) {
    data += fmt::format("$determined{} << END\n{}END\n", number,
                        points_of(*columns[0], columns[0]->determined_by_row, panel.rows));
    curves += fmt::format(
        ", $determined{} with points linecolor '#888888' pointtype 7 pointsize 0.3 title 'the "
        "momenta determine'",
        number);
    top = std::max(top, std::ranges::max(columns[0]->determined_by_row) * 1.08);
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const ColumnReport& column = *columns[i];
    const std::vector<double>& ordinates = panel.shows_ratio ? column.ratios : column.by_row;
    data += fmt::format("$points{}_{} << END\n{}END\n", number, i,
                        points_of(column, ordinates, panel.rows));
    curves += fmt::format(
        ", $points{}_{} with points linetype {} linewidth 1.3 pointtype {} pointsize 0.8 title '{} "
        "({})' noenhanced",
        number, i, i + 1, std::array{6, 4, 8, 2}.at(i), column.name, name_of(column.verdict));
    for (const double y : column.by_row)
      top = std::max(top, std::min(std::abs(y), largest_pull) * 1.08);
  }
  const std::string ordinate =
      panel.shows_ratio
          ? "set ylabel 'yours / ttspin'\nset yrange [*:*]\nset offsets 0, 0, graph 0.05, graph "
            "0.05\nset format y '%.12g'"
          : fmt::format("set ylabel '{}'\nset yrange [{}:{}]",
                        has_pulls ? "pull" : "correct digits", has_pulls ? -top : -top / 40, top);
  return data + axis_of(panel) +
         fmt::format("set title '{}'\n{}\n{}\n", panel.title, ordinate, curves);
}

/// Columns share a panel if they have the same rows and axes.
std::vector<Panel> panels_of(const std::vector<ColumnReport>& columns) {
  constexpr std::size_t most_groups = 6;
  std::map<std::tuple<bool, std::string, std::size_t>, Columns> groups;
  for (const ColumnReport& column : columns) {
    const std::tuple key{column.statistics.has_value(), column.abscissa_name, column.by_row.size()};
    if (column.verdict != Verdict::empty && !column.by_row.empty() &&
        (groups.size() < most_groups || groups.contains(key)))
      groups[key].push_back(&column);
  }
  std::vector<Panel> panels;
  for (const auto& [key, shown] : groups) {
    for (const RegionDigits& region : shown[0]->regions) {
      if (!std::isnan(region.least))
        panels.push_back(
            {shown, region.rows, region.measure.empty() ? "line" : region.measure, region.name});
    }
    if (!shown[0]->regions.empty()) continue;
    Panel& whole = panels.emplace_back(
        Panel{shown, std::vector<std::size_t>(shown[0]->by_row.size()), shown[0]->abscissa_name});
    std::iota(whole.rows.begin(), whole.rows.end(), 0);
  }
  for (std::size_t i = 0, count = panels.size(); i < count; ++i) {
    Panel ratio = panels[i];
    std::erase_if(ratio.columns, [](const ColumnReport* column) { return column->ratios.empty(); });
    ratio.shows_ratio = true;
    if (!ratio.columns.empty() && ratio.title.empty()) panels.push_back(std::move(ratio));
  }
  return panels;
}

std::string event_panel(const EventReport& report, const std::string& name) {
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

std::string CheckReport::plot() const {
  const std::vector<Panel> panels = panels_of(columns);
  const bool is_grid = std::ranges::any_of(panels, [](const Panel& p) { return !p.title.empty(); });
  const int across = is_grid ? 2 : 1;
  const int down = (static_cast<int>(panels.size()) + across - 1) / across;
  std::string script =
      detail::plot_style(is_grid ? 1100 : 900, (is_grid ? 320 : 440) * down) +
      fmt::format("set key {} Left reverse\nset multiplot layout {},{}\n",
                  is_grid ? "inside left bottom" : "outside right top", down, across);
  for (std::size_t i = 0; i < panels.size(); ++i)
    script += script_of(panels[i], min_digits, i) + (is_grid ? "unset key\n" : "");
  return detail::drawn(script + "unset multiplot\n");
}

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
      event_panel(*this, "distribution");
  for (const EventEstimate& entry : entries) script += event_panel(*this, entry.name);
  return detail::drawn(script + "unset multiplot\n");
}

}  // namespace ttspin
