#include "ttspin/query/query.hpp"

#include <algorithm>

#include "formats/text_file.hpp"
#include "query/options.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/physics/production.hpp"
#include "ttspin/query/derived_couplings.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin {
namespace {

using detail::OptionRow;
using detail::refusal;
using detail::Topic;

void set_option(Query& query, const std::string& name, std::string_view text) {
  const OptionRow* row = detail::option_named(name);
  if (row == nullptr || !row->access.set)
    throw std::domain_error(detail::quoted(name) + " is not an option");
  row->access.set(query, name, text);
}

void refuse_contradictions(const Query& query, const Options& given) {
  const auto shown = [&](std::string_view name) {
    return std::string(name) + " = " + detail::quoted(given.find(name)->second);
  };
  const auto exclude = [&](std::string_view first, std::string_view others,
                           std::string_view cause) {
    if (!given.contains(first)) return;
    for (const std::string& other : detail::words_of(others)) {
      if (given.contains(other))
        throw refusal("{} contradicts {}: {}", shown(first), shown(other), cause);
    }
  };
  for (const OptionRow& row : detail::option_rows()) {
    exclude(row.name, row.excludes.names, row.excludes.cause);
    if (row.topic == Topic::strong && !properties(query.fermion).is_quark())
      exclude("fermion", row.name, "leptons radiate photons, with the coupling alpha");
  }
  if (query.method == Method::integrate) {
    exclude("method", "digits", "integration estimates its error, and cannot prove it");
    if (query.order == Order::lo) exclude("method", "order", "the Born terms have no integral");
  }
  if (query.order == Order::lo)
    exclude("min_gluon_energy", "order",
            "the window is empty, as there is no gluon at leading order");
  if (query.quantities == Quantities::coefficients && query.has_gluon_cut())
    throw std::domain_error(
        "the coefficients include every gluon; a cut on its energy applies to the observables");
  if (query.resolves_gluon() && query.method != Method::stable)
    throw refusal("{}: gluon cuts and helicities have only the stable method", shown("method"));
  if (query.nearest) exclude("nearest", "digits", "proven digits are rounded to no type");
  if (query.nearest && (query.method != Method::stable || query.resolves_gluon()))
    throw std::domain_error(std::string(detail::nearest_needs_bounds));
  const bool is_point = query.quantities == Quantities::point;
  if (is_point && query.method != Method::stable)
    throw refusal("{}: a point has only the stable method", shown("method"));
  if (!is_point && !given.contains("v") && !given.contains("xi") && !given.contains("sqrt_s"))
    throw std::domain_error("one of sqrt_s, v and xi is required");
}

/// Four momenta without a mass have only the Born term.
void settle_massless_order(Query& query, const Options& given) {
  if (query.quantities != Quantities::point || query.inputs[Input::mass] != Decimal() ||
      query.inputs[momentum_input(4, 0)] || query.order == Order::lo)
    return;
  if (given.contains("order"))
    throw refusal("order = nlo contradicts mass = 0: {}", detail::why_mass_is_needed);
  query.order = Order::lo;
  query.notes.push_back("there is no virtual correction at mass = 0: " +
                        std::string(detail::why_mass_is_needed));
}

void settle_input(Query& query, const detail::InputRow& row, const InputValues<Decimal>& given) {
  using enum Input;
  const auto use_if = [&](bool has_effect, std::string_view otherwise = {}) {
    if (!has_effect) return;
    query.inputs[row.input] = given[row.input];
    if (!given[row.input] && !otherwise.empty()) query.inputs[row.input] = Decimal(otherwise);
  };
  const bool is_point = query.quantities == Quantities::point;
  const bool has_couplings = query.quantities != Quantities::coefficients;
  const bool has_angles = query.quantities == Quantities::observables;
  const bool radiates = has_couplings && query.order == Order::nlo;
  const bool has_gluon = radiates && properties(query.fermion).is_quark();
  switch (row.topic) {
    case Topic::energy:
      return use_if(!is_point);
    case Topic::angle:
      return use_if(has_angles);
    case Topic::interval:
      return use_if(has_angles && (given[cos_min] || given[cos_max]), row.default_value);
    case Topic::fermion:
      return use_if(has_couplings || given[sqrt_s], properties(query.fermion).pole_mass);
    case Topic::beams:
    case Topic::z_boson:
      return use_if(has_couplings, row.default_value);
    case Topic::strong:
      return use_if(has_gluon, row.input == alpha_s_mz && !given[alpha_s] ? row.default_value : "");
    case Topic::gluon_cut:
      return use_if(radiates && has_angles);
    case Topic::z_coupling:
      return use_if(has_couplings && query.exchange != Exchange::photon);
    case Topic::point:
      return use_if(radiates && is_point &&
                    (detail::particle_count(query.inputs) == 4 ||
                     (has_gluon && !given[alpha_s] && !given[scale])));
    case Topic::electroweak:
    case Topic::momentum:
      return;  // Each is settled as a whole.
    default:
      return use_if(has_couplings);
  }
}

void settle_momenta(Query& query, const InputValues<Decimal>& given) {
  bool has_gluon = false;
  for (std::size_t i = 0; i < 4; ++i) has_gluon = has_gluon || given[momentum_input(4, i)];
  for (std::size_t i = 0; i < (has_gluon ? 20 : 16); ++i)
    query.inputs[momentum_input(0, i)] = given.at(momentum_input(0, i));
  // The emission is a tree, but of first order.
  if (has_gluon) query.order = Order::nlo;
}

/// Drops what the calculation does not use, and fills in the defaults of what it does.
void settle_inputs(Query& query) {
  const InputValues<Decimal> given = std::exchange(query.inputs, {});
  if (query.quantities == Quantities::point) settle_momenta(query, given);
  for (const detail::InputRow& row : detail::input_rows) settle_input(query, row, given);
  if (query.quantities == Quantities::coefficients) return query.ew_scheme.reset();
  detail::settle_couplings(query, given);
}

}  // namespace

Query::Query(Quantities kind, const Options& options) : quantities(kind) {
  Options given;
  for (const auto& [spelled, text] : options) {
    std::string name = detail::with_underscores(spelled);
    if (const auto input = input_named(name)) name = name_of(*input);
    if (name != "preset") set_option(*this, name, text);
    if (!given.emplace(name, text).second) throw std::domain_error(name + " is given twice");
  }
  refuse_contradictions(*this, given);
  if (given.contains("preset")) {
    Options filled = given;
    notes = apply_preset(kind, filled);
    given.erase("preset");
    for (const auto& [name, text] : filled) set_option(*this, name, text);
  }
  settle_massless_order(*this, given);
  settle_inputs(*this);
  validate_exactly(inputs);
  detail::validate_momenta(*this, inputs);
  if (digits && resolves_gluon()) throw std::domain_error(std::string(detail::unprovable_gluon));

  const Record used = record();
  for (const auto& [name, text] : given) {
    const bool is_default = text == "false" || (name == "exchange" && text == "all");
    if (!is_default && std::ranges::count(used, name, &Record::value_type::first) == 0) {
      unused.push_back(name);
    }
  }
}

Record Query::record() const {
  Record record;
  for (const OptionRow& row : detail::option_rows()) {
    if (!row.access.text || (row.is_in_effect != nullptr && !row.is_in_effect(*this))) continue;
    if (std::string text = row.access.text(*this); !text.empty())
      record.emplace_back(row.name, std::move(text));
  }
  return record;
}

}  // namespace ttspin
