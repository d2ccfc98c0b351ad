#include "bindings.hpp"
#include "ttspin/check/check.hpp"
#include "ttspin/check/sweep.hpp"

namespace ttspin::python {
namespace {

CheckReport check_named_columns(
    const std::vector<std::pair<std::string, std::vector<std::string>>>& named,
    const Options& options) {
  std::vector<NamedColumn> columns;
  for (const auto& [name, cells] : named) columns.emplace_back(name, cells);
  return check_columns(std::move(columns), options);
}

std::string sweep_as_json(double min_v, double min_sqrt_xi, int points_per_decade,
                          std::uint64_t seed, int min_digits,
                          const std::vector<std::string>& precisions) {
  SweepReport report{{min_v, min_sqrt_xi, points_per_decade, seed},
                     min_digits,
                     pole_mass<double>(Fermion::top),
                     {}};
  std::vector<Precision> types;
  for (const std::string& name : precisions)
    types.push_back(static_cast<Precision>(
        detail::parse_choice("precision", name, {precision_names.begin(), precision_names.end()})));
  report.runs = sweep(report.options, types);
  return report_json(report);
}

}  // namespace

void bind_checks(py::module_& module) {
  py::class_<CheckReport>(module, "CheckReport")
      .def("text", [](const CheckReport& report) { return as_str(report.text()); })
      .def("json", &CheckReport::json)
      .def("plot", &CheckReport::plot)
      .def("rows", [](const CheckReport& report, std::size_t index) {
        const ColumnReport& column = report.columns.at(index);
        return py::make_tuple(Array(std::ssize(column.abscissa), column.abscissa.data()),
                              Array(std::ssize(column.by_row), column.by_row.data()));
      });
  module.def(
      "check_table",
      [](const std::string& path, const Options& options) { return check_table(path, options); },
      py::call_guard<Unlocked>());
  module.def("check_columns", &check_named_columns, py::call_guard<Unlocked>());
  module.def("sweep", &sweep_as_json, py::call_guard<Unlocked>());
}

}  // namespace ttspin::python
