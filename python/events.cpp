#include "ttspin/check/events.hpp"

#include "bindings.hpp"

namespace ttspin::python {
namespace {

/// Keeps the converted arrays alive while the library looks at them.
class Arrays {
 public:
  explicit Arrays(py::dict given) : given_(std::move(given)) {}

  /// Empty if there is none of this name. An `Element` is one number, or several in a row.
  template <std::semiregular Element, std::regular Number = Element>
  std::span<const Element> take(const std::string& name) {
    if (!given_.contains(name)) return {};
    const auto array =
        given_[name.c_str()].cast<py::array_t<Number, py::array::c_style | py::array::forcecast>>();
    kept_.append(array);
    return {reinterpret_cast<const Element*>(array.data()), array.nbytes() / sizeof(Element)};
  }

  EventArrays::Momenta momenta(const std::string& name) {
    return take<FourVector<double>, double>(name);
  }

  EventArrays::Top top(const std::string& name) {
    return {momenta(name), momenta(name + "_analyser"), take<int>(name + "_analyser_code"),
            momenta(name + "_partner"), take<int>(name + "_helicity")};
  }

 private:
  py::dict given_;
  py::list kept_;
};

EventReport check_arrays(const py::dict& given, const Options& options) {
  Arrays arrays(given);
  const EventArrays events{.electron = arrays.momenta("electron"),
                           .positron = arrays.momenta("positron"),
                           .top = arrays.top("top"),
                           .antitop = arrays.top("antitop"),
                           .weight = arrays.take<double>("weight"),
                           .gluon = arrays.momenta("gluon"),
                           .electron_helicity = arrays.take<int>("electron_helicity"),
                           .group = arrays.take<std::int64_t>("group")};
  const Unlocked unlocked;
  return check_event_arrays(events, options);
}

}  // namespace

void bind_events(py::module_& module) {
  py::class_<EventReport>(module, "EventReport")
      .def("text", [](const EventReport& report) { return as_str(report.text()); })
      .def("json", &EventReport::json)
      .def("plot", &EventReport::plot)
      .def_readonly("explanations", &EventReport::explanations);
  module.def(
      "check_event_files",
      [](const std::vector<std::string>& paths, const Options& options) {
        return check_event_files({paths.begin(), paths.end()}, options);
      },
      py::call_guard<Unlocked>());
  module.def("check_event_arrays", check_arrays);
}

}  // namespace ttspin::python
