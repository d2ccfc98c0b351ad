#include "query/options.hpp"

#include <algorithm>

#include "ttspin/evaluate/proven.hpp"
#include "ttspin/query/catalogue.hpp"

namespace ttspin::detail {
namespace {

using Access = OptionRow::Access;
using Kind = OptionRow::Kind;
using Choices = std::vector<std::string_view>;

/// `Value` is that of the member, which may be optional.
template <std::regular Value, std::regular Member>
Access choice(Member Query::*member, const Choices& names, Kind kind = Kind::choice) {
  return {kind,
          [=](Query& query, std::string_view name, std::string_view text) {
            query.*member = static_cast<Value>(parse_choice(name, text, names));
          },
          [=](const Query& query) {
            const std::optional<Value> value = query.*member;
            return std::string(value ? names.at(static_cast<std::size_t>(*value)) : "");
          }};
}

Access flag(bool Query::*member) { return choice<bool>(member, {"false", "true"}, Kind::flag); }

template <std::regular Member>
Access whole_number(Member Query::*member, int lowest, int highest) {
  return {Kind::whole_number,
          [=](Query& query, std::string_view name, std::string_view text) {
            query.*member = parse_integer(name, text, lowest, highest);
          },
          [=](const Query& query) {
            const std::optional<int> value = query.*member;
            return value ? std::to_string(*value) : "";
          }};
}

OptionRow row_for(Input input) {
  const InputRow& row = row_of(input);
  std::string help(row.meaning);
  if (row.unit == Unit::per_gev_squared || row.unit == Unit::per_tev_squared)
    help.append(" in ").append(symbol_of(row.unit));
  const auto set = [=](Query& query, std::string_view /*name*/, std::string_view text) {
    query.inputs[input] = parse_input(input, text);
  };
  const auto text = [=](const Query& query) {
    return query.inputs[input] ? query.inputs.at(input).short_text() : "";
  };
  return {name_of(input),
          row.topic,
          row.commands,
          row.unit == Unit::gev ? "GEV" : "X",
          help,
          row.default_value,
          {Kind::number, set, text},
          nullptr,
          row.excludes};
}

bool runs(const Query& query) { return query.inputs[Input::alpha_s_mz].has_value(); }
bool is_of_observables(const Query& query) { return query.quantities == Quantities::observables; }
bool is_of_point(const Query& query) { return query.quantities == Quantities::point; }
bool has_couplings(const Query& query) { return query.quantities != Quantities::coefficients; }

std::vector<OptionRow> rows_beside_inputs() {
  using taken_by::audit, taken_by::calculations, taken_by::check, taken_by::eval, taken_by::events,
      taken_by::figures, taken_by::models, taken_by::point, taken_by::scan;
  constexpr Commands evaluations = eval | taken_by::coefficients | scan;
  // clang-format off
  return {
      {"ew_scheme", Topic::electroweak, models, "NAME",
       "The inputs beside mZ: alpha-gf, gf-mw or alpha-mw", "those given",
       choice<EwScheme>(&Query::ew_scheme, choices_in(ew_scheme_names))},
      {"exchange", Topic::exchange, models, "NAME",
       "Which bosons take part: all, photon or z", "all",
       choice<Exchange>(&Query::exchange, choices_in(exchange_names)),
       [](const Query& query) { return has_couplings(query) && query.exchange != Exchange::all; }},
      {"loops", Topic::strong, models, "N", "Run alpha_s with 1 or 2 loops", "2",
       whole_number(&Query::loops, 1, 2), runs},
      {"flavours", Topic::strong, models, "N",
       "Run it with 3 to 6 flavours", "thresholds at the masses",
       whole_number(&Query::flavours, 3, 6), runs},
      {"fermion", Topic::fermion, (models & ~events) | audit, "NAME",
       "top, bottom, charm, tau or muon", "top",
       choice<Fermion>(&Query::fermion, choices_in(fermions, &FermionProperties::name)),
       [](const Query& query) { return query.inputs[Input::mass].has_value(); }},
      {"order", Topic::convention, taken_by::processes, "ORDER", "lo or nlo", "nlo",
       choice<Order>(&Query::order, {"lo", "nlo"})},
      {"expanded", Topic::convention, calculations | figures, "",
       "Expand the ratios strictly to O(alpha_s)", "", flag(&Query::expanded), is_of_observables},
      {"basis", Topic::convention, calculations | events, "NAME",
       "tnl, krn, kpn, beamline or offdiagonal", "tnl",
       choice<Basis>(&Query::basis, choices_in(bases, &BasisProperties::name)), is_of_observables},
      {"helicities", Topic::selection, eval | scan, "",
       "Add each particle's helicity along its own momentum", "", flag(&Query::helicities),
       [](const Query& query) { return is_of_observables(query) && query.helicities; }},
      {"first_beam", Topic::point, taken_by::momenta, "NAME",
       "Whether particle 1 is the electron or the positron", "electron",
       choice<bool>(&Query::is_positron_first, {"electron", "positron"}), is_of_point},
      {"density", Topic::selection, point, "",
       "Add the tree's density matrix, as generators give it", "", flag(&Query::density),
       [](const Query& query) { return is_of_point(query) && query.density; }},
      {"all", Topic::selection, eval | scan | point, "",
       "Add the derived observables and entanglement markers", "", flag(&Query::all),
       has_couplings},
      {"method", Topic::method, evaluations, "NAME",
       "stable (accurate everywhere), closed (the plain formulas), printed (with the misprints) or "
       "integrate", "stable", choice<Method>(&Query::method, choices_in(method_names))},
      {"nearest", Topic::method, evaluations | point, "",
       "Give the number of the type that is nearest to each exact result, and prove it", "",
       flag(&Query::nearest), [](const Query& query) { return query.nearest; }},
      {"precision", Topic::precision, evaluations | point | audit, "TYPE",
       "The type to compute in: double, long-double, quad or mp50 (50 digits)", "double",
       choice<Precision>(&Query::precision, choices_in(precision_names)),
       [](const Query& query) { return !query.digits; }},
      {"digits", Topic::precision, evaluations | point, "N",
       "Prove N digits (1 to 10000), taking the inputs as exact", "",
       whole_number(&Query::digits, 1, max_proven_digits), nullptr,
       {"precision", "proven digits choose their own precision"}},

      {"param_card", Topic::source, models, "FILE",
       "Masses and couplings from an SLHA card; options win", "", {Kind::text}},
      {"preset", Topic::source, models, "NAME",
       "The default inputs of paper, madgraph or whizard; options and cards win", "paper",
       {Kind::choice}},

      // take_point_sample() reads these.
      {"region", Topic::sample, scan, "NAME",
       "random, soft, collinear, threshold, tilted, boosted, forward, high-energy or all", "random",
       {Kind::choice}},
      {"count", Topic::sample, scan, "N", "How many points", "1000", {Kind::whole_number}},
      {"seed", Topic::sample, scan, "N", "The seed of the random points", "1",
       {Kind::whole_number}},
      {"particles", Topic::sample, scan, "N", "4, or 5 with a gluon", "5", {Kind::whole_number}},

      // The judge reads these.
      {"min_digits", Topic::judge, check | point, "N",
       "How many correct digits a value without an error needs", "10; 4 beside float momenta",
       {Kind::whole_number}},
      {"false_alarm", Topic::judge, check | events, "X",
       "How often right results with statistical errors may fail", "0.003", {Kind::number}},
      {"inputs", Topic::judge, check | point, "HOW",
       "Whether the printed inputs are exact or rounded; auto decides from the file", "auto",
       {Kind::choice}},
      {"exact_in", Topic::judge, check | scan, "TYPE",
       "float judges momenta as a program in single precision held them", "from their digits",
       {Kind::choice}},
      {"columns", Topic::judge, check, "A,B,C",
       "The names of the columns, in place of a header; - skips one", "", {Kind::text}},
      {"rename", Topic::judge, check | point, "THEIRS=OURS,...",
       "Other names for some columns; -OURS reverses a sign, - skips one", "", {Kind::text}},
      {"histogram", Topic::judge, check, "NAME",
       "Which histogram of a HwU, YODA or Rivet file to read", "", {Kind::text}},
      {"bin_width", Topic::judge, check, "X",
       "The rows are bins of this width around cos_theta", "", {Kind::number}},
      {"strict", Topic::judge, check | point, "",
       "Fail if anything was not compared, or has too few digits to show --min-digits", "",
       {Kind::flag}},
      {"weight", Topic::judge, events, "NAME",
       "Use the weight of this name from <rwgt>", "each event's own", {Kind::text}},
  };
  // clang-format on
}

}  // namespace

const std::vector<OptionRow>& option_rows() {
  static const std::vector<OptionRow> rows = [] {
    std::vector<OptionRow> all;
    for (std::size_t i = 0; i < input_names.size(); ++i)
      all.push_back(row_for(static_cast<Input>(i)));
    std::ranges::move(rows_beside_inputs(), std::back_inserter(all));
    return all;
  }();
  return rows;
}

const OptionRow* option_named(std::string_view name) {
  const auto found = std::ranges::find(option_rows(), name, &OptionRow::name);
  return found == option_rows().end() ? nullptr : &*found;
}

bool has_topic(std::string_view name, std::initializer_list<Topic> topics) {
  const OptionRow* row = option_named(name);
  return row != nullptr && std::ranges::count(topics, row->topic) > 0;
}

bool is_taken_by(Commands commands, std::string_view name) {
  const OptionRow* row = option_named(name);
  return row != nullptr && (row->commands & commands) != 0;
}

bool is_physics(std::string_view name) {
  return option_named(name) != nullptr &&
         !has_topic(name, {Topic::precision, Topic::method, Topic::selection, Topic::sample,
                           Topic::judge});
}

}  // namespace ttspin::detail
