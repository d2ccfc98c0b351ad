#include "check/readers/names.hpp"
#include "formats/text_file.hpp"
#include "query/with_precision.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {
namespace {

double mass_in(const Options& options) {
  if (const auto given = options.find("mass"); given != options.end())
    return from_decimal<double>(parse_input(Input::mass, given->second));
  // The coefficients at an energy need nothing else.
  Options of_mass = {{"sqrt_s", "1e1000"}};
  for (const char* name : {"fermion", "preset"}) {
    if (options.contains(name)) of_mass[name] = options.at(name);
  }
  if (options.contains("param_card"))
    apply_param_card(options.at("param_card"), Quantities::coefficients, of_mass);
  return from_decimal<double>(Query(Quantities::coefficients, of_mass).inputs.at(Input::mass));
}

/// Of a single call of the MatrixElement that gives this result.
double element_call_time(const ResultEntry& result, const CheckReport& report,
                         const detail::AuditedPoints& points, long bits) {
  Options options = momentum_options(points[0]);
  options.insert(report.inputs.begin(), report.inputs.end());
  options.erase("first_beam");
  const Query query(Quantities::point, options);
  return detail::with_precision(detail::precision_with(bits), [&]<Real T>(std::type_identity<T>) {
    const InputValues<T> inputs = rounded_inputs<T>(query.inputs);
    const MatrixElement<T> element(setup_from(query, inputs), inputs[Input::mu]);
    std::vector<std::vector<FourVector<T>>> typed(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const auto& [e, x, y, z] : points[i]) typed[i].push_back({T(e), T(x), T(y), T(z)});
    }
    const detail::Part part = points[0].size() == most_particles ? detail::Part::real
                              : result.is_virtual()              ? detail::Part::loop
                                                                 : detail::Part::born;
    return detail::time_for_each(points.size(), [&](std::size_t i) {
      if (result.is_density) return (void)element.detail_density(typed[i]);
      (void)element.detail_evaluate(part, typed[i]);
    });
  });
}

}  // namespace

PointSample take_point_sample(Options& options) {
  const auto take = [&](const char* name, const char* otherwise) {
    auto node = options.extract(name);
    return node ? node.mapped() : otherwise;
  };
  constexpr int largest = std::numeric_limits<int>::max();
  PointSample sample;
  sample.region = static_cast<Region>(detail::parse_choice(
      "region", take("region", "random"), {region_names.begin(), region_names.end()}));
  sample.count = detail::parse_integer("count", take("count", "1000"), 1, largest);
  sample.seed = detail::parse_integer("seed", take("seed", "1"), 0, largest);
  sample.particles = detail::parse_integer("particles", take("particles", "5"), 4, 5);
  sample.is_exact_in_float =
      detail::parse_choice("exact_in", take("exact_in", "double"), {"float", "double"}) == 0;
  const bool is_at_threshold = sample.region == Region::threshold;
  if ((is_at_threshold || sample.region == Region::high_energy) && options.contains("sqrt_s"))
    throw detail::refusal("sqrt_s contradicts region = {}, where the energy follows from {}",
                          is_at_threshold ? "threshold" : "high-energy",
                          is_at_threshold ? "v" : "xi");
  sample.sqrt_s = from_decimal<double>(parse_input(Input::sqrt_s, take("sqrt_s", "500")));
  sample.mass = mass_in(options);
  return sample;
}

CheckReport detail::audit_as_text(
    const std::function<AuditedValues(const AuditedPoints&)>& function, const std::string& name,
    Options options, long bits) {
  // The check refuses a name that is unknown, or renames it.
  const ResultEntry* named = detail::meaning_of(name).result;
  const ResultEntry& result = named != nullptr ? *named : *result_named("real_00");
  const bool is_two_body = result.part == ResultEntry::Part::born || result.is_virtual();
  options.emplace("particles", is_two_body ? "4" : "5");
  if (bits < precision_bits<double> &&
      options.emplace("exact_in", "float").first->second != "float")
    throw refusal("exact_in = {}: a function of floats needs float",
                  detail::quoted(options.at("exact_in")));
  const PointSample sample = take_point_sample(options);
  const bool is_positron_first =
      options.contains("first_beam") && options.at("first_beam") == "positron";
  std::vector<NamedColumn> columns;
  for (int i = 0; i < 4 * sample.particles; ++i)
    columns.emplace_back(std::string(name_of(momentum_input(0, i))), std::vector<std::string>());
  AuditedPoints points;
  AuditedPoints theirs;
  for (std::size_t index = 0; index < sample.count; ++index) {
    poll_interrupt();
    std::vector<FourVector<double>>& momenta =
        theirs.emplace_back(points.emplace_back(sample[index]));
    if (is_positron_first) std::swap(momenta[0], momenta[1]);
    const Options texts = momentum_options(momenta);
    for (NamedColumn& column : columns) column.cells.push_back(texts.at(column.name));
  }
  auto [texts, nanoseconds] = function(theirs);
  columns.emplace_back(name, std::move(texts));
  CheckReport report = check_columns(std::move(columns), options);
  report.times = {nanoseconds, element_call_time(result, report, points, bits)};
  return report;
}

}  // namespace ttspin
