#include "ttspin/query/query.hpp"

#include <algorithm>

#include "ttspin/evaluate/proven.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin {
namespace {

using detail::parse_choice;
using detail::parse_integer;
using Names = std::vector<std::string_view>;

constexpr std::array<std::string_view, 2> order_names = {"lo", "nlo"};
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
  else if (name == "expanded")
    choose(query.expanded, names_in(truth_names));
  else if (name == "all")
    choose(query.all, names_in(truth_names));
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
  if (!given.contains("v") && !given.contains("xi") && !given.contains("sqrt_s")) {
    throw std::domain_error("one of sqrt_s, v and xi is required");
  }
}

/// Drops what the calculation does not use, and fills in the defaults of what it does.
void settle_inputs(Query& query) {
  using enum Input;
  const InputValues<Decimal> given = std::exchange(query.inputs, {});
  const auto use = [&](Input input, std::string_view otherwise = {}) {
    query.inputs[input] = given[input];
    if (!given[input] && !otherwise.empty()) query.inputs[input] = Decimal(otherwise);
  };
  for (const Input input : {v, xi, sqrt_s}) use(input);
  if (query.quantities == Quantities::observables || given[sqrt_s]) {
    use(mass, properties(query.fermion).pole_mass);
  }
  if (query.quantities == Quantities::coefficients) {
    query.ew_scheme.reset();
    return;
  }

  use(cos_theta);
  if (given[cos_min] || given[cos_max]) {
    use(cos_min, "-1");
    use(cos_max, "1");
  }
  use(pol_e, "0");
  use(pol_p, "0");
  use(mz, defaults::mz);
  use(gamma_z, defaults::gamma_z);
  detail::settle_couplings(query, given);
  if (query.order == Order::lo || !properties(query.fermion).is_quark()) return;
  use(alpha_s);
  use(scale);
  if (!given[alpha_s]) use(alpha_s_mz, defaults::alpha_s_mz);
}

}  // namespace

std::string_view version() { return TTSPIN_VERSION; }

Query::Query(Quantities kind, const Options& options) : quantities(kind) {
  Options given;
  for (const auto& [spelled, text] : options) {
    std::string name = spelled;
    std::ranges::replace(name, '-', '_');
    set_option(*this, name, text);
    if (!given.emplace(name, text).second) throw std::domain_error(name + " is given twice");
  }
  refuse_contradictions(*this, given);
  settle_inputs(*this);
  validate_exactly(inputs);

  const Record used = record();
  for (const auto& [name, text] : given) {
    if (text != "false" &&
        std::ranges::find(used, name, &Record::value_type::first) == used.end()) {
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
  if (inputs[Input::alpha_s_mz]) record.emplace_back("loops", std::to_string(loops));
  if (inputs[Input::alpha_s_mz] && flavours)
    record.emplace_back("flavours", std::to_string(*flavours));
  if (inputs[Input::mass]) record.emplace_back("fermion", properties(fermion).name);
  add_choice("order", order_names, order);
  if (quantities == Quantities::observables) {
    add_choice("expanded", truth_names, expanded);
    record.emplace_back("basis", properties(basis).name);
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
