// ttspin._core: queries and audits. ttspin/__init__.py turns Python's values into these calls.
#include <algorithm>

#include "bindings.hpp"
#include "query/options.hpp"
#include "ttspin/check/check.hpp"
#include "ttspin/query/rows.hpp"
#include "ttspin/ttspin.hpp"

namespace ttspin::python {
namespace {

using StridedArray = py::array_t<double, py::array::forcecast>;

/// Refuses what the options would refuse. The first element has been one already.
void validate(const detail::VaryingInput& column, std::size_t rows) {
  // Momenta have no range, and are checked together.
  if (is_momentum(column.input)) return;
  double least = column[0];
  double most = column[0];
  const auto is_new_extreme = [&](double x) {
    if (least <= x && x <= most) [[likely]]
      return false;
    // A NaN stays in `most`.
    if (x < least)
      least = x;
    else if (!std::isnan(most))
      most = x;
    return true;
  };
  const auto require_in_range = [&](double x) {
    detail::require_finite(name_of(column.input), x);
    parse_input(column.input, to_text(x));
  };
  for (std::size_t row = 0; row < rows; ++row) is_new_extreme(column[row]);
  try {
    for (const double x : {least, most}) require_in_range(x);
  } catch (const std::domain_error&) {
    least = most = column[0];
    detail::run_points(rows, [&](std::size_t row) {
      if (is_new_extreme(column[row])) require_in_range(column[row]);
    });
    throw;
  }
}

/// Returns the names, the values with a row for each element, the notes, and for each name whether
/// all its values are finite.
py::tuple evaluate_arrays(const Query& query, const std::map<std::string, StridedArray>& arrays) {
  std::vector<detail::VaryingInput> columns;
  const py::ssize_t count = arrays.empty() ? 1 : arrays.begin()->second.size();
  for (const auto& [name, array] : arrays) {
    const auto input = input_named(name);
    if (!input || count == 0 || array.ndim() != 1 || array.size() != count ||
        array.strides(0) % array.itemsize() != 0)
      throw std::domain_error(name + " cannot be this array");
    columns.push_back({*input, array.data(), array.strides(0) / array.itemsize()});
  }
  InputValues<double> inputs = rounded_inputs<double>(query.inputs);
  Evaluation<double> single;
  evaluate(query, inputs, single);
  Array results({count, std::ssize(single.names)});
  detail::BatchRows rows{columns, static_cast<std::size_t>(count), results.mutable_data(),
                         single.names.size()};
  std::vector<bool> is_finite(rows.width, true);
  bool has_strong_contact = false;
  const auto evaluate_row = [&](std::size_t row) {
    rows.set_inputs(row, inputs);
    evaluate(query, inputs, single);
    rows.needs_resummation |= single.needs_resummation;
    has_strong_contact |= single.has_strong_contact;
    std::ranges::copy(single.values, rows.results + row * rows.width);
    for (std::size_t i = 0; i < rows.width; ++i) {
      if (!std::isfinite(single.values[i])) is_finite[i] = false;
    }
  };
  {
    const Unlocked unlocked;
    for (const detail::VaryingInput& column : columns) validate(column, rows.count);
    for (std::size_t row = 0;
         (row = detail::evaluate_in_batches(query, inputs, rows, row)) < rows.count; ++row)
      detail::run_point(row, evaluate_row);
  }
  std::vector<std::string> notes = detail::standing_notes(query);
  if (rows.needs_resummation) notes.emplace_back(detail::resummation_note);
  if (has_strong_contact) notes.emplace_back(detail::strong_contact_note);
  return py::make_tuple(single.names, results, notes, is_finite);
}

AuditResult audit_callable(const std::function<double(double)>& function, const std::string& name,
                           bool takes_xi, double min_v, double min_sqrt_xi, int points_per_decade,
                           std::uint64_t seed) {
  return audit<double>(
      [&](const Kinematics<double>& k) { return function(takes_xi ? k.xi() : k.v()); }, name,
      {min_v, min_sqrt_xi, points_per_decade, seed,
       takes_xi ? AuditVariable::xi : AuditVariable::velocity});
}

void bind_queries(py::module_& module) {
  py::enum_<Quantities>(module, "Quantities")
      .value("coefficients", Quantities::coefficients)
      .value("observables", Quantities::observables)
      .value("point", Quantities::point);
  py::class_<Query>(module, "Query")
      .def(py::init<Quantities, const Options&>())
      .def("record", &Query::record)
      .def_readwrite("tolerates_undefined", &Query::tolerates_undefined);
  py::class_<Answer>(module, "Answer")
      .def_readonly("names", &Answer::names)
      .def_readonly("values", &Answer::values)
      .def_readonly("errors", &Answer::errors)
      .def_readonly("remarks", &Answer::remarks)
      .def_readonly("notes", &Answer::notes);
  module.def("changes_couplings", [](const Query& query, const std::string& name) {
    const auto input = input_named(name);
    return input && detail::feeds_couplings(*input) && detail::derives_couplings(query.inputs);
  });
  module.def("answer", &answer, py::call_guard<Unlocked>());
  module.def("evaluate_arrays", &evaluate_arrays);
  module.def("with_param_card", [](const std::string& path, Quantities kind, Options options) {
    std::vector<std::string> notes = apply_param_card(path, kind, options);
    return std::pair(options, notes);
  });
}

void bind_audits(py::module_& module) {
  py::class_<AuditSample>(module, "AuditSample")
      .def_property_readonly("input", [](const AuditSample& sample) { return sample.point.input; })
      .def_readonly("error", &AuditSample::error)
      .def_readonly("digits", &AuditSample::digits)
      .def_readonly("value", &AuditSample::value)
      .def_readonly("condition", &AuditSample::condition)
      .def(py::pickle(
          [](const AuditSample& s) {
            return py::make_tuple(s.point.is_xi, s.point.input, s.error, s.digits, s.condition,
                                  s.value);
          },
          [](const py::tuple& state) {
            // An older pickle has no value.
            const auto number = [&](std::size_t i) {
              return i < state.size() ? state[i].cast<double>() : NAN;
            };
            return AuditSample{
                {state[0].cast<bool>(), number(1)}, number(2), number(3), number(4), number(5)};
          }));
  py::class_<AuditResult>(module, "AuditResult")
      .def_readonly("name", &AuditResult::name)
      .def_readonly("samples", &AuditResult::samples)
      .def_property_readonly("nanoseconds",
                             [](const AuditResult& result) { return result.times.theirs; })
      .def_property_readonly("ttspin_nanoseconds",
                             [](const AuditResult& result) { return result.times.ours; })
      .def_property_readonly("explanations",
                             [](const AuditResult& result) { return explanations_of(result); })
      .def_property_readonly("worst", &AuditResult::worst)
      .def_property_readonly("rms_error", &AuditResult::rms_error)
      .def_property_readonly("loss_at_threshold", &AuditResult::loss_at_threshold)
      .def_property_readonly("loss_at_high_energy", &AuditResult::loss_at_high_energy)
      .def(py::pickle(
          [](const AuditResult& result) {
            return py::make_tuple(result.name, result.samples, result.times.theirs,
                                  result.times.ours);
          },
          [](const py::tuple& state) {
            AuditResult result{state[0].cast<std::string>(),
                               state[1].cast<std::vector<AuditSample>>()};
            // An older pickle has no times.
            if (state.size() > 2) result.times = {state[2].cast<double>(), state[3].cast<double>()};
            return result;
          }))
      .def("range_with",
           [](const AuditResult& result, double digits) {
             const auto range = result.range_with(digits);
             return range ? std::optional(std::pair(range->first.input, range->second.input))
                          : std::nullopt;
           })
      .def("__repr__", [](const AuditResult& result) {
        return py::str("<audit of {}: {} points, the worst with {:.1f} digits at {}; {}>")
            .format(result.name, result.samples.size(), result.worst().digits,
                    result.worst().point.input, result.times.text());
      });
  module.def("audit", &audit_callable);
}

}  // namespace
}  // namespace ttspin::python

PYBIND11_MODULE(_core, module) {
  // Its arguments are the index and the cause. The module keeps it alive.
  static const pybind11::handle bad_point =
      pybind11::exception<ttspin::BadPoint>(module, "BadPoint", PyExc_ValueError);
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
  pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const ttspin::BadPoint& bad) {
      PyErr_SetObject(bad_point.ptr(),
                      pybind11::make_tuple(bad.index(), ttspin::python::as_str(bad.cause())).ptr());
    } catch (const std::domain_error& error) {
      PyErr_SetObject(PyExc_ValueError, ttspin::python::as_str(error.what()).ptr());
    }
  });
  module.attr("version") = std::string(ttspin::version());
  module.attr("resummation_note") = std::string(ttspin::detail::resummation_note);
  module.attr("low_cut_note") = std::string(ttspin::detail::low_cut_note);
  module.attr("strong_contact_note") = std::string(ttspin::detail::strong_contact_note);
  module.attr("not_finite_remark") = std::string(ttspin::detail::not_finite_remark);
  std::set<std::string> choices;
  for (const ttspin::detail::OptionRow& row : ttspin::detail::option_rows()) {
    if (!ttspin::input_named(row.name)) choices.emplace(row.name);
  }
  module.attr("choices") = choices;
  module.def("dilog", pybind11::vectorize([](double x) { return ttspin::dilog(x); }),
             "Re Li2(x) on the whole real line.");
  ttspin::python::bind_queries(module);
  ttspin::python::bind_audits(module);
  ttspin::python::bind_checks(module);
}
