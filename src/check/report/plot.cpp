// A check's report as a picture. All of its text comes from the catalogue, none from the table.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>

#include "formats/gnuplot.hpp"
#include "ttspin/check/check.hpp"

namespace ttspin {
namespace {

using Columns = std::vector<const ColumnReport*>;

/// As many as there are colours.
constexpr std::size_t most_curves = 4;
constexpr std::size_t most_points = 2000;
/// A pull beyond this is drawn at the edge.
constexpr double largest_pull = 1e6;

/// Of each stretch of a long table, its worst row.
std::string points_of(const ColumnReport& column) {
  const auto badness = [&](double y) {
    return std::isnan(y)       ? -std::numeric_limits<double>::infinity()
           : column.statistics ? std::abs(y)
                               : -y;
  };
  const std::size_t rows = column.by_row.size();
  const std::size_t stretch = rows / most_points + 1;
  std::string text;
  for (std::size_t first = 0; first < rows; first += stretch) {
    const auto part = std::span(column.by_row).subspan(first, std::min(stretch, rows - first));
    const std::size_t row = first + (std::ranges::max_element(part, {}, badness) - part.begin());
    if (!std::isnan(column.by_row[row]) && std::isfinite(column.abscissa[row]))
      text += fmt::format("{} {:.4g}\n", column.abscissa[row],
                          std::clamp(column.by_row[row], -largest_pull, largest_pull));
  }
  return text;
}

std::string axis_of(const ColumnReport& column) {
  const auto [low, high] = std::ranges::minmax(column.abscissa);
  std::string script = fmt::format("set xlabel \"{}\" noenhanced\n", column.abscissa_name);
  if (low > 0 && high > 100 * low && std::isfinite(high))
    return script +
           fmt::format("set logscale x\nset format x '10^{{%L}}'\nset xrange [{:e}:{:e}]\n",
                       low / 2, high * 2);
  const double margin =
      high - low > 1e-12 * std::abs(high) ? (high - low) / 25 : std::max(1.0, std::abs(high) / 25);
  script += "unset logscale x\nset format x '%h'\n";
  return script + (std::isfinite(margin)
                       ? fmt::format("set xrange [{:e}:{:e}]\n", low - margin, high + margin)
                       : "set xrange [*:*]\n");
}

std::string panel(Columns columns, int min_digits, std::size_t number) {
  const bool has_pulls = columns.front()->statistics.has_value();
  std::ranges::stable_sort(columns, {}, [](const ColumnReport* c) {
    return std::pair(c->verdict == Verdict::ok, c->statistics ? c->statistics->p_value : c->digits);
  });
  const std::string title = columns.size() > most_curves ? fmt::format("The worst {} of {} columns",
                                                                       most_curves, columns.size())
                                                         : "";
  columns.resize(std::min(columns.size(), most_curves));
  std::string data;
  std::string curves =
      has_pulls ? "plot 3 linecolor '#888888' dashtype 2 title '±3', -3 linecolor '#888888' "
                  "dashtype 2 notitle"
                : fmt::format("plot {} linecolor '#888888' dashtype 2 title 'needed'", min_digits);
  double top = has_pulls ? 4 : min_digits + 1;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    data += fmt::format("$points{}_{} << END\n{}END\n", number, i, points_of(*columns[i]));
    curves += fmt::format(
        ", $points{}_{} with points linetype {} linewidth 1.3 pointtype {} pointsize 0.8 title '{} "
        "({})' noenhanced",
        number, i, i + 1, std::array{6, 4, 8, 2}.at(i), columns[i]->name,
        name_of(columns[i]->verdict));
    for (const double y : columns[i]->by_row)
      top = std::max(top, std::min(std::abs(y), largest_pull) * 1.08);
  }
  return data + axis_of(*columns.front()) +
         fmt::format("set title '{}'\nset ylabel '{}'\nset yrange [{}:{}]\n{}\n", title,
                     has_pulls ? "pull" : "correct digits", has_pulls ? -top : -top / 40, top,
                     curves);
}

}  // namespace

std::string CheckReport::plot() const {
  constexpr std::size_t most_panels = 6;
  std::map<std::pair<bool, std::string>, Columns> panels;
  for (const ColumnReport& column : columns) {
    const std::pair key{column.statistics.has_value(), column.abscissa_name};
    if (column.verdict != Verdict::empty && !column.by_row.empty() &&
        (panels.size() < most_panels || panels.contains(key)))
      panels[key].push_back(&column);
  }
  std::string script =
      detail::plot_style(900, 440 * static_cast<int>(panels.size())) +
      fmt::format("set key outside right top Left reverse\nset multiplot layout {},1\n",
                  panels.size());
  std::size_t number = 0;
  for (const auto& [key, shown] : panels) script += panel(shown, min_digits, number++);
  return detail::drawn(script + "unset multiplot\n");
}

}  // namespace ttspin
