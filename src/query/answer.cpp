#include "ttspin/query/answer.hpp"

#include <algorithm>

#include "query/with_precision.hpp"

namespace ttspin {
namespace {

constexpr int derived_digits = 10;

template <Real T>
Answer answer_in(const Query& query) {
  Evaluation<T> result;
  evaluate(query, rounded_inputs<T>(query.inputs), result);
  Answer answer{std::move(result.names), {}, {}, {}, {}};
  for (const T& value : result.values) {
    answer.values.push_back(to_text(value));
    const bool overflowed =
        query.method != Method::stable && query.quantities == Quantities::coefficients;
    answer.remarks.emplace_back(isfinite(value) ? ""
                                : overflowed
                                    ? "the closed form overflows here; the stable method does not"
                                    : ProvenValue().remark());
  }
  for (const T& error : result.errors) {
    // Two digits, never rounded down.
    answer.errors.push_back(rounded_midpoint(to_ball(error) * 21 / 20, 2).text());
  }
  if (result.needs_resummation) answer.notes.emplace_back(detail::resummation_note);
  return answer;
}

Answer proven_answer(const Query& query, int digits) {
  ProvenResults results = proven_results(query, digits);
  Answer answer{std::move(results.names), {}, {}, {}, {}};
  for (const ProvenValue& value : results.values) {
    answer.values.push_back(value.text());
    answer.remarks.push_back(value.remark());
  }
  if (results.needs_resummation) answer.notes.emplace_back(detail::resummation_note);
  return answer;
}

/// Enough bits to tell any two of the inputs apart.
long input_bits(const InputValues<Decimal>& inputs) {
  long digits = 0;
  inputs.for_each([&](Input /*input*/, const Decimal& x) {
    digits = std::max(digits, std::ssize(x.digits()));
  });
  return detail::bits_for_digits(digits);
}

}  // namespace

const std::string_view detail::resummation_note =
    "this close to threshold the Coulomb term exceeds 2/3 of the Born term, so fixed order is no "
    "physical prediction";

long detail::expected_loss(const InputValues<Decimal>& inputs) {
  const WorkingPrecision scope(input_bits(inputs) + limb_bits);
  return input_bits(inputs) + cancelled_bits(kinematics_from(rounded_inputs<Ball>(inputs)));
}

std::vector<std::string> detail::standing_notes(const Query& query) {
  std::vector<std::string> notes;
  for (const std::string& name : query.unused) notes.push_back(name + " has no effect here");
  if (query.order == Order::nlo && query.method == Method::printed) {
    notes.emplace_back("as printed, tt_44F, nn_12U, ll_11L and ll_12L are wrong (docs/errata.md)");
  }
  const bool is_plain = query.method == Method::closed || query.method == Method::printed;
  if (query.order == Order::nlo && is_plain && !query.digits) {
    notes.emplace_back(
        "the closed forms lose digits, all of them near threshold and at high energy");
  }
  if (query.method == Method::integrate && query.quantities == Quantities::observables) {
    notes.emplace_back("the integration's error estimates are shown with the coefficients only");
  }
  if (query.all && query.quantities == Quantities::observables && !query.inputs[Input::cos_theta]) {
    notes.emplace_back(
        "averaged over angles in axes that move with the quark, the matrix is a "
        "fictitious state, and its entanglement markers depend on the basis");
  }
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
  Evaluation<Ball> balls;
  std::vector<ProvenValue> values = prove(digits, detail::expected_loss(query.inputs), [&] {
    evaluate(query, rounded_inputs<Ball>(query.inputs), balls);
    return balls.values;
  });
  if (query.quantities == Quantities::observables &&
      values[1].status == ProvenValue::Status::undefined) {
    throw std::domain_error(
        "the observables are undefined at these inputs: the rate is zero, or the "
        "axes of the basis do not exist");
  }
  return {std::move(balls.names), std::move(values), balls.needs_resummation};
}

Answer answer(const Query& query) {
  Answer result = query.digits
                      ? proven_answer(query, *query.digits)
                      : detail::with_precision(query.precision, [&]<Real T>(std::type_identity<T>) {
                          return answer_in<T>(query);
                        });
  if (query.quantities == Quantities::observables && result.values[0].starts_with('-')) {
    result.notes.emplace_back("the O(alpha_s) term makes the rate negative here");
  }
  std::ranges::move(detail::standing_notes(query), std::back_inserter(result.notes));
  return result;
}

Record derived_inputs(const Query& query) {
  const WorkingPrecision scope(input_bits(query.inputs) + 2L * detail::limb_bits);
  const InputValues<Ball> inputs = rounded_inputs<Ball>(query.inputs);
  const Kinematics<Ball> k = kinematics_from(inputs);
  Record derived;
  const auto add = [&](Input input, const Ball& value) {
    if (query.inputs[input]) return;
    derived.emplace_back(name_of(input), rounded_midpoint(value, derived_digits).short_text());
  };
  add(Input::v, k.v());
  add(Input::xi, k.xi());
  if (query.quantities == Quantities::coefficients) return derived;
  const Setup<Ball> setup = setup_from(query, inputs, k);
  add(Input::sqrt_s, setup.sqrt_s);
  add(Input::alpha, fine_structure_constant(setup));
  if (inputs[Input::alpha_s_mz]) add(Input::alpha_s, strong_coupling(setup));
  return derived;
}

}  // namespace ttspin
