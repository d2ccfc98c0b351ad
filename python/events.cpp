#include "ttspin/check/events.hpp"

#include "bindings.hpp"

namespace ttspin::python {

void bind_events(py::module_& module) {
  py::class_<EventReport>(module, "EventReport")
      .def("text", [](const EventReport& report) { return as_str(report.text()); })
      .def("json", &EventReport::json)
      .def("plot", &EventReport::plot)
      .def_readonly("explanations", &EventReport::explanations);
  module.def(
      "check_events",
      [](const std::string& path, const Options& options) { return check_events(path, options); },
      py::call_guard<Unlocked>());
}

}  // namespace ttspin::python
