#include "ttspin/query/derived_couplings.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "ttspin/evaluate/proven.hpp"
#include "ttspin/physics/couplings.hpp"

namespace ttspin::detail {
namespace {

using enum Input;
using Inputs = InputValues<Decimal>;

constexpr int mp50_digits = 50;
constexpr int spare_digits = 20;
constexpr long fewest_restated_digits = mp50_digits + spare_digits;

long bits_to_restate(const Inputs& inputs, long digits) {
  // Next to its limit of 1/2, sin2w is a root of a difference.
  return bits_for_digits(digits) + 4 * input_bits(inputs) + limb_bits;
}

Ball exact_alpha(const Inputs& inputs) {
  return inputs[alpha_inverse] ? 1 / Ball(inputs.at(alpha_inverse)) : Ball(inputs.at(alpha));
}

Ball exact_sin2w(const Inputs& inputs) {
  const Ball z_mass(inputs.at(mz));
  return inputs[mw] ? sin2w_from_mw(Ball(inputs.at(mw)), z_mass)
                    : sin2w_from_alpha(exact_alpha(inputs), Ball(inputs.at(gf)), z_mass);
}

bool has_alpha(const Inputs& inputs) { return inputs[alpha] || inputs[alpha_inverse]; }

bool derives_sin2w(const Inputs& inputs) {
  return inputs[mz] && (inputs[mw] || (has_alpha(inputs) && inputs[gf]));
}

bool is_restated(Input input, const Inputs& inputs, Ball (*exact)(const Inputs&)) {
  const Decimal& given = inputs.at(input);
  const long digits = std::max(fewest_restated_digits, std::ssize(given.digits()));
  const WorkingPrecision scope(bits_to_restate(inputs, digits));
  const Ball last_unit(Decimal(false, "1", given.exponent() + 1 - digits));
  return certainly_less(abs(exact(inputs) - Ball(given)), last_unit);
}

std::optional<EwScheme> implied_scheme(const Inputs& given) {
  if (has_alpha(given) && given[gf]) return EwScheme::alpha_gf;
  if (!given[mw]) return std::nullopt;
  return has_alpha(given) ? EwScheme::alpha_mw : EwScheme::gf_mw;
}

void require_scheme_inputs(EwScheme scheme, const Inputs& given) {
  const bool lacks_alpha = scheme != EwScheme::gf_mw && !has_alpha(given);
  if (!lacks_alpha && (scheme == EwScheme::alpha_gf || given[mw])) return;
  throw refusal("ew_scheme = {}: needs {}, which has no default",
                ew_scheme_names.at(static_cast<std::size_t>(scheme)),
                lacks_alpha ? "alpha or alpha_inverse" : "mw");
}

}  // namespace

bool derives_couplings(const Inputs& inputs) {
  return inputs[alpha_inverse] || derives_sin2w(inputs);
}

bool feeds_couplings(Input input) {
  return input == alpha || input == alpha_inverse || input == gf || input == mz || input == mw;
}

Inputs without_restated_couplings(Inputs inputs) {
  if (inputs[alpha] && inputs[alpha_inverse])
    inputs[is_restated(alpha, inputs, exact_alpha) ? alpha : alpha_inverse].reset();
  if (inputs[sin2w] && derives_sin2w(inputs) && is_restated(sin2w, inputs, exact_sin2w))
    inputs[sin2w].reset();
  return inputs;
}

std::map<Input, Ball> derived_couplings(const Inputs& inputs) {
  const Inputs sources = without_restated_couplings(inputs);
  std::map<Input, Ball> derived;
  if (sources[alpha_inverse]) derived[alpha] = exact_alpha(sources);
  if (!sources[sin2w] && derives_sin2w(sources)) derived[sin2w] = exact_sin2w(sources);
  return derived;
}

Inputs with_restated_couplings(Inputs inputs, int proven_digits) {
  if (!derives_couplings(inputs)) return inputs;
  const int digits = std::max(proven_digits, mp50_digits) + spare_digits;
  const WorkingPrecision scope(bits_to_restate(inputs, digits));
  for (const auto& [input, x] : derived_couplings(inputs))
    inputs[input] = rounded_midpoint(x, digits);
  return inputs;
}

void settle_couplings(Query& query, const Inputs& given) {
  Inputs& inputs = query.inputs;
  if (!query.ew_scheme) query.ew_scheme = implied_scheme(given);
  const std::optional<EwScheme> scheme = query.ew_scheme;
  if (scheme) require_scheme_inputs(*scheme, given);
  if (scheme != EwScheme::gf_mw) {
    for (const Input input : {alpha, alpha_inverse}) inputs[input] = given[input];
  }
  if (scheme ? scheme != EwScheme::alpha_mw : !has_alpha(given))
    inputs[gf] = given[gf].value_or(Decimal(defaults::gf));
  if (scheme && scheme != EwScheme::alpha_gf) inputs[mw] = given[mw];
  inputs[sin2w] = scheme || given[sin2w] ? given[sin2w] : Decimal(defaults::sin2w);
  inputs = without_restated_couplings(inputs);
  if (query.ew_scheme && inputs[sin2w]) {
    // Both forms of alpha come from a card, and a program may have set sin2w afterwards.
    if (!given[alpha] || !given[alpha_inverse]) {
      throw refusal("sin2w = {} contradicts {}, from which it follows; leave one of them out",
                    detail::quoted(inputs.at(sin2w).short_text()),
                    inputs[mw] ? "mw" : "alpha and gf");
    }
    query.ew_scheme.reset();
    for (const Input input : {gf, mw}) inputs[input].reset();
  }
  if (query.ew_scheme == EwScheme::alpha_gf && given[mw]) {
    if (std::string clash = mw_clash(given.at(mw), inputs); !clash.empty())
      query.notes.push_back(clash + "; ew_scheme gf-mw or alpha-mw would use it");
  }
  inputs = with_restated_couplings(inputs, query.digits.value_or(0));
}

std::string mw_clash(const Decimal& w_mass, const Inputs& inputs) {
  const WorkingPrecision scope(bits_to_restate(inputs, fewest_restated_digits));
  const Ball implied = Ball(inputs.at(mz)) * sqrt(1 - exact_sin2w(inputs));
  // Cards print the other inputs to about six digits.
  const Ball allowed =
      Ball(Decimal(false, "5", w_mass.exponent() - std::ssize(w_mass.digits()))) + implied / 100000;
  if (certainly_at_most(abs(implied - Ball(w_mass)), allowed)) return "";
  constexpr int digits_shown = 7;
  return "mW = " + w_mass.short_text() +
         " is not used, and contradicts alpha, G_F and mZ, which give mW = " +
         rounded_midpoint(implied, digits_shown).short_text();
}

}  // namespace ttspin::detail
