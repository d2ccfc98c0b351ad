#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/numeric/interrupt.hpp"

namespace ttspin {

Options momentum_options(std::span<const FourVector<double>> momenta) {
  Options options;
  for (std::size_t i = 0; i < momenta.size(); ++i) {
    const auto& [e, x, y, z] = momenta[i];
    std::size_t component = 0;
    for (const double value : {e, x, y, z})
      options[std::string(name_of(momentum_input(i, component++)))] =
          detail::exact_decimal(value).short_text();
  }
  return options;
}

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
  if (sample.region == Region::threshold && options.contains("sqrt_s"))
    throw std::domain_error(
        "sqrt_s contradicts region = threshold, where the energy follows from v");
  sample.sqrt_s = from_decimal<double>(parse_input(Input::sqrt_s, take("sqrt_s", "500")));

  Options of_mass = {{"v", "0"}};
  for (const char* name : {"fermion", "mass"}) {
    if (options.contains(name)) of_mass[name] = options.at(name);
  }
  if (options.contains("param_card") && !options.contains("mass")) {
    Options with_energy = of_mass;
    with_energy.emplace("sqrt_s", "1");
    apply_param_card(options.at("param_card"), Quantities::coefficients, with_energy);
    of_mass["mass"] = with_energy.at("mass");
  }
  sample.mass =
      from_decimal<double>(Query(Quantities::observables, of_mass).inputs.at(Input::mass));
  return sample;
}

CheckReport detail::audit_as_text(
    const std::function<std::string(std::span<const FourVector<double>>)>& function,
    const std::string& name, Options options) {
  const bool is_two_body =
      name.starts_with("born") || name.starts_with("finite") || name.starts_with("pole");
  options.emplace("particles", is_two_body ? "4" : "5");
  const PointSample sample = take_point_sample(options);
  const bool is_positron_first =
      options.contains("first_beam") && options.at("first_beam") == "positron";
  std::vector<NamedColumn> columns;
  for (int i = 0; i < 4 * sample.particles; ++i)
    columns.emplace_back(std::string(name_of(momentum_input(0, i))), std::vector<std::string>());
  columns.emplace_back(name, std::vector<std::string>());
  for (std::size_t index = 0; index < sample.count; ++index) {
    poll_interrupt();
    std::vector<FourVector<double>> momenta = sample[index];
    if (is_positron_first) std::swap(momenta[0], momenta[1]);
    const Options texts = momentum_options(momenta);
    for (NamedColumn& column : columns)
      column.cells.push_back(&column == &columns.back() ? function(momenta)
                                                        : texts.at(column.name));
  }
  return check_columns(std::move(columns), options);
}

}  // namespace ttspin
