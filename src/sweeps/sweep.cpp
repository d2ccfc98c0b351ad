#include "ttspin/check/sweep.hpp"

#include <fmt/core.h>

#include "query/with_precision.hpp"
#include "support/parallel.hpp"

namespace ttspin {
namespace {

enum GroupIndex { coefficients, integrals, dilogarithm, observables, born, loop, real };

template <std::semiregular Value>
using ByGroup = std::array<std::vector<Value>, sweep_groups.size()>;

ByGroup<std::string> quantity_names() {
  ByGroup<std::string> names = {{{coefficient_names.begin(), coefficient_names.end()},
                                 {basis_integral_names.begin(), basis_integral_names.end()},
                                 {"Li2(u)", "Li2(-u)", "Li2(v)"},
                                 {"dsigma_dcos_fb"}}};
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry)
    names[observables].push_back("O_" + detail::axes_of(entry, Basis::tnl));
  for (const ResultEntry& entry : result_catalogue()) {
    if (entry.digits != ResultEntry::Digits::of_rate) continue;
    names[entry.is_virtual()                      ? loop
          : entry.part == ResultEntry::Part::born ? born
                                                  : real]
        .push_back(entry.name);
  }
  return names;
}

std::array<double, 3> dilog_arguments(const AuditPoint& point) {
  const double u = square(point.v() / point.sqrt_xi());
  return {u, -u, point.v()};
}

/// All parameters are doubles, so that every type gets the same problem.
template <Number T>
std::vector<T> observables_at(const AuditPoint& point, const Kinematics<T>& k,
                              const Coefficients<T>* nlo) {
  const Setup<double> setup{
      .sqrt_s = 2 * pole_mass<double>(Fermion::top) / point.sqrt_xi(), .pol_e = -0.8, .pol_p = 0.3};
  const Observables<T> result = Production<T>(setup.as<T>(), k, nlo).at(T(1) / 2);
  std::vector<T> values(result.spins.begin(), result.spins.end());
  values[0] = result.cross_section;
  return values;
}

/// A boosted point with this velocity of the pair. The further the sweep is from its middle, the
/// softer is the gluon, and the closer to the quark.
std::vector<FourVector<double>> momenta_at(const AuditPoint& point, bool has_gluon) {
  const double mass = pole_mass<double>(Fermion::top);
  const double p = mass * point.v() / point.sqrt_xi();
  const double small = point.v() * point.sqrt_xi();
  std::vector<FourVector<double>> momenta = {
      {0, 0.1, 0, 1}, {}, {0, 0.6 * p, 0, 0.8 * p}, {0, -0.3 * p, 0.2 * p, -0.5 * p}};
  if (has_gluon) momenta.push_back({0, 0.6 * small * p, 0.1 * small * small * p, 0.8 * small * p});
  return momenta;
}

/// The three groups of matrix elements, each value with its scale.
template <Number T>
ByGroup<std::pair<T, T>> amplitudes_at(const AuditPoint& point) {
  const MatrixElement<T> element(
      Setup<double>{.pol_e = -0.8, .pol_p = 0.3, .alpha_s = 0.125, .alpha = 1.0 / 128}.as<T>());
  const auto evaluate = [&](detail::Part part) {
    std::vector<FourVector<T>> momenta;
    for (const auto& [e, x, y, z] : momenta_at(point, part == detail::Part::real))
      momenta.push_back({convert<T>(e), convert<T>(x), convert<T>(y), convert<T>(z)});
    return element.detail_evaluate(part, momenta);
  };
  ByGroup<std::pair<T, T>> values;
  const auto add = [&](GroupIndex group, const SquaredAmplitude<T>& squared, const T& least_scale) {
    const T scale = midpoint(larger(T(abs(squared.value())), least_scale));
    for (const T& value : squared.spins) values[group].emplace_back(value, scale);
    for (const T& value : squared.helicities) values[group].emplace_back(value, scale);
  };
  const VirtualAmplitude<T> two_body = evaluate(detail::Part::loop);
  add(born, two_body.born, T(0));
  add(loop, two_body.finite, two_body.born.value() * two_body.loop_unit);
  add(loop, two_body.pole, T(0));
  add(real, evaluate(detail::Part::real).born, T(0));
  return values;
}

template <Number T, std::size_t N>
std::vector<T> to_vector(const std::array<T, N>& values) {
  return {values.begin(), values.end()};
}

ByGroup<detail::Truth> truths_at(const AuditPoint& point) {
  constexpr long bits = precision_bits<mp50>;
  using K = Kinematics<Ball>;
  ByGroup<detail::Truth> truths;
  truths[coefficients] =
      detail::truths_at(point, bits, [](const K& k) { return to_vector(closed_coefficients(k)); });
  truths[integrals] = detail::truths_at(
      point, bits, [](const K& k) { return to_vector(as_array(basis_integrals(k))); });
  truths[observables] = detail::truths_at(
      point, bits, [&](const K& k) { return observables_at<Ball>(point, k, nullptr); });
  truths[observables][0].scale = abs(midpoint(truths[observables][0].value));
  for (std::size_t i = 1; i < spin_entry_count; ++i) truths[observables][i].scale = 1;

  const WorkingPrecision scope(2 * bits + 2 * detail::cancelled_bits(point.kinematics<Ball>()));
  const auto amplitudes = amplitudes_at<Ball>(point);
  for (const GroupIndex group : {born, loop, real}) {
    for (const auto& [value, scale] : amplitudes[group]) truths[group].push_back({value, scale, 0});
  }
  for (const double x : dilog_arguments(point)) {
    const Ball value = dilog(to_ball(x));
    const Ball slope = x == 1 ? Ball(0) : abs(log(abs(1 - to_ball(x))));
    // Only next to the zero at 12.595 is the promise relative to the condition number.
    const Ball scale = x > 2 ? larger(abs(value), slope / 2) : abs(value);
    truths[dilogarithm].push_back({value, midpoint(scale), from_ball<double>(slope / abs(value))});
  }
  return truths;
}

/// Fills in the samples of the point at `index`, and touches no others.
template <Real T>
void measure(const AuditPoint& point, std::size_t index, const ByGroup<detail::Truth>& truths,
             SweepRun& run) {
  const Kinematics<T> k = point.kinematics<T>();
  const bool is_closed = run.method == Method::closed;
  const Coefficients<T> nlo = is_closed ? closed_coefficients(k) : nlo_coefficients(k);
  ByGroup<T> values = {to_vector(nlo)};
  values[integrals] = to_vector(as_array(is_closed ? basis_integrals(k) : stable_integrals(k)));
  for (const double x : dilog_arguments(point)) values[dilogarithm].push_back(dilog(T(x)));
  try {
    values[observables] = observables_at(point, k, is_closed ? &nlo : nullptr);
  } catch (const std::domain_error&) {
    // The physics refuses coefficients that have overflowed: no digit is right.
    values[observables].assign(spin_entry_count, std::numeric_limits<T>::quiet_NaN());
  }
  if (!is_closed) {
    const auto amplitudes = amplitudes_at<T>(point);
    for (const GroupIndex group : {born, loop, real}) {
      for (const auto& [value, scale] : amplitudes[group]) values[group].push_back(value);
    }
  }
  for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
    for (std::size_t i = 0; i < values[group].size(); ++i)
      run.results[group][i].samples[index] =
          detail::measured(point, values[group][i], truths[group][i]);
  }
}

}  // namespace

AuditResult SweepRun::envelope(std::size_t group) const {
  AuditResult worst{std::string(sweep_groups.at(group).name), results[group].front().samples};
  for (const AuditResult& result : results[group]) {
    for (std::size_t i = 0; i < worst.samples.size(); ++i) {
      if (result.samples[i].error > worst.samples[i].error) worst.samples[i] = result.samples[i];
    }
  }
  return worst;
}

std::vector<SweepRun> sweep(const AuditOptions& options, const std::vector<Precision>& precisions,
                            const detail::ProgressReport& progress) {
  const ByGroup<std::string> names = quantity_names();
  const std::vector<AuditPoint> points = audit_points(options);
  std::vector<SweepRun> runs;
  for (const Precision precision : precisions) {
    for (const Method method : {Method::closed, Method::stable}) {
      SweepRun& run = runs.emplace_back(SweepRun{precision, method, {}});
      for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
        if (method == Method::closed && !sweep_groups[group].has_closed_form) continue;
        for (const std::string& name : names[group])
          run.results[group].push_back({name, std::vector<AuditSample>(points.size())});
      }
    }
  }

  detail::run_in_order(points.size(), 0, progress, [&](std::size_t index) -> detail::Finish {
    const ByGroup<detail::Truth> truths = truths_at(points[index]);
    for (SweepRun& run : runs) {
      detail::with_precision(run.precision, [&]<Real T>(std::type_identity<T>) {
        measure<T>(points[index], index, truths, run);
      });
    }
    return {};
  });
  return runs;
}

std::vector<std::string> broken_promises(const std::vector<SweepRun>& runs) {
  std::vector<std::string> lines;
  for (const SweepRun& run : runs) {
    if (run.method != Method::stable) continue;
    for (std::size_t group = 0; group < sweep_groups.size(); ++group) {
      for (const AuditResult& result : run.results[group]) {
        const AuditSample& worst = result.worst();
        if (worst.error <= sweep_groups[group].promise) continue;
        lines.push_back(fmt::format("{} in {}: {:.3g} epsilon at {}, where {} is promised",
                                    result.name, run.type_name(), worst.error, worst.point.option(),
                                    sweep_groups[group].promise));
      }
    }
  }
  return lines;
}

}  // namespace ttspin
