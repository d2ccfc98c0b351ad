#include "sweeps/sweep_report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "ttspin/evaluate/double_tables.hpp"

namespace ttspin {

using detail::TitledTable;

namespace {

using Json = nlohmann::ordered_json;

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

}  // namespace

std::string detail::description(const SweepReport& report) {
  return fmt::format(
      "{} points from v = {:g} to sqrt(xi) = {:g}, seed {}, against proven values, on {}.",
      report.runs.front().results[0].front().samples.size(), report.options.min_v,
      report.options.min_sqrt_xi, report.options.seed, simd_target());
}

TitledTable detail::trust_table(const SweepReport& report) {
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

TitledTable detail::error_table(const SweepReport& report) {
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

TitledTable detail::quantity_table(const SweepRun& run) {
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

std::string summary_text(const SweepReport& report) {
  return detail::description(report) + '\n' + markdown(detail::trust_table(report)) +
         markdown(detail::error_table(report));
}

std::string report_csv(const SweepReport& report) {
  const Json all = records(report);
  std::string text =
      fmt::format("# Audit by ttspin {}: {}\n# Ranges are for {} digits and a mass of {:g} GeV.\n",
                  version(), detail::description(report), report.min_digits, report.mass);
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

}  // namespace ttspin
