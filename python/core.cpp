// ttspin._core: queries and audits. ttspin/__init__.py turns Python's values into these calls.
#include <algorithm>

#include "bindings.hpp"
#include "ttspin/ttspin.hpp"

namespace ttspin::python {
namespace {

struct InputArray {
  Input input;
  std::span<const double> values;
};

/// Fills results[name][row], for inputs that vary from row to row.
class ArrayEvaluator {
 public:
  ArrayEvaluator(const Query& query, std::vector<InputArray> arrays)
      : query_(query), arrays_(std::move(arrays)), inputs_(rounded_inputs<double>(query.inputs)) {
    evaluate(query_, inputs_, result_);
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return result_.names; }
  [[nodiscard]] std::size_t rows() const {
    return arrays_.empty() ? 1 : arrays_.front().values.size();
  }

  /// Returns whether any row needs resummation.
  bool fill(double* results) {
    for (const auto& [input, values] : arrays_) {
      for (const double x : values) detail::require_finite(name_of(input), x);
      for (const double end : {std::ranges::min(values), std::ranges::max(values)})
        parse_input(input, to_text(end));
    }
    const auto angles = std::ranges::find(arrays_, Input::cos_theta, &InputArray::input);
    const bool can_batch = angles != arrays_.end() &&
                           query_.quantities == Quantities::observables &&
                           query_.basis == Basis::tnl && !query_.all;
    bool needs_resummation = false;
    for (std::size_t row = 0; row < rows();) {
      detail::poll_interrupt();
      for (const auto& [input, values] : arrays_) inputs_[input] = values[row];
      if (can_batch &&
          !detail::have_equal_helicity(inputs_.at(Input::pol_e), inputs_.at(Input::pol_p))) {
        const Production<double> production = detail::production_from(query_, inputs_);
        batch_.resize(rows_at_this_energy(row));
        observables_at_angles(production, angles->values.subspan(row, batch_.size()), batch_);
        needs_resummation |= production.needs_resummation();
        for (Observables<double>& point : batch_) {
          point.spins[0] = point.cross_section;
          store(results, row++, point.spins);
        }
      } else {
        evaluate(query_, inputs_, result_);
        needs_resummation |= result_.needs_resummation;
        store(results, row++, result_.values);
      }
    }
    return needs_resummation;
  }

 private:
  /// At most a block that stays in the cache.
  [[nodiscard]] std::size_t rows_at_this_energy(std::size_t first) const {
    constexpr std::size_t block = 1024;
    std::size_t end = std::min(rows(), first + block);
    for (const auto& [input, values] : arrays_) {
      if (input == Input::cos_theta) continue;
      std::size_t same = first;
      while (same < end && values[same] == values[first]) ++same;
      end = same;
    }
    return end - first;
  }

  void store(double* results, std::size_t row, std::span<const double> values) const {
    for (std::size_t i = 0; i < values.size(); ++i) results[i * rows() + row] = values[i];
  }

  const Query& query_;
  std::vector<InputArray> arrays_;
  InputValues<double> inputs_;
  Evaluation<double> result_;
  std::vector<Observables<double>> batch_;
};

py::tuple evaluate_arrays(const Query& query, const std::map<std::string, Array>& arrays) {
  std::vector<InputArray> inputs;
  for (const auto& [name, array] : arrays) {
    const auto input = input_named(name);
    if (!input || array.size() == 0 || array.size() != arrays.begin()->second.size()) {
      throw std::domain_error(name + " cannot be this array");
    }
    inputs.push_back({*input, {array.data(), static_cast<std::size_t>(array.size())}});
  }
  ArrayEvaluator evaluator(query, inputs);
  Array results({evaluator.names().size(), evaluator.rows()});
  double* target = results.mutable_data();
  std::vector<std::string> notes = detail::standing_notes(query);
  {
    const Unlocked unlocked;
    if (evaluator.fill(target)) notes.emplace_back(detail::resummation_note);
  }
  return py::make_tuple(evaluator.names(), results, notes);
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
      .def_readonly("condition", &AuditSample::condition)
      .def(py::pickle(
          [](const AuditSample& s) {
            return std::tuple(s.point.is_xi, s.point.input, s.error, s.digits, s.condition);
          },
          [](std::tuple<bool, double, double, double, double> state) {
            const auto [is_xi, input, error, digits, condition] = state;
            return AuditSample{{is_xi, input}, error, digits, condition};
          }));
  py::class_<AuditResult>(module, "AuditResult")
      .def_readonly("name", &AuditResult::name)
      .def_readonly("samples", &AuditResult::samples)
      .def_property_readonly("worst", &AuditResult::worst)
      .def_property_readonly("rms_error", &AuditResult::rms_error)
      .def_property_readonly("loss_at_threshold", &AuditResult::loss_at_threshold)
      .def_property_readonly("loss_at_high_energy", &AuditResult::loss_at_high_energy)
      .def(py::pickle(
          [](const AuditResult& result) { return std::pair(result.name, result.samples); },
          [](std::pair<std::string, std::vector<AuditSample>> state) {
            return AuditResult{std::move(state.first), std::move(state.second)};
          }))
      .def("range_with",
           [](const AuditResult& result, double digits) {
             const auto range = result.range_with(digits);
             return range ? std::optional(std::pair(range->first.input, range->second.input))
                          : std::nullopt;
           })
      .def("__repr__", [](const AuditResult& result) {
        return py::str("<audit of {}: {} points, the worst with {:.1f} digits at {}>")
            .format(result.name, result.samples.size(), result.worst().digits,
                    result.worst().point.input);
      });
  module.def("audit", &audit_callable);
}

}  // namespace
}  // namespace ttspin::python

PYBIND11_MODULE(_core, module) {
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
  pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const std::domain_error& error) {
      PyErr_SetObject(PyExc_ValueError, ttspin::python::as_str(error.what()).ptr());
    }
  });
  module.attr("version") = std::string(ttspin::version());
  module.attr("resummation_note") = std::string(ttspin::detail::resummation_note);
  module.attr("low_cut_note") = std::string(ttspin::detail::low_cut_note);
  module.attr("not_finite_remark") = std::string(ttspin::detail::not_finite_remark);
  module.def("dilog", pybind11::vectorize([](double x) { return ttspin::dilog(x); }),
             "Re Li2(x) on the whole real line.");
  ttspin::python::bind_queries(module);
  ttspin::python::bind_audits(module);
  ttspin::python::bind_checks(module);
}
