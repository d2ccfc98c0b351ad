// The report on a sweep as text, CSV, JSON and one page.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/gnuplot.hpp"
#include "ttspin/check/sweep.hpp"
#include "ttspin/evaluate/double_tables.hpp"

namespace ttspin {
namespace {

using Json = nlohmann::ordered_json;

struct TitledTable {
  std::string title;
  /// The first is the header.
  std::vector<std::vector<std::string>> rows;
};

std::string loss_text(std::optional<double> loss) {
  return loss ? fmt::format("{:.1f}", std::max(0.0, *loss)) : "-";
}

std::string velocity_text(const AuditPoint& point) {
  const double gap = point.kinematics<double>().one_minus_v();
  return gap < 0.01 ? fmt::format("1 - {:.1e}", gap) : fmt::format("{:.3g}", point.v());
}

double energy_of(const AuditPoint& point, double mass) { return 2 * mass / point.sqrt_xi(); }

std::string energy_text(const AuditPoint& point, double mass) {
  const double excess = point.kinematics<double>().one_minus_sqrt_xi();
  const double energy = energy_of(point, mass);
  return excess < 0.01 ? fmt::format("2m + {:.2g}", excess * energy)
                       : fmt::format("{:.4g}", energy);
}

std::vector<std::string> statistics(std::vector<std::string> row, const AuditResult& result) {
  row.insert(row.end(),
             {fmt::format("{:.3g}", result.worst().error),
              fmt::format("{:.3g}", result.rms_error()), loss_text(result.loss_at_threshold()),
              loss_text(result.loss_at_high_energy()), result.worst().point.option()});
  return row;
}

std::vector<std::string> statistics_header(std::vector<std::string> row) {
  row.insert(row.end(), {"worst", "RMS", "loss in v", "loss in sqrt(xi)", "worst input"});
  return row;
}

std::string markdown(const TitledTable& table) {
  std::vector<std::size_t> widths(table.rows.front().size());
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text = "\n" + table.title + "\n\n";
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) text += fmt::format("| {:{}} ", row[i], widths[i]);
    text += "|\n";
    if (&row != table.rows.data()) continue;
    for (const std::size_t width : widths) text += "|" + std::string(width + 2, '-');
    text += "|\n";
  }
  return text;
}

/// One record for each quantity, type and method. What is unknown or infinite is null.
Json records(const SweepReport& report) {
  const auto maybe = [](std::optional<double> x) { return x ? Json(*x) : Json(); };
  Json all;
  for (const SweepRun& run : report.runs) {
    for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
      for (const AuditResult& result : run.results[group]) {
        const auto range = result.range_with(report.min_digits);
        all.push_back(
            {{"group", sweep_groups[group].name},
             {"quantity", result.name},
             {"type", run.type_name()},
             {"method", run.method_name()},
             {"worst_error_eps", result.worst().error},
             {"rms_error_eps", result.rms_error()},
             {"least_digits", result.worst().digits},
             {"worst_input", result.worst().point.option().substr(2)},
             {"worst_condition", result.worst_condition()},
             {"loss_per_decade_v", maybe(result.loss_at_threshold())},
             {"loss_per_decade_sqrt_xi", maybe(result.loss_at_high_energy())},
             {"v_from", range ? Json(range->first.v()) : Json()},
             {"v_to", range ? Json(range->second.v()) : Json()},
             {"sqrt_s_from", range ? Json(energy_of(range->first, report.mass)) : Json()},
             {"sqrt_s_to", range ? Json(energy_of(range->second, report.mass)) : Json()}});
      }
    }
  }
  return all;
}

/// The sweep, in a sentence.
std::string description(const SweepReport& report) {
  return fmt::format(
      "{} points from v = {:g} to sqrt(xi) = {:g}, seed {}, against proven values, on {}.",
      report.runs.front().results[0].front().samples.size(), report.options.min_v,
      report.options.min_sqrt_xi, report.options.seed, simd_target());
}

/// Where each type and method delivers min_digits.
TitledTable trust_table(const SweepReport& report) {
  constexpr std::size_t coefficients = 0;
  constexpr std::size_t observables = 3;
  TitledTable table{fmt::format("Where all of a group have at least {} digits (m = {:g} GeV):",
                                report.min_digits, report.mass),
                    {{"group", "type", "method", "v", "sqrt(q^2) in GeV"}}};
  for (const std::size_t group : {coefficients, observables}) {
    for (const SweepRun& run : report.runs) {
      const AuditResult envelope = run.envelope(group);
      auto& row = table.rows.emplace_back(
          std::vector{envelope.name, std::string(run.type_name()), std::string(run.method_name())});
      const auto range = envelope.range_with(report.min_digits);
      if (!range) {
        row.insert(row.end(), {"nowhere", "nowhere"});
      } else if (envelope.worst().digits >= report.min_digits) {
        row.insert(row.end(), {"the whole sweep", "the whole sweep"});
      } else {
        row.push_back(velocity_text(range->first) + " to " + velocity_text(range->second));
        row.push_back(energy_text(range->first, report.mass) + " to " +
                      energy_text(range->second, report.mass));
      }
    }
  }
  return table;
}

/// Errors and losses, group by group.
TitledTable error_table(const SweepReport& report) {
  TitledTable table{
      "The worst quantity at each point: error in epsilon, and digits lost per decade:",
      {statistics_header({"group", "type", "method"})}};
  for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
    for (const SweepRun& run : report.runs) {
      if (!run.has(group)) continue;
      // Both methods call the same dilogarithm.
      if (sweep_groups[group].name == "dilogarithm" && run.method == Method::closed) continue;
      const AuditResult envelope = run.envelope(group);
      table.rows.push_back(statistics(
          {envelope.name, std::string(run.type_name()), std::string(run.method_name())}, envelope));
    }
  }
  return table;
}

/// Each quantity of one run.
TitledTable quantity_table(const SweepRun& run) {
  TitledTable table{fmt::format("{}, {}", run.type_name(), run.method_name()),
                    {statistics_header({"quantity", "condition"})}};
  for (const auto& group : run.results) {
    for (const AuditResult& result : group) {
      table.rows.push_back(
          statistics({result.name, fmt::format("{:.3g}", result.worst_condition())}, result));
    }
  }
  return table;
}

// The page. All of its text is the program's own or a number.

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

std::string summary_text(const SweepReport& report) {
  return description(report) + '\n' + markdown(trust_table(report)) + markdown(error_table(report));
}

std::string report_csv(const SweepReport& report) {
  const Json all = records(report);
  std::string text =
      fmt::format("# Audit by ttspin {}: {}\n# Ranges are for {} digits and a mass of {:g} GeV.\n",
                  version(), description(report), report.min_digits, report.mass);
  for (const auto& field : all.front().items()) text += field.key() + ',';
  text.back() = '\n';
  for (const Json& record : all) {
    for (const Json& field : record) {
      if (field.is_string()) text += field.get<std::string>();
      if (field.is_number()) text += to_text(field.get<double>());
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string report_json(const SweepReport& report) {
  const AuditOptions& options = report.options;
  return Json({{"ttspin", version()},
               {"min_v", options.min_v},
               {"min_sqrt_xi", options.min_sqrt_xi},
               {"points_per_decade", options.points_per_decade},
               {"seed", options.seed},
               {"min_digits", report.min_digits},
               {"mass", report.mass},
               {"broken_promises", broken_promises(report.runs)},
               {"quantities", records(report)}})
             .dump(1) +
         '\n';
}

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
      style, version(), description(report));
  page +=
      broken.empty()
          ? "<p class=verdict>The stable method keeps its promise at every point.\n"
          : fmt::format("<p class=\"verdict broken\">The stable method breaks its promise:<br>{}\n",
                        fmt::join(broken, "<br>"));
  const TitledTable trust = trust_table(report);
  page += fmt::format(
      "<h2>What to trust, and where</h2>\n<p>{}\n{}<h2>Correct digits</h2>\n<p>The observables are "
      "those of top pairs at cos theta = 0.5, pol_e = -0.8, pol_p = 0.3.\n",
      trust.title, html(trust));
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
  const TitledTable errors = error_table(report);
  page += fmt::format(
      "<h2>Errors</h2>\n<p>An error is |computed − exact| / (ε max(|f|, |df / d ln u| / 2)) with u "
      "= v²/ξ; for normalised observables it is absolute, and for matrix elements relative to "
      "their 00 entry. That leaves the conditioning of the problem out. The condition number |d ln "
      "f / d ln u| is listed apart: it is large only next to a sign change.\n<p>{}\n{}<h2>Each "
      "quantity</h2>\n",
      errors.title, html(errors));
  for (const SweepRun& run : report.runs) {
    const TitledTable table = quantity_table(run);
    page += fmt::format("<details><summary>{}</summary>\n{}</details>\n", table.title, html(table));
  }
  return page + "</html>\n";
}

}  // namespace ttspin
