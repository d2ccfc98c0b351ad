#pragma once

#include <string>
#include <vector>

#include "ttspin/core.hpp"
#include "ttspin/numeric/environment.hpp"
#include "ttspin/query/derived_results.hpp"
#include "ttspin/query/typed_inputs.hpp"

namespace ttspin {

/// The results of a query at one point. Reuse it for the next point: the names are kept.
template <Scalar T>
struct Evaluation {
  std::vector<std::string> names;
  std::vector<T> values;
  /// Estimates of the absolute errors; Method::integrate gives them, and an integral over the gluon
  /// does for all values before the derived ones.
  std::vector<T> errors;
  /// See Production::needs_resummation().
  bool needs_resummation = false;
  /// Why all but the cross section are undefined, if they are; see Query::tolerates_undefined.
  std::string remark{};
  /// For a point: what the errors of each group of 20 values are measured against.
  std::vector<T> scales{};
  /// See ResolvedProduction::has_large_logarithm().
  bool has_large_logarithm = false;
  /// A contact term is beyond perturbative size: |c| q^2 > 4 pi.
  bool has_strong_contact = false;
};

namespace detail {

/// Appends a value, and its name the first time round. The name is prefix + suffix.
template <Scalar T>
void collect(Evaluation<T>& result, std::string_view prefix, const std::type_identity_t<T>& value,
             std::string_view suffix = {}) {
  result.values.push_back(value);
  if (result.names.size() < result.values.size()) result.names.emplace_back(prefix).append(suffix);
}

template <Number T>
Coefficients<T> nlo_by(Method method, const Kinematics<T>& k, std::vector<T>& errors) {
  if (method == Method::closed) return closed_coefficients(k);
  if (method == Method::printed) return printed_coefficients(k);
  if constexpr (Real<T>) {
    if (method == Method::integrate) {
      const IntegratedCoefficients<T> integrated = integrate_coefficients(k);
      errors.assign(integrated.errors.begin(), integrated.errors.end());
      return integrated.values;
    }
  }
  return nlo_coefficients(k);
}

template <Number T>
Production<T> production_from(const Query& query, const InputValues<T>& inputs) {
  const Kinematics<T> k = kinematics_from(inputs);
  if (query.method == Method::stable) return Production<T>(setup_from(query, inputs, k), k);
  std::vector<T> errors;
  const Coefficients<T> nlo = nlo_by(query.method, k, errors);
  for (const T& value : nlo) {
    if (Real<T> && !isfinite(value))
      reject("xi", k.xi(), "the closed forms overflow here; use the stable method");
  }
  return Production<T>(setup_from(query, inputs, k), k, &nlo);
}

template <Number T>
ResolvedProduction<T> resolved_from(const Query& query, const InputValues<T>& inputs) {
  long bits = WorkingPrecision::bits();
  if constexpr (Real<T>) {
    bits = precision_bits<T>;
  } else if (query.resolves_gluon()) {
    if (!query.estimated_bits) throw std::domain_error(std::string(unprovable_gluon));
    bits = *query.estimated_bits;
  }
  const Kinematics<T> k = kinematics_from(inputs);
  return {setup_from(query, inputs, k),
          k,
          {inputs[Input::min_gluon_energy], inputs[Input::max_gluon_energy]},
          {bits}};
}

template <Number T>
void collect_gluon_quantities(const Query& query, const ResolvedProduction<T>& resolved,
                              const Angles<T>& angles, Evaluation<T>& result) {
  result.has_large_logarithm = resolved.has_large_logarithm();
  result.errors.assign(spin_entry_count, resolved.error(angles));
  result.errors[0] *= abs(result.values[0]);
  if (query.helicities) {
    const auto [fractions, correlation, antiquark, error] = resolved.helicities(angles);
    for (std::size_t i = 0; i < fractions.size(); ++i)
      collect(result, helicity_results[i], fractions[i]);
    collect(result, helicity_results[fractions.size()], correlation);
    collect(result, helicity_results.back(), antiquark);
    result.errors.resize(result.values.size(), error);
  }
  if (!query.resolves_gluon()) result.errors.clear();
}

template <Number T>
void collect_observables(const Query& query, const InputValues<T>& inputs, Evaluation<T>& result) {
  result.values.clear();
  const Angles<T> angles = angles_from(inputs);
  std::optional<ResolvedProduction<T>> resolved;
  if (query.resolves_gluon() || query.helicities) resolved.emplace(resolved_from(query, inputs));
  const Production<T> production =
      resolved ? resolved->production() : production_from(query, inputs);
  const Observables<T> observables = observables_in(query.basis, production, angles);
  result.needs_resummation = production.needs_resummation();
  collect(result, angles.is_point() ? "dsigma_dcos_fb" : "sigma_fb", observables.cross_section);
  for (std::size_t entry = 1; entry < spin_entry_count; ++entry)
    collect(result, "O_", observables.spins[entry], axes_of(entry, query.basis));
  if (resolved) collect_gluon_quantities(query, *resolved, angles, result);
  if (!query.all) return;
  const DerivedParts<T> parts(query, production, angles, observables.spins, inputs.is_below_z_pole);
  for (const DerivedRow<T>& row : derived_rows<T>) {
    if (row.exists(angles.is_point()))
      collect(result, row.name, row.value(parts), row.letter(query.basis));
  }
}

inline Part part_at(std::size_t particles, const Query& query) {
  if (particles == most_particles) return Part::real;
  return query.order == Order::lo ? Part::born : Part::loop;
}

/// `rho` is needed only if the query asks for it.
template <Scalar T>
void collect_amplitudes(const Query& query, Part part, const VirtualAmplitude<T>& amplitudes,
                        const DensityMatrix<T>& rho, Evaluation<T>& result) {
  const auto& [first, finite, pole, loop_unit] = amplitudes;
  result.values.clear();
  result.scales.clear();
  const auto add_all = [&](ResultEntry::Part which, const SquaredAmplitude<T>& squared,
                           const T& least_scale) {
    const std::string_view prefix = row_of(which).prefix;
    for (std::size_t entry = 0; entry < spin_entry_count; ++entry)
      collect(result, prefix, squared.spins[entry], axes_of(entry, Basis::tnl));
    for (std::size_t i = 0; i < helicity_names.size(); ++i)
      collect(result, prefix, squared.helicities[i], helicity_names[i]);
    result.scales.push_back(larger(T(abs(squared.value())), least_scale));
  };
  add_all(part == Part::real ? ResultEntry::Part::real : ResultEntry::Part::born, first, T(0));
  if (part == Part::loop) {
    const T unit = first.value() * loop_unit;
    add_all(ResultEntry::Part::finite, finite, unit);
    add_all(ResultEntry::Part::pole, pole, T(0));
    if (query.all) {
      collect(result, "finite_over_born", finite.value() / unit);
      collect(result, "pole_over_born", pole.value() / unit);
    }
  }
  if (!query.density) return;
  for (const DensityPart& entry : density_parts) collect(result, entry.name(), entry.in(rho));
}

template <Number T>
void collect_point(const Query& query, const InputValues<T>& inputs, Evaluation<T>& result) {
  const std::vector<FourVector<T>> momenta = momenta_from(query, inputs);
  if (query.checks_momenta)
    ttspin::require_physical<T>(momenta, inputs.at(Input::mass), query.fermion);
  const Part part = part_at(momenta.size(), query);
  const MatrixElement<T> element(setup_from(query, inputs), inputs[Input::mu]);
  const VirtualAmplitude<T> amplitudes = element.detail_evaluate(part, momenta);
  collect_amplitudes(query, part, amplitudes,
                     query.density ? element.detail_density(momenta) : DensityMatrix<T>(), result);
}

template <Number T>
void collect_cross_section_alone(const Query& query, const InputValues<T>& inputs, bool is_empty,
                                 Evaluation<T>& result) {
  result.names = result_names(query);
  result.values.assign(result.names.size(), no_value<T>());
  result.values[0] = T(0);
  if (!is_empty && !have_equal_helicity(inputs.at(Input::pol_e), inputs.at(Input::pol_p))) {
    result.values[0] = (query.resolves_gluon() ? resolved_from(query, inputs).production()
                                               : production_from(query, inputs))
                           .observables(angles_from(inputs))
                           .cross_section;
  }
  result.errors.clear();
  result.has_large_logarithm = false;
  result.needs_resummation = false;
}

/// Whether a Setup would hold an input of the query only rounded, or a result is made from rounded
/// ones. The nearest numbers are then found for the query as a whole.
template <Real T>
bool needs_exact_inputs(const Query& query, const InputValues<T>& inputs) {
  if (!query.nearest) return false;
  if (query.quantities == Quantities::coefficients) return query.order == Order::lo;
  return query.all || query.ew_scheme || inputs[Input::alpha_inverse] || inputs[Input::v] ||
         inputs[Input::xi];
}

/// The query's results, each an exact number of the format. The inputs are exact too, and the
/// couplings that follow from them are derived afresh.
std::vector<Ball> nearest_results(const Query& query, const InputValues<Ball>& inputs,
                                  BinaryFormat format);

}  // namespace detail

/// Evaluates the query at these inputs in T, whatever precision the query names.
template <Number T>
void evaluate(const Query& query, const InputValues<T>& inputs, Evaluation<T>& result) {
  const DefaultFloatingPoint environment;
  if constexpr (detail::Widenable<T>) {
    if (detail::needs_exact_inputs(query, inputs)) {
      // This gives the names, the notes and the refusals.
      Query plain = query;
      plain.nearest = false;
      evaluate(plain, inputs, result);
      InputValues<Ball> exact;
      inputs.for_each([&](Input input, const T& x) { exact[input] = to_ball(x); });
      std::ranges::transform(detail::nearest_results(query, exact, detail::nearest_format<T>()),
                             result.values.begin(), from_ball<T>);
      return;
    }
  }
  result.remark.clear();
  if (query.quantities == Quantities::coefficients) {
    result.values.clear();
    const Kinematics<T> k = kinematics_from(inputs);
    const Coefficients<T> values = query.order == Order::lo
                                       ? born_coefficients(k)
                                       : detail::nlo_by(query.method, k, result.errors);
    for (std::size_t i = 0; i < coefficient_count; ++i)
      detail::collect(result, coefficient_names[i], values[i]);
    return;
  }
  result.has_strong_contact = detail::is_contact_strong(inputs);
  if (query.quantities == Quantities::point) return detail::collect_point(query, inputs, result);
  try {
    detail::collect_observables(query, inputs, result);
  } catch (const detail::NoObservables& cause) {
    if (!query.tolerates_undefined) throw;
    detail::collect_cross_section_alone(
        query, inputs, dynamic_cast<const detail::NoRate*>(&cause) != nullptr, result);
    result.remark = cause.what();
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define TTSPIN_QUERY_INSTANTIATIONS(linkage, T) \
  linkage template void evaluate(const Query&, const InputValues<T>&, Evaluation<T>&);
// NOLINTEND(bugprone-macro-parentheses)

TTSPIN_QUERY_INSTANTIATIONS(extern, double)
TTSPIN_QUERY_INSTANTIATIONS(extern, long double)
TTSPIN_QUERY_INSTANTIATIONS(extern, Ball)

}  // namespace ttspin
