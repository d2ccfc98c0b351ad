// The right values come from the physics classes, which share no code with the judge.
#include <fmt/core.h>

#include <algorithm>

#include "trials/trial.hpp"

namespace ttspin::test {
namespace {

using Kind = Sheet::Kind;

/// What a program does.
struct Program {
  Setup<double> setup{.sqrt_s = 500, .alpha_s = 0.118};
  std::optional<double> mu{};
  double cos_cut = 1;
  bool reverses_angle = false;
  bool swaps_beams = false;
  bool swaps_pair = false;
  bool has_misprints = false;
  bool cuts_off = false;
  /// Takes the name, the value and the row.
  std::function<double(const std::string&, double, std::size_t)> map{};
};

double rounded(double x, int digits) { return std::stod(fmt::format("{:.{}g}", x, digits)); }

Sheet drawn_inputs(Kind kind, Random& random) {
  Sheet sheet{kind};
  const std::size_t rows = kind == Kind::point ? 1 : kind == Kind::bins ? 8 : 3 + random.below(10);
  const std::vector<std::vector<std::vector<std::string>>> results = {
      {{"sigma_fb"}, {"sigma_fb", "O_ll"}, {"O_l0", "O_0l", "O_ll", "O_tt"}},
      {{"dsigma_dcos_fb"}, {"dsigma_dcos_fb", "O_ll"}, {"O_t0", "O_0t", "O_ll", "O_nn"}},
      {{"sigma_fb"}},
      {{"ll_11L"}, {"tt_44F", "00_11U"}},
      {{"born_00"}, {"born_00", "finite_00"}, {"real_00"}}};
  const auto& choices = results.at(std::min<std::size_t>(static_cast<std::size_t>(kind), 4));
  sheet.result_names = choices.at(random.below(choices.size()));
  const PointSample sample{.seed = random.below(1000000),
                           .particles = sheet.result_names[0] == "real_00" ? 5 : 4};
  for (std::size_t row = 0; row < rows; ++row) {
    const double place =
        (static_cast<double>(row) + random.uniform(0.1, 0.9)) / static_cast<double>(rows);
    std::vector<double>& inputs = sheet.inputs.emplace_back();
    if (kind == Kind::energies) inputs = {std::round(370 * std::pow(4, place))};
    if (kind == Kind::angles) inputs = {std::round(200 * place - 100) / 100};
    if (kind == Kind::bins)
      inputs = {static_cast<double>(row) / 4 - 1, static_cast<double>(row + 1) / 4 - 1};
    if (kind == Kind::coefficients) inputs = {std::round(10 + 85 * place) / 100};
    for (const auto& [e, x, y, z] :
         kind >= Kind::momenta ? sample[row] : std::vector<FourVector<double>>())
      inputs.insert(inputs.end(), {e, x, y, z});
  }
  const std::vector<std::vector<std::string>> names = {
      {"sqrt_s"}, {"cos_theta"}, {"cos_min", "cos_max"}, {"v"}};
  if (kind < Kind::momenta) sheet.input_names = names.at(static_cast<std::size_t>(kind));
  while (sheet.input_names.size() < sheet.inputs[0].size())
    sheet.input_names.emplace_back(name_of(momentum_input(0, sheet.input_names.size())));
  return sheet;
}

/// The value, and what its digits count against.
std::pair<double, double> at_momenta(const Program& program, const std::vector<double>& x,
                                     const std::string& name) {
  std::vector<FourVector<double>> p;
  for (std::size_t i = 0; i < x.size(); i += 4) p.push_back({x[i], x[i + 1], x[i + 2], x[i + 3]});
  if (program.swaps_beams) std::swap(p[0], p[1]);
  if (program.swaps_pair) std::swap(p[2], p[3]);
  const MatrixElement<double> element(program.setup, program.mu);
  if (name != "finite_00") {
    const double value = (name == "real_00" ? element.real(p) : element.born(p)).value();
    return {value, value};
  }
  const VirtualAmplitude<double> loop = element.virtual_part(p);
  return {loop.finite.value(),
          std::max(std::abs(loop.finite.value()), loop.born.value() * loop.loop_unit)};
}

std::pair<double, double> computed(const Program& program, Kind kind, const std::vector<double>& x,
                                   const std::string& name) {
  if (kind >= Kind::momenta) return at_momenta(program, x, name);
  if (kind == Kind::coefficients) {
    const auto k = Kinematics<long double>::from_velocity(x[0]);
    const auto value = static_cast<double>(
        (program.has_misprints ? printed_coefficients(k) : nlo_coefficients(k))[name]);
    return {value, std::abs(value)};
  }
  Setup<double> setup = program.setup;
  if (kind == Kind::energies) setup.sqrt_s = x[0];
  const double sign = program.reverses_angle ? -1 : 1;
  const Angles<double> angles =
      kind == Kind::energies ? Angles<double>::between(-program.cos_cut, program.cos_cut)
      : kind == Kind::angles ? Angles<double>::at(sign * x[0])
                             : Angles<double>::between(std::min(sign * x[0], sign * x[1]),
                                                       std::max(sign * x[0], sign * x[1]));
  const Observables<double> result = Production(setup).observables(angles);
  return name.starts_with("O_") ? std::pair(result[name], 1.0)
                                : std::pair(result.cross_section, result.cross_section);
}

Sheet filled(Sheet sheet, const Program& program) {
  for (std::size_t row = 0; row < sheet.inputs.size(); ++row) {
    sheet.results.emplace_back();
    sheet.scales.emplace_back();
    for (const std::string& name : sheet.result_names) {
      const auto [value, scale] = computed(program, sheet.kind, sheet.inputs[row], name);
      const double mapped = program.map ? program.map(name, value, row) : value;
      sheet.results[row].push_back(mapped);
      sheet.scales[row].push_back(name.starts_with("O_") ? scale
                                                         : scale * std::abs(mapped / value));
    }
  }
  return sheet;
}

struct Fault {
  /// Words of its explanation.
  std::string name;
  bool applies;
  std::function<void(Program&)> commit;
};

std::vector<Fault> listed_faults(const Sheet& sheet, bool is_noisy, Random& random) {
  const Kind kind = sheet.kind;
  const std::string first = sheet.result_names[0];
  const bool is_observable = kind <= Kind::bins;
  const bool has_couplings = kind != Kind::coefficients;
  const bool has_rate = first.find("sigma") != std::string::npos;
  // One value fits any number, so the judge tries none that is not strikingly round.
  const bool has_rows = kind != Kind::point;
  const auto between = [&](double low, double high, int digits) {
    return rounded(random.uniform(low, high), digits);
  };
  const auto on_first = [first](const std::function<double(double)>& f) {
    return [=](Program& p) {
      p.map = [=](const std::string& name, double x, std::size_t /*row*/) {
        return name == first ? f(x) : x;
      };
    };
  };
  const double factor = between(0.6, 1.6, 3);
  const double offset = between(-0.2, 0.2, 2) * (has_rate ? 100 : 1);
  return {
      {"mass", is_observable, [x = between(168, 180, 4)](Program& p) { p.setup.mass = x; }},
      {"alpha-s ", has_couplings && has_rows && sheet.result_names.back() != "born_00",
       [x = between(0.09, 0.14, 3)](Program& p) { p.setup.alpha_s = x; }},
      {"sin2w", has_couplings && has_rows,
       [x = between(0.21, 0.25, 4)](Program& p) { p.setup.sin2w = x; }},
      {"alpha-inverse", has_couplings && has_rows,
       [x = between(125, 138, 4)](Program& p) { p.setup.alpha = 1 / x; }},
      {"mz", has_couplings && has_rows, [x = between(90, 92, 4)](Program& p) { p.setup.mz = x; }},
      {"gamma-z", has_couplings && has_rows, [](Program& p) { p.setup.gamma_z = 0; }},
      {"pol-e", has_couplings && has_rows,
       [x = between(-0.95, 0.95, 2)](Program& p) { p.setup.pol_e = x; }},
      {"pol-e -0.8 --pol-p 0.3", has_couplings,
       [](Program& p) { p.setup.pol_e = -0.8, p.setup.pol_p = 0.3; }},
      {"Born term", is_observable, [](Program& p) { p.setup.order = Order::lo; }},
      {"expanded", is_observable, [](Program& p) { p.setup.expanded = true; }},
      {"mu ", has_rows && sheet.result_names.back() == "finite_00",
       [x = between(50, 900, 3)](Program& p) { p.mu = x; }},
      {"angular cut", kind == Kind::energies,
       [x = between(0.7, 0.99, 2)](Program& p) { p.cos_cut = x; }},
      {"angle reversed", kind == Kind::angles || kind == Kind::bins,
       [](Program& p) { p.reverses_angle = true; }},
      {"beams swapped", kind >= Kind::momenta, [](Program& p) { p.swaps_beams = true; }},
      {"antiquark exchanged", kind >= Kind::momenta, [](Program& p) { p.swaps_pair = true; }},
      {"misprint", kind == Kind::coefficients, [](Program& p) { p.has_misprints = true; }},
      {"cut off", !is_noisy, [](Program& p) { p.cuts_off = true; }},
      {"factor", has_rows, on_first([=](double x) { return factor * x; })},
      {"factor of 4", has_rate || kind >= Kind::momenta, on_first([](double x) { return 4 * x; })},
      {"hbar c", has_rate, on_first([](double x) { return x * 0.3894 / 0.389379372172; })},
      {"in pb", has_rate, on_first([](double x) { return x / 1000; })},
      {"offset", is_observable, on_first([=](double x) { return x + offset; })},
      {"flipped sign", true, on_first([](double x) { return -x; })},
      {"axes reversed", first.starts_with("O_"), [](Program& p) {
         p.map = [](const std::string& name, double x, std::size_t /*row*/) {
           return name.ends_with('0') ? x : -x;
         };
       }}};
}

/// Of sizes from far below to far above what the printing and the noise hide.
std::vector<Fault> unlisted_faults(const Sheet& sheet, const Printing& printing, Random& random) {
  const double hidden = std::max({printing.noise, std::pow(10.0, -printing.digits), 1e-10});
  const double size = std::min(0.5, hidden * random.log_uniform(0.1, 300));
  const auto shaped = [size](const std::function<double(std::size_t)>& shape) {
    return [=](Program& p) {
      p.map = [=](const std::string& /*name*/, double x, std::size_t row) {
        return x * (1 + size * shape(row));
      };
    };
  };
  const std::size_t rows = sheet.inputs.size();
  const std::size_t victim = random.below(rows);
  return {{"one row", true, shaped([=](std::size_t row) { return row == victim ? 1 : 0; })},
          {"drift", true, shaped([=](std::size_t row) {
             return static_cast<double>(row + 1) / static_cast<double>(rows);
           })},
          {"zigzag", true, shaped([](std::size_t row) { return row % 2 == 0 ? 1 : -1; })},
          {"two inputs", sheet.kind <= Kind::bins, [=](Program& p) {
             p.setup.mass = 174.6 * (1 - size / 10), p.setup.sin2w *= 1 + size / 3;
           }}};
}

}  // namespace

Trial drawn_trial(std::uint64_t seed) {
  Random random(seed);
  const Sheet inputs = drawn_inputs(static_cast<Kind>(random.below(6)), random);
  Printing printing{.digits = 3 + static_cast<int>(random.below(12))};
  if (inputs.kind <= Kind::bins && random.below(3) > 0)
    printing.noise = random.log_uniform(1e-5, 2e-2);

  Trial trial;
  trial.fault = static_cast<Trial::Fault>(seed % 3);
  trial.is_point = inputs.kind == Kind::point;
  trial.has_errors = printing.noise > 0;
  Program program;
  if (trial.fault != Trial::Fault::none) {
    std::vector<Fault> faults = trial.fault == Trial::Fault::listed
                                    ? listed_faults(inputs, trial.has_errors, random)
                                    : unlisted_faults(inputs, printing, random);
    std::erase_if(faults, [](const Fault& fault) { return !fault.applies; });
    const Fault& fault = faults.at(random.below(faults.size()));
    fault.commit(program);
    trial.fault_name = fault.name;
  }
  printing.is_cut_off = program.cuts_off;
  const Sheet right = filled(inputs, {});
  const Sheet theirs = filled(inputs, program);
  trial.fault_sizes.resize(inputs.result_names.size());
  for (std::size_t row = 0; row < inputs.inputs.size(); ++row) {
    for (std::size_t i = 0; i < trial.fault_sizes.size(); ++i)
      trial.fault_sizes[i] =
          std::max(trial.fault_sizes[i],
                   std::abs(theirs.results[row][i] - right.results[row][i]) / right.scales[row][i]);
  }
  trial.file = printed(theirs, printing, random);
  trial.file.options["alpha_s"] = "0.118";
  if (inputs.kind == Kind::angles || inputs.kind == Kind::bins)
    trial.file.options["sqrt_s"] = "500";
  return trial;
}

}  // namespace ttspin::test
