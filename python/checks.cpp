#include "bindings.hpp"
#include "ttspin/check/check.hpp"
#include "ttspin/check/points.hpp"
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

Array as_array(const detail::AuditedPoints& points) {
  std::vector<FourVector<double>> all;
  for (const auto& momenta : points) std::ranges::copy(momenta, std::back_inserter(all));
  static_assert(sizeof(FourVector<double>) == 4 * sizeof(double));
  return Array({points.size(), points[0].size(), std::size_t{4}}, &all[0].e);
}

Array sample_points(Options options) {
  const PointSample sample = take_point_sample(options);
  for (const auto& [name, value] : options) {
    if (name != "mass" && name != "fermion" && name != "param_card" && name != "preset")
      throw std::domain_error(detail::quoted(name) + " is not an option of points()");
  }
  detail::AuditedPoints points;
  {
    const Unlocked unlocked;
    for (std::size_t i = 0; i < sample.count; ++i) {
      detail::poll_interrupt();
      points.push_back(sample[i]);
    }
  }
  return as_array(points);
}

void bind_points(py::module_& module) {
  py::class_<PointComparison>(module, "PointComparison")
      .def_readonly("name", &PointComparison::name)
      .def_readonly("digits", &PointComparison::digits)
      .def_readonly("visible_digits", &PointComparison::visible_digits)
      .def_readonly("agrees", &PointComparison::agrees)
      .def_readonly("cause", &PointComparison::cause)
      .def("text", &PointComparison::text);
  py::class_<PointFile>(module, "PointFile")
      .def_readonly("options", &PointFile::options)
      .def_readonly("notes", &PointFile::notes)
      .def_readonly("comparisons", &PointFile::comparisons);
  module.def("read_point", [](const std::string& path, const Options& options) {
    return read_point(path, options);
  });
  module.def("read_point_text", [](const std::string& text, const Options& options) {
    return read_point_text(text, options);
  });
  module.def("sample_points", &sample_points);
  module.def("audit_momenta", [](const py::function& function, const std::string& name,
                                 const Options& options) {
    const auto as_text = [&](const detail::AuditedPoints& points) -> detail::AuditedValues {
      const py::gil_scoped_acquire locked;
      auto [texts, time] =
          function(as_array(points)).cast<std::pair<std::vector<std::string>, double>>();
      return {std::move(texts), time};
    };
    const Unlocked unlocked;
    return detail::audit_as_text(as_text, name, options, precision_bits<double>);
  });
}

}  // namespace

void bind_checks(py::module_& module) {
  py::class_<Explanation>(module, "Explanation")
      .def_property_readonly("text", [](const Explanation& found) { return as_str(found.text); })
      .def_readonly("options", &Explanation::options);
  bind_points(module);
  py::class_<CheckReport>(module, "CheckReport")
      .def("text", [](const CheckReport& report) { return as_str(report.text()); })
      .def("json", &CheckReport::json)
      .def("plot", &CheckReport::plot)
      .def_readonly("explanations", &CheckReport::explanations)
      .def("rows", [](const CheckReport& report, std::size_t index) {
        const ColumnReport& column = report.columns.at(index);
        return py::make_tuple(Array(std::ssize(column.abscissa), column.abscissa.data()),
                              Array(std::ssize(column.by_row), column.by_row.data()));
      });
  module.def(
      "check_table",
      [](const std::string& path, const Options& options) { return check_table(path, options); },
      py::call_guard<Unlocked>());
  bind_events(module);
  module.def("check_columns", &check_named_columns, py::call_guard<Unlocked>());
  module.def("sweep", &sweep_as_json, py::call_guard<Unlocked>());
}

}  // namespace ttspin::python
