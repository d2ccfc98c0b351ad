// The report as one page. All of its text is the program's own or a number.
#include <fmt/format.h>

#include <algorithm>

#include "formats/gnuplot.hpp"
#include "sweeps/sweep_report.hpp"

namespace ttspin {

using detail::TitledTable;

namespace {

constexpr std::string_view style = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: white; max-width: 64em;
       margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; font-size: 14px; }
th, td { padding: 2px 12px 2px 0; text-align: left; border-bottom: 1px solid #ddd; white-space: nowrap; }
.wide { overflow-x: auto; }
.map td, .map th { padding: 0 3px; border: 1px solid white; font-size: 11px; text-align: center; }
.map td { min-width: 2.2em; }
svg { max-width: 100%; height: auto; }
summary { cursor: pointer; margin: 0.3em 0; }
.verdict { padding: 0.5em 1em; border-left: 5px solid #009e73; background: #f0f9f5; }
.broken { border-color: #d55e00; background: #fdf1ea; }
)";

std::string html(const TitledTable& table) {
  std::string text = "<div class=wide><table>\n";
  for (const auto& row : table.rows) {
    const char* tag = &row == table.rows.data() ? "<th>" : "<td>";
    text += fmt::format("<tr>{}{}\n", tag, fmt::join(row, tag));
  }
  return text + "</table></div>\n";
}

/// Each cell has the least digits of one coefficient in one stretch of the sweep.
std::string digit_map(const SweepRun& run) {
  constexpr std::size_t most_columns = 24;
  const std::vector<AuditSample>& points = run.results[0].front().samples;
  const std::size_t width = (points.size() + most_columns - 2) / most_columns + 1;
  std::string text = "<div class=wide><table class=map>\n<tr><th>from";
  for (std::size_t first = 0; first < points.size(); first += width) {
    const AuditPoint& point = points[first].point;
    text += point.is_xi ? fmt::format("<th>√ξ<br>{:.0e}", point.sqrt_xi())
                        : fmt::format("<th>v<br>{:.0e}", point.v());
  }
  constexpr std::array<double, 4> digits_of_type = {15.7, 19, 33.7, 50.3};
  for (const AuditResult& result : run.results[0]) {
    text += "\n<tr><th>" + result.name;
    for (std::size_t first = 0; first < points.size(); first += width) {
      const auto stretch =
          std::span(result.samples).subspan(first, std::min(width, points.size() - first));
      const double digits = std::ranges::min(stretch, {}, &AuditSample::digits).digits;
      // From orange through white to blue, which colour-blind readers can tell apart.
      const double share = digits / digits_of_type.at(static_cast<std::size_t>(run.precision));
      text +=
          fmt::format("<td style=\"background:hsl({},80%,{:.0f}%)\">{:.0f}", share < 0.5 ? 25 : 205,
                      97 - 60 * std::abs(share - 0.5), std::floor(digits));
    }
  }
  return text + "\n</table></div>\n";
}

std::string panel(const SweepReport& report, std::size_t group, bool at_threshold) {
  std::string script =
      at_threshold
          ? "set xlabel 'v (towards threshold: left)'\nset ylabel 'correct digits'\nset xrange "
            "[*:*]\nunset key\nplot"
          : "set xlabel '√ξ (towards high energy: right)'\nunset ylabel\nset xrange [*:*] reverse\n"
            "set key at screen 0.78, 0.88 left top Left reverse\nplot";
  for (std::size_t i = 0; i < report.runs.size(); ++i) {
    const SweepRun& run = report.runs[i];
    if (!run.has(group)) continue;
    script += fmt::format("{} $run{} using {}:3 with lines linetype {} {} title '{}, {}'",
                          script.ends_with("plot") ? "" : ",", i, at_threshold ? 1 : 2,
                          static_cast<int>(run.precision) + 1,
                          run.method == Method::closed ? "dashtype 2 linewidth 1.5" : "",
                          run.type_name(), run.method_name());
  }
  return script + '\n';
}

}  // namespace

std::optional<std::string> digits_plot(const SweepReport& report, std::size_t group) {
  std::string script = detail::plot_style(1000, 440);
  for (std::size_t i = 0; i < report.runs.size(); ++i) {
    if (!report.runs[i].has(group)) continue;
    script += fmt::format("$run{} << END\n", i);
    for (const AuditSample& sample : report.runs[i].envelope(group).samples) {
      script += fmt::format("{:.6e} {:.6e} {:.2f}\n", sample.point.v(), sample.point.sqrt_xi(),
                            sample.digits);
    }
    script += "END\n";
  }
  script += fmt::format(
      "set logscale x\nset format x '10^{{%L}}'\nset yrange [0:*]\nset multiplot title 'The {}: "
      "the worst at each point' layout 1,2 margins 0.07,0.76,0.16,0.88 spacing 0.05\n",
      sweep_groups.at(group).name);
  return detail::draw(script + panel(report, group, true) + panel(report, group, false) +
                      "unset multiplot\n");
}

std::string report_html(const SweepReport& report) {
  const std::vector<std::string> broken = broken_promises(report.runs);
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n<meta name=viewport "
      "content=\"width=device-width\">\n"
      "<title>ttspin stability audit</title>\n<style>{}</style>\n<h1>Stability audit, ttspin "
      "{}</h1>\n<p>{}\n",
      style, version(), detail::description(report));
  page +=
      broken.empty()
          ? "<p class=verdict>The stable method keeps its promise at every point.\n"
          : fmt::format("<p class=\"verdict broken\">The stable method breaks its promise:<br>{}\n",
                        fmt::join(broken, "<br>"));
  const TitledTable trust = detail::trust_table(report);
  page += fmt::format(
      "<h2>What to trust, and where</h2>\n<p>{}\n{}<h2>Correct digits</h2>\n<p>The observables are "
      "those of {}.\n",
      trust.title, html(trust), detail::audited_observables);
  for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
    const auto plot = digits_plot(report, group);
    if (!plot) {
      page += fmt::format("<p>There are no plots: {}.\n", detail::gnuplot_missing);
      break;
    }
    page += "<div>" + plot->substr(plot->find("<svg")) + "</div>\n";
  }
  page +=
      "<h2>Each coefficient of the closed forms</h2>\n<p>The least number of correct digits, from "
      "threshold (left) to high energy (right).\n";
  for (const SweepRun& run : report.runs) {
    if (run.method != Method::closed) continue;
    page += fmt::format("<details{}><summary>{}</summary>\n{}</details>\n",
                        &run == report.runs.data() ? " open" : "", run.type_name(), digit_map(run));
  }
  const TitledTable errors = detail::error_table(report);
  page += fmt::format(
      "<h2>Errors</h2>\n<p>An error is |computed − exact| / (ε max(|f|, |df / d ln u| / 2)) with u "
      "= v²/ξ; for normalised observables it is absolute, and for matrix elements relative to "
      "their 00 entry. That leaves the conditioning of the problem out. The condition number |d ln "
      "f / d ln u| is listed apart: it is large only next to a sign change.\n<p>{}\n{}<h2>Each "
      "quantity</h2>\n",
      errors.title, html(errors));
  for (const SweepRun& run : report.runs) {
    const TitledTable table = detail::quantity_table(run);
    page += fmt::format("<details><summary>{}</summary>\n{}</details>\n", table.title, html(table));
  }
  return page + "</html>\n";
}

}  // namespace ttspin
