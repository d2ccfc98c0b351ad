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
        throw std::domain_error(shown(first) + " contradicts " + shown(other) + ": " +
                                std::string(cause));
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
    throw std::domain_error(shown("method") +
                            ": gluon cuts and helicities have only the stable method");
  if (query.nearest) exclude("nearest", "digits", "proven digits are rounded to no type");
  if (query.nearest && (query.method != Method::stable || query.resolves_gluon()))
    throw std::domain_error(std::string(detail::nearest_needs_bounds));
  if (query.quantities == Quantities::point) {
    if (query.method != Method::stable)
      throw std::domain_error(shown("method") + ": a point has only the stable method");
    return;
  }
  if (!given.contains("v") && !given.contains("xi") && !given.contains("sqrt_s")) {
    throw std::domain_error("one of sqrt_s, v and xi is required");
  }
}

/// Four momenta without a mass have only the Born term.
void settle_massless_order(Query& query, const Options& given) {
  if (query.quantities != Quantities::point || query.inputs[Input::mass] != Decimal() ||
      query.inputs[momentum_input(4, 0)] || query.order == Order::lo)
    return;
  if (given.contains("order"))
    throw std::domain_error("order = nlo contradicts mass = 0: " +
                            std::string(detail::why_mass_is_needed));
  query.order = Order::lo;
  query.notes.push_back("there is no virtual correction at mass = 0: " +
                        std::string(detail::why_mass_is_needed));
}

/// Drops what the calculation does not use, and fills in the defaults of what it does.
class InputSettler {
 public:
  explicit InputSettler(Query& query) : query_(query), given_(std::exchange(query.inputs, {})) {}

  void settle() {
    if (is_point()) use_momenta();
    for (const detail::InputRow& row : detail::input_rows) settle(row);
    if (query_.quantities == Quantities::coefficients) return query_.ew_scheme.reset();
    detail::settle_couplings(query_, given_);
  }

 private:
  [[nodiscard]] bool is_point() const { return query_.quantities == Quantities::point; }

  void settle(const detail::InputRow& row) {
    using enum Input;
    const auto use_if = [&](bool has_effect, std::string_view otherwise = {}) {
      if (!has_effect) return;
      query_.inputs[row.input] = given_[row.input];
      if (!given_[row.input] && !otherwise.empty()) query_.inputs[row.input] = Decimal(otherwise);
    };
    const bool has_couplings = query_.quantities != Quantities::coefficients;
    const bool has_angles = query_.quantities == Quantities::observables;
    const bool radiates = has_couplings && query_.order == Order::nlo;
    const bool has_gluon = radiates && properties(query_.fermion).is_quark();
    switch (row.topic) {
      case Topic::energy:
        return use_if(!is_point());
      case Topic::angle:
        return use_if(has_angles);
      case Topic::interval:
        return use_if(has_angles && (given_[cos_min] || given_[cos_max]), row.default_value);
      case Topic::fermion:
        return use_if(has_couplings || given_[sqrt_s], properties(query_.fermion).pole_mass);
      case Topic::beams:
      case Topic::z_boson:
        return use_if(has_couplings, row.default_value);
      case Topic::strong:
        return use_if(has_gluon,
                      row.input == alpha_s_mz && !given_[alpha_s] ? row.default_value : "");
      case Topic::gluon_cut:
        return use_if(radiates && has_angles);
      case Topic::z_coupling:
        return use_if(has_couplings && query_.exchange != Exchange::photon);
      case Topic::point:
        return use_if(radiates && is_point() &&
                      (detail::particle_count(query_.inputs) == 4 ||
                       (has_gluon && !given_[alpha_s] && !given_[scale])));
      case Topic::electroweak:
      case Topic::momentum:
        return;  // Each is settled as a whole.
      default:
        return use_if(has_couplings);
    }
  }

  void use_momenta() {
    bool has_gluon = false;
    for (std::size_t i = 0; i < 4; ++i) has_gluon = has_gluon || given_[momentum_input(4, i)];
    for (std::size_t i = 0; i < (has_gluon ? 20 : 16); ++i)
      query_.inputs[momentum_input(0, i)] = given_.at(momentum_input(0, i));
    // The emission is a tree, but of first order.
    if (has_gluon) query_.order = Order::nlo;
  }

  Query& query_;
  InputValues<Decimal> given_;
};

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
  InputSettler(*this).settle();
  validate_exactly(inputs);
  detail::validate_momenta(*this, inputs);
  if (digits && resolves_gluon()) throw std::domain_error(std::string(detail::unprovable_gluon));

  const Record used = record();
  for (const auto& [name, text] : given) {
    const bool is_default = text == "false" || (name == "exchange" && text == "all");
    if (!is_default && std::ranges::find(used, name, &Record::value_type::first) == used.end()) {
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
