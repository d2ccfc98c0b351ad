#include "ttspin/query/query.hpp"

#include <algorithm>

#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/evaluate/proven.hpp"
#include "ttspin/query/derived_couplings.hpp"
#include "ttspin/query/param_card.hpp"

namespace ttspin {
namespace {

using detail::parse_choice;
using detail::parse_integer;
using Names = std::vector<std::string_view>;

constexpr std::array<std::string_view, 2> order_names = {"lo", "nlo"};
constexpr std::array<std::string_view, 2> beam_names = {"electron", "positron"};
constexpr std::array<std::string_view, 2> truth_names = {"false", "true"};

template <std::ranges::range Table, class Projection = std::identity>
Names names_in(const Table& table, Projection projection = {}) {
  Names names;
  for (const auto& entry : table) names.push_back(std::invoke(projection, entry));
  return names;
}

void set_option(Query& query, const std::string& name, std::string_view text) {
  const auto choose = [&]<class Choice>(Choice& target, const Names& choices) {
    target = static_cast<Choice>(parse_choice(name, text, choices));
  };
  if (const auto input = input_named(name))
    query.inputs[*input] = parse_input(*input, text);
  else if (name == "fermion")
    choose(query.fermion, names_in(fermions, &FermionProperties::name));
  else if (name == "order")
    choose(query.order, names_in(order_names));
  else if (name == "method")
    choose(query.method, names_in(method_names));
  else if (name == "precision")
    choose(query.precision, names_in(precision_names));
  else if (name == "basis")
    choose(query.basis, names_in(bases, &BasisProperties::name));
  else if (name == "ew_scheme")
    choose(query.ew_scheme.emplace(), names_in(ew_scheme_names));
  else if (name == "exchange")
    choose(query.exchange, names_in(exchange_names));
  else if (name == "density")
    choose(query.density, names_in(truth_names));
  else if (name == "first_beam")
    choose(query.is_positron_first, names_in(beam_names));
  else if (name == "expanded")
    choose(query.expanded, names_in(truth_names));
  else if (name == "all")
    choose(query.all, names_in(truth_names));
  else if (name == "helicities")
    choose(query.helicities, names_in(truth_names));
  else if (name == "digits")
    query.digits = parse_integer(name, text, 1, max_proven_digits);
  else if (name == "loops")
    query.loops = parse_integer(name, text, 1, 2);
  else if (name == "flavours")
    query.flavours = parse_integer(name, text, 3, 6);
  else
    throw std::domain_error(detail::quoted(name) + " is not an option");
}

void refuse_contradictions(const Query& query, const Options& given) {
  const auto shown = [&](std::string_view name) {
    return std::string(name) + " = " + detail::quoted(given.find(name)->second);
  };
  const auto exclude = [&](std::string_view first, const Names& others, std::string_view cause) {
    for (const std::string_view other : others) {
      if (!given.contains(first) || !given.contains(other)) continue;
      throw std::domain_error(shown(first) + " contradicts " + shown(other) + ": " +
                              std::string(cause));
    }
  };
  const Names running = {"alpha_s_mz", "scale", "loops", "flavours"};
  exclude("v", {"xi", "sqrt_s"}, "give only one of v, xi and sqrt_s");
  exclude("xi", {"sqrt_s"}, "give only one of v, xi and sqrt_s");
  exclude("digits", {"precision"}, "proven digits choose their own precision");
  exclude("cos_theta", {"cos_min", "cos_max"}, "give an angle or an interval");
  exclude("alpha_s", running, "a fixed coupling does not run");
  if (!properties(query.fermion).is_quark()) {
    exclude("fermion", {"alpha_s"}, "leptons radiate photons, with the coupling alpha");
    exclude("fermion", running, "leptons radiate photons, with the coupling alpha");
  }
  if (query.method == Method::integrate) {
    exclude("method", {"digits"}, "integration estimates its error, and cannot prove it");
    if (query.order == Order::lo) exclude("method", {"order"}, "the Born terms have no integral");
  }
  if (query.order == Order::lo)
    exclude("min_gluon_energy", {"order"},
            "the window is empty, as there is no gluon at leading order");
  if (query.quantities == Quantities::coefficients && query.has_gluon_cut())
    throw std::domain_error(
        "the coefficients include every gluon; a cut on its energy applies to the observables");
  if (query.resolves_gluon() && query.method != Method::stable)
    throw std::domain_error(shown("method") +
                            ": gluon cuts and helicities have only the stable method");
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
    using enum Input;
    const bool is_point = query_.quantities == Quantities::point;
    is_point ? use_momenta() : use_energy();
    if (query_.quantities != Quantities::coefficients || given_[sqrt_s])
      use(mass, properties(query_.fermion).pole_mass);
    if (query_.quantities == Quantities::coefficients) {
      query_.ew_scheme.reset();
      return;
    }
    if (!is_point) use_angles();
    use(pol_e, "0");
    use(pol_p, "0");
    use(mz, defaults::mz);
    use(gamma_z, defaults::gamma_z);
    detail::settle_couplings(query_, given_);
    use_new_terms();
    if (query_.order == Order::lo) return;
    if (!is_point) {
      use(min_gluon_energy);
      use(max_gluon_energy);
    }
    const bool is_quark = properties(query_.fermion).is_quark();
    const bool sets_scale = is_quark && !given_[alpha_s] && !given_[scale];
    if (is_point && (detail::particle_count(query_.inputs) == 4 || sets_scale)) use(mu);
    if (!is_quark) return;
    use(alpha_s);
    use(scale);
    if (!given_[alpha_s]) use(alpha_s_mz, defaults::alpha_s_mz);
  }

 private:
  void use(Input input, std::string_view otherwise = {}) {
    query_.inputs[input] = given_[input];
    if (!given_[input] && !otherwise.empty()) query_.inputs[input] = Decimal(otherwise);
  }

  void use_energy() {
    for (const Input input : {Input::v, Input::xi, Input::sqrt_s}) use(input);
  }

  void use_new_terms() {
    std::ranges::for_each(contact_inputs, [&](Input input) { use(input); });
    if (query_.exchange == Exchange::photon) return;
    use(Input::delta_gl);
    use(Input::delta_gr);
  }

  void use_angles() {
    use(Input::cos_theta);
    if (!given_[Input::cos_min] && !given_[Input::cos_max]) return;
    use(Input::cos_min, "-1");
    use(Input::cos_max, "1");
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

std::string_view version() { return TTSPIN_VERSION; }

Query::Query(Quantities kind, const Options& options) : quantities(kind) {
  Options given;
  for (const auto& [spelled, text] : options) {
    std::string name = spelled;
    std::ranges::replace(name, '-', '_');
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
  const auto add_choice = [&](const char* name, const auto& names, auto choice) {
    record.emplace_back(name, names.at(static_cast<std::size_t>(choice)));
  };
  inputs.for_each(
      [&](Input input, const Decimal& x) { record.emplace_back(name_of(input), x.short_text()); });
  if (ew_scheme) add_choice("ew_scheme", ew_scheme_names, *ew_scheme);
  if (exchange != Exchange::all && quantities != Quantities::coefficients)
    add_choice("exchange", exchange_names, exchange);
  if (inputs[Input::alpha_s_mz]) record.emplace_back("loops", std::to_string(loops));
  if (inputs[Input::alpha_s_mz] && flavours)
    record.emplace_back("flavours", std::to_string(*flavours));
  if (inputs[Input::mass]) record.emplace_back("fermion", properties(fermion).name);
  add_choice("order", order_names, order);
  if (quantities == Quantities::observables) {
    add_choice("expanded", truth_names, expanded);
    record.emplace_back("basis", properties(basis).name);
    if (helicities) add_choice("helicities", truth_names, helicities);
    add_choice("all", truth_names, all);
  }
  if (quantities == Quantities::point) {
    add_choice("first_beam", beam_names, is_positron_first);
    if (density) add_choice("density", truth_names, density);
    add_choice("all", truth_names, all);
  }
  add_choice("method", method_names, method);
  if (digits) {
    record.emplace_back("digits", std::to_string(*digits));
  } else {
    add_choice("precision", precision_names, precision);
  }
  return record;
}

}  // namespace ttspin
