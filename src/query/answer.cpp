#include "ttspin/query/answer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "amplitudes/centre_frame.hpp"
#include "query/enclosed_query.hpp"
#include "query/with_precision.hpp"

namespace ttspin {
namespace {

constexpr int derived_digits = 10;

/// Why this value is not finite, as far as one look with balls can tell. `balls` keeps that look.
std::string cause_of_non_finite(const Query& query, std::size_t index, Evaluation<Ball>& balls) {
  if (query.method != Method::stable && query.quantities == Quantities::coefficients)
    return "the closed form overflows here; the stable method does not";
  if (balls.values.empty()) {
    Query stable = query;
    stable.method = Method::stable;
    stable.estimated_bits = precision_bits<double>;
    const WorkingPrecision scope(detail::expected_loss(query.inputs) + 2L * detail::limb_bits);
    evaluate(stable, rounded_inputs<Ball>(query.inputs), balls);
  }
  if (balls.values[index].is_undefined()) return ProvenValue().remark();
  if (!isfinite(balls.values[index])) return std::string(detail::not_finite_remark);
  return "it exists, but this precision is unable to give it; ask for proven digits";
}

template <Real T>
Answer answer_in(const Query& query) {
  Evaluation<T> result;
  evaluate(query, rounded_inputs<T>(query.inputs), result);
  Answer answer{std::move(result.names), {}, {}, {}, {}};
  Evaluation<Ball> balls;
  for (std::size_t i = 0; i < result.values.size(); ++i) {
    answer.values.push_back(to_text(result.values[i]));
    answer.remarks.push_back(isfinite(result.values[i]) ? ""
                                                        : cause_of_non_finite(query, i, balls));
  }
  for (const T& error : result.errors) {
    if (!isfinite(error)) break;
    // Two digits, never rounded down.
    answer.errors.push_back(rounded_midpoint(to_ball(error) * 21 / 20, 2).text());
  }
  if (result.needs_resummation) answer.notes.emplace_back(detail::resummation_note);
  if (result.has_large_logarithm) answer.notes.emplace_back(detail::low_cut_note);
  if (result.has_strong_contact) answer.notes.emplace_back(detail::strong_contact_note);
  return answer;
}

void require_rate(const Query& query) {
  if (!query.tolerates_undefined && detail::has_no_rate(query, query.inputs))
    throw std::domain_error(std::string(detail::no_coupling));
}

Answer proven_answer(const Query& query, int digits) {
  ProvenResults results = proven_results(query, digits);
  Answer answer{std::move(results.names), {}, {}, {}, {}};
  for (const ProvenValue& value : results.values) {
    answer.values.push_back(value.text());
    answer.remarks.push_back(value.remark());
  }
  if (results.needs_resummation) answer.notes.emplace_back(detail::resummation_note);
  if (results.has_strong_contact) answer.notes.emplace_back(detail::strong_contact_note);
  return answer;
}

}  // namespace

std::string detail::integration_note(double largest_error) {
  return fmt::format(
      "the integral over the gluon leaves an estimated error of at most {:.1e}: relative in the "
      "cross section, and absolute in the spins",
      largest_error * 1.05);
}

long detail::expected_loss(const InputValues<Decimal>& inputs) {
  const InputValues<Decimal> sources = without_restated_couplings(inputs);
  // An input far from its usual size, such as a huge mZ, can hide a term behind its square.
  constexpr long usual_decades = 6;
  long decades = 0;
  sources.for_each([&](Input input, const Decimal& x) {
    if (topic_of(input) != Topic::energy && !is_momentum(input) && !x.is_zero())
      decades = std::max(decades, std::abs(x.exponent()) - usual_decades);
  });
  if (particle_count(sources) > 0) return 2 * bits_for_digits(decades) + limb_bits;
  const WorkingPrecision scope(input_bits(sources) + limb_bits);
  return input_bits(sources) + 2 * bits_for_digits(decades) +
         cancelled_bits(kinematics_from(rounded_inputs<Ball>(sources)));
}

std::vector<std::string> detail::standing_notes(const Query& query) {
  std::vector<std::string> notes = query.notes;
  for (const std::string& name : query.unused) notes.push_back(name + " has no effect here");
  const auto note_if = [&](bool applies, const char* text) {
    if (applies) notes.emplace_back(text);
  };
  const bool is_plain = query.method == Method::closed || query.method == Method::printed;
  const bool has_markers = query.all && query.quantities == Quantities::observables;
  note_if(query.order == Order::nlo && query.method == Method::printed,
          "as printed, tt_44F, nn_12U, ll_11L and ll_12L are wrong (docs/errata.md)");
  note_if(query.order == Order::nlo && is_plain && !query.digits,
          "the closed forms lose digits; near threshold and at high energy they lose all of them");
  note_if(query.method == Method::integrate && query.quantities == Quantities::observables,
          "the integration's error estimates are shown with the coefficients only");
  note_if(query.expanded && query.inputs[Input::min_gluon_energy],
          "expanded has no effect here: with a gluon required, the ratios are of leading order");
  note_if(has_markers && query.exchange == Exchange::photon && !has_contact_terms(query.inputs) &&
              query.inputs[Input::pol_e] == query.inputs[Input::pol_p],
          "with the photon alone and these beams the quark has no polarisation, so theta_LR, "
          "cos_theta_LR, chi_LR and offdiag_uu do not exist");
  note_if(has_markers && !query.inputs[Input::cos_theta],
          "the matrix is an average over angles, in axes that move with the quark; such an average "
          "is a fictitious state, whose entanglement markers depend on the basis");
  return notes;
}

const ProvenValue& ProvenResults::operator[](std::string_view name) const {
  const auto found = std::ranges::find(names, name);
  if (found == names.end())
    throw std::domain_error(detail::quoted(name) + " is not among the results");
  return values[found - names.begin()];
}

ProvenResults proven_results(const Query& query, int digits) {
  if (query.method == Method::integrate) {
    throw std::domain_error("method = integrate: it estimates its error, and cannot prove it");
  }
  if (query.resolves_gluon()) throw std::domain_error(std::string(detail::unprovable_gluon));
  require_rate(query);
  Evaluation<Ball> balls;
  std::vector<ProvenValue> values = prove(digits, detail::expected_loss(query.inputs), [&] {
    if (!detail::evaluate_without_rate(query, query.inputs, balls))
      evaluate(query, rounded_inputs<Ball>(query.inputs), balls);
    return balls.values;
  });
  const bool needs_spins =
      query.quantities == Quantities::observables && !query.tolerates_undefined;
  if (needs_spins && values[1].status == ProvenValue::Status::undefined) {
    throw std::domain_error(
        "the observables are undefined at these inputs: the rate is zero, or the axes of the basis "
        "do not exist");
  }
  if (needs_spins && values[1].status == ProvenValue::Status::unable) {
    throw std::domain_error(
        "unable to find the observables, or to tell whether they exist, within the limits on "
        "precision and work: the rate or the polarisation that sets the axes is too close to zero");
  }
  return {std::move(balls.names), std::move(values), balls.needs_resummation, balls.remark,
          balls.has_strong_contact};
}

Answer answer(const Query& query) {
  const DefaultFloatingPoint environment;
  require_rate(query);
  const auto in_type = [&]<Real T>(std::type_identity<T>) { return answer_in<T>(query); };
  Answer result = query.digits ? proven_answer(query, *query.digits)
                               : detail::with_precision(query.precision, in_type);
  if (query.quantities == Quantities::observables && result.values[0].starts_with('-')) {
    result.notes.emplace_back("the O(alpha_s) term makes the rate negative here");
  }
  std::ranges::move(detail::standing_notes(query), std::back_inserter(result.notes));
  return result;
}

Record derived_inputs(const Query& query) {
  const WorkingPrecision scope(detail::input_bits(query.inputs) + 2L * detail::limb_bits);
  const InputValues<Ball> inputs = rounded_inputs<Ball>(query.inputs);
  const InputValues<Decimal> sources = detail::without_restated_couplings(query.inputs);
  Record derived;
  const auto add = [&](Input input, const Ball& value) {
    if (sources[input]) return;
    derived.emplace_back(name_of(input), rounded_midpoint(value, derived_digits).short_text());
  };
  Setup<Ball> setup;
  if (query.quantities == Quantities::point) {
    setup = setup_from(query, inputs);
    setup.sqrt_s =
        detail::centre_frame<Ball, Ball>(momenta_from(query, inputs), inputs.at(Input::mass))
            .sqrt_s;
    if (!setup.scale) setup.scale = inputs[Input::mu];
  } else {
    const Kinematics<Ball> k = kinematics_from(inputs);
    add(Input::v, k.v());
    add(Input::xi, k.xi());
    if (query.quantities == Quantities::coefficients) return derived;
    setup = setup_from(query, inputs, k);
  }
  add(Input::sqrt_s, setup.sqrt_s);
  if (detail::particle_count(inputs) == 4 && query.order == Order::nlo)
    add(Input::mu, setup.sqrt_s);
  add(Input::alpha, fine_structure_constant(setup));
  if (query.ew_scheme) {
    add(Input::sin2w, setup.sin2w);
    add(Input::mw, setup.mz * sqrt(1 - setup.sin2w));
  }
  if (inputs[Input::alpha_s_mz]) add(Input::alpha_s, strong_coupling(setup));
  return derived;
}

}  // namespace ttspin
