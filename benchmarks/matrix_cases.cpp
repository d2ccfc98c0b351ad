#include <algorithm>
#include <memory>

#include "cases.hpp"
#include "cli/command.hpp"
#include "ttspin/ttspin.h"

namespace ttspin::bench {
namespace {

using Exact = std::function<std::vector<Ball>(const Kinematics<Ball>&, std::size_t)>;

/// The kinematics are derived inside the timed loop, as a user would. The function also gets
/// the number of the point.
template <Real T, std::invocable<const Kinematics<T>&, std::size_t> Function>
void add(std::vector<Case>& cases, const std::string& work, const std::string& method,
         const Regime& regime, Function function, const Exact& exact) {
  const std::span<const AuditPoint> points(regime.points.data(), points_for<T>);
  std::vector<T> inputs;
  for (const AuditPoint& point : points) inputs.emplace_back(point.input);
  const auto pass = [=] {
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      auto values = function(points[i].is_xi ? Kinematics<T>::from_xi(inputs[i])
                                             : Kinematics<T>::from_velocity(inputs[i]),
                             i);
      benchmark::DoNotOptimize(values);
    }
  };
  const auto digits = [=] {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t n = 0; n < checked_points; ++n) {
      const AuditPoint& point = points[n];
      const auto values = function(point.kinematics<T>(), n);
      std::vector<detail::Truth> truths = detail::truths_at(
          point, precision_bits<T>, [&](const Kinematics<Ball>& k) { return exact(k, n); });
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (values.size() == spin_entry_count) truths[i].scale = 1;
        least = std::min(least, detail::measured(point, values[i], truths[i]).digits);
      }
    }
    return least;
  };
  cases.push_back({work, type_name<T>(), method, regime.name, pass, points.size(), digits});
}

/// Couplings, the running alpha_s, the coefficients and the 15 observables.
template <Number T>
SpinMatrix<T> whole_matrix(const Kinematics<T>& k, std::size_t point, const Coefficients<T>* nlo) {
  const T sqrt_s = 2 * pole_mass<T>(Fermion::top) / k.sqrt_xi();
  const Production<T> production(usual_beams[point % usual_beams.size()].setup(sqrt_s), k, nlo);
  return production.at(widened_input<T>(collisions()[point].cos_theta)).spins;
}

template <Real T>
void add_type(std::vector<Case>& cases, const Regime& regime) {
  using K = Kinematics<T>;
  const Exact coefficients = [](const Kinematics<Ball>& k, std::size_t) {
    const auto values = closed_coefficients(k);
    return std::vector(values.begin(), values.end());
  };
  const auto add_peer = [&](const std::string& name, auto dilogarithm) {
    add<T>(
        cases, "coefficients", "closed+" + name, regime,
        [=](const K& k, std::size_t) {
          return closed_coefficients(k, basis_integrals(k, dilogarithm));
        },
        coefficients);
  };
  add<T>(
      cases, "coefficients", "stable", regime,
      [](const K& k, std::size_t) { return nlo_coefficients(k); }, coefficients);
  add<T>(
      cases, "coefficients", "closed", regime,
      [](const K& k, std::size_t) { return closed_coefficients(k); }, coefficients);
  if constexpr (std::same_as<T, double>) {
    add_peer("GSL", gsl_dilog);
  } else if constexpr (std::same_as<T, quad> || std::same_as<T, mp50>) {
    add_peer("Arb", arb_dilog<T>);
    add_peer("mpfr_li2", static_cast<T (*)(const T&)>(mpfr_dilog<T>));
  }

  const Exact matrix = [](const Kinematics<Ball>& k, std::size_t point) {
    const auto values = whole_matrix<Ball>(k, point, nullptr);
    return std::vector(values.begin(), values.end());
  };
  add<T>(
      cases, "matrix", "stable", regime,
      [](const K& k, std::size_t point) { return whole_matrix<T>(k, point, nullptr); }, matrix);
  add<T>(
      cases, "matrix", "closed", regime,
      [](const K& k, std::size_t point) {
        const Coefficients<T> nlo = closed_coefficients(k);
        return whole_matrix(k, point, &nlo);
      },
      matrix);
}

void add_proven(std::vector<Case>& cases, const Regime& regime, int digits) {
  const std::span<const AuditPoint> points(regime.points.data(), digits > 1000 ? 2 : 16);
  const auto prove_at = [=](const AuditPoint& point) {
    return proven_coefficients({{point.is_xi ? "xi" : "v", to_text(point.input)}}, digits).values;
  };
  const auto pass = [=] {
    for (const AuditPoint& point : points) benchmark::DoNotOptimize(prove_at(point));
  };
  const auto proven_digits = [=] {
    return std::ranges::all_of(prove_at(points[0]), &ProvenValue::is_certain) ? digits : 0;
  };
  cases.push_back({"coefficients", "ball", "proven-" + std::to_string(digits), regime.name, pass,
                   points.size(), proven_digits});
}

void add_scan(std::vector<Case>& cases, const std::string& threads) {
  constexpr std::size_t energies = 1000;
  constexpr std::size_t angles = 201;
  const Options options = {{"sqrt_s", "400:8000:" + std::to_string(energies)},
                           {"cos_theta", "-1:1:" + std::to_string(angles)},
                           {"threads", threads},
                           {"out", "/dev/null"}};
  cases.push_back({"scan",
                   "double",
                   "threads-" + threads,
                   "spread",
                   [=] { cli::scan_command().run(options); },
                   energies * angles,
                   {}});
}

void add_c_call(std::vector<Case>& cases, const Regime& regime) {
  ttspin_handle* opened = nullptr;
  ttspin_open(nullptr, &opened);
  const std::shared_ptr<ttspin_handle> handle(opened, ttspin_close);
  const std::span<const AuditPoint> points(regime.points.data(), points_for<double>);
  const auto pass = [=] {
    for (const AuditPoint& point : points) {
      Coefficients<double> values;
      ttspin_coefficients_with(point.is_xi ? TTSPIN_XI : TTSPIN_V, point.input, handle.get(),
                               values.data());
      benchmark::DoNotOptimize(values);
    }
  };
  cases.push_back({"coefficients", "double", "from-C", regime.name, pass, points.size(), {}});
}

void add_check(std::vector<Case>& cases, const Regime& regime) {
  constexpr std::size_t rows = 4096;
  std::string table = "v,cos_theta,dsigma_dcos_fb,O_ll,O_tl\n";
  for (std::size_t i = 0; i < rows; ++i) {
    const auto k = regime.points[i].kinematics<double>();
    const double cosine = 2 * regime.points[rows + i].input - 1;
    const auto o =
        Production<double>({.sqrt_s = 2 * pole_mass<double>(Fermion::top) / k.sqrt_xi()}, k)
            .at(cosine);
    for (const double cell : {k.v(), cosine, o.cross_section, o["O_ll"]})
      table += to_text(cell) + ',';
    table += to_text(o["O_tl"]) + '\n';
  }
  const auto pass = [=] {
    if (!check_text(table).passed()) throw std::logic_error("the table fails its check");
  };
  cases.push_back({"check", "double", "row", regime.name, pass, rows, {}});
}

}  // namespace

void add_matrix_cases(std::vector<Case>& cases) {
  for (const Regime& regime : regimes()) {
    add_type<double>(cases, regime);
    add_type<long double>(cases, regime);
    add_type<quad>(cases, regime);
    add_type<mp50>(cases, regime);
  }
  for (const int digits : {50, 500, 5000}) add_proven(cases, regimes().back(), digits);
  add_c_call(cases, regimes().back());
  add_check(cases, regimes().back());
  add_scan(cases, "1");
  add_scan(cases, "2");
}

}  // namespace ttspin::bench
