#include "check/readers/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "query/options.hpp"

namespace ttspin::detail {
namespace {

using Role = Meaning::Role;
using Dictionary = std::map<std::string, Meaning, std::less<>>;

constexpr auto known_units = std::to_array<KnownUnit>({
    {"GeV", Unit::gev, 0, false, "gev/c gev/c2"},
    {"TeV", Unit::gev, 3},
    {"MeV", Unit::gev, -3},
    {"GeV^2", Unit::gev, 0, true, "gev2"},
    {"TeV^2", Unit::gev, 6, true, "tev2"},
    {"fb", Unit::femtobarn},
    {"pb", Unit::femtobarn, 3},
    {"nb", Unit::femtobarn, 6},
    {"ab", Unit::femtobarn, -3},
    {"rad", Unit::radian, 0, false, "radians radian"},
    {degree_symbol, Unit::radian, 0, false, "degrees degree \u00b0"},
    {"%", Unit::fraction, -2, false, "percent pct"},
    {"GeV^-2", Unit::per_gev_squared, 0, false, "/gev2 gev-2 gev(-2)"},
    {"TeV^-2", Unit::per_tev_squared, 0, false, "/tev2 tev-2 tev(-2)"},
    {"GeV^-2", Unit::per_tev_squared, 6},
    {"TeV^-2", Unit::per_gev_squared, -6},
});

std::map<std::string, const KnownUnit*> units_by_spelling() {
  std::map<std::string, const KnownUnit*> units;
  for (const KnownUnit& unit : known_units) {
    for (const std::string& word : words_of(fmt::format("{} {}", unit.symbol, unit.spellings)))
      units.emplace(lower_case(word), &unit);
  }
  return units;
}

using Replacement = std::pair<std::string_view, std::string_view>;

constexpr auto symbols = std::to_array<Replacement>({{"\u03c3", "sigma"},
                                                     {"\u03b8", "theta"},
                                                     {"\u03b2", "beta"},
                                                     {"\u03be", "xi"},
                                                     {"\u03b1", "alpha"},
                                                     {"\u0393", "gamma"},
                                                     {"\u03b4", "delta"},
                                                     {"\u221a", "sqrt"},
                                                     {"\u03a9", "omega"},
                                                     {"\u00b2", "2"}});

/// Without case and punctuation. A coefficient keeps its underscore, since one wrong sign in such a
/// name is more likely another coefficient than a spelling.
std::string key_of(std::string_view name) {
  std::string text =
      replaced_all(std::string(trimmed(name)),
                   {"\u27e8", "\u27e9", "\\overline", "\\mathrm", "\\rm", "\\text"}, "");
  for (const auto& [symbol, word] : symbols) text = replaced_all(std::move(text), {symbol}, word);
  text = lower_case(text);
  const bool ends_in_minus = text.ends_with('-') || text.ends_with("-)");
  const bool is_coefficient =
      text.size() == 6 && text.find_first_of("_- ") == 2 && text.find_first_of("14") == 3;
  text = without(" _-{}$\\^().<>", text);
  return is_coefficient ? text + '_' : ends_in_minus ? text + '-' : text;
}

using Add = std::function<void(std::string_view, const Meaning&)>;

/// What generators and their test programs call the results at momenta.
void add_point_names(Dictionary& known, const Add& add) {
  const auto named = [&](std::string_view name) { return known.at(key_of(name)); };
  Meaning tree = named("real_00");
  tree.is_tree = true;
  for (const std::string& name : words_of(tree.result->spellings))
    known.at(key_of(name)).is_tree = name != "real";
  add("tree_level |me|2 |m|**2 m**2 |a|2 me**2 sqme mesq squared_amplitude amplitude_squared "
      "squared_matrix_element matrix_element_squared m2tree",
      tree);
  Meaning& born = known.at("born");
  born.is_born = true;
  born.alternative = "sigma_lo";
  add("matrix_element_born so_born_born", born);
  add("real_emission matrix_element_real", named("real_00"));
  const auto add_loop = [&](std::string_view names, const std::string& part, bool is_double) {
    for (const bool over_born : {false, true}) {
      Meaning meaning = named(part + (over_born ? "_over_born" : "_00"));
      meaning.is_double_pole = is_double;
      for (const std::string& name : words_of(names))
        add(over_born ? fmt::format("{0}/born {0}/born*ao2pi", name)
                      : fmt::format("{0} matrix_element_{0} so_loop_{0}", name),
            meaning);
    }
  };
  add_loop("finite virtual fin virt finite_part loop one_loop 1loop loop_ep0", "finite", false);
  add_loop("pole single_pole 1eps 1/eps loop_ep1", "pole", false);
  add_loop("double_pole 2eps 1/eps2 loop_ep2", "pole", true);
}

void add_error_names(const Add& add) {
  add("error err errors unc uncertainty stat staterr staterror mcerr mcerror sd std stderr stddev",
      {Role::error});
  add("delta", {.role = Role::error, .alternative = "error"});
  add("relerr relerror relunc relativeerror", {.role = Role::error, .is_relative = true});
  for (const auto& [side, words] : {std::pair{Meaning::Side::upper, "+ plus up upper hi high"},
                                    {Meaning::Side::lower, "- minus down dn lower low"}}) {
    for (const std::string& word : words_of(words))
      add(fmt::format("err{0} error{0}", word), {.role = Role::error, .side = side});
  }
  add("+err +error", {.role = Role::error, .side = Meaning::Side::upper});
}

Dictionary make_dictionary() {
  Dictionary known;
  const Add add = [&](std::string_view names, const Meaning& meaning) {
    for (const std::string& name : words_of(names)) known.emplace(key_of(name), meaning);
  };
  for (const InputEntry& entry : input_catalogue())
    add(fmt::format("{} {}", name_of(entry.input), entry.spellings), {Role::input, entry.input});
  for (const ResultEntry& entry : result_catalogue()) {
    Meaning meaning{.role = Role::result, .result = &entry};
    add(entry.spellings, meaning);
    if (entry.unit == Unit::femtobarn) meaning.unit = unit_named("fb");
    add(entry.name, meaning);
    if (!entry.is_spin_observable()) continue;
    // The LHC literature's names, with ttspin's signs (docs/conventions.md).
    const std::string& axes = entry.axes;
    add(axes[1] == '0'   ? "B1" + axes.substr(0, 1)
        : axes[0] == '0' ? "B2" + axes.substr(1)
                         : "C" + axes,
        meaning);
  }
  for (std::size_t i = 0; i < 20; ++i) {
    const Input input = momentum_input(0, i);
    const char* component = std::array{"E", "px", "py", "pz"}.at(i % 4);
    add(fmt::format("{0} {1}{2} p{2}{1} p{2}{3}", name_of(input), component, i / 4 + 1, i % 4),
        {Role::input, input});
  }
  // MadGraph's habits.
  known.at("cross").customary_unit = unit_named("pb");
  for (const char* name : {"polbeam1", "polbeam2"}) known.at(name).customary_unit = unit_named("%");
  add("ebeam ebeam1 beam_energy", {Role::input, Input::sqrt_s, Conversion::beam_energy});
  add("s q2", {Role::input, Input::sqrt_s, Conversion::square});
  Meaning solid = known.at(key_of("dsigma_dcos"));
  solid.is_per_solid_angle = true;
  add("dsigma/domega dsigma_domega dsig/domega dsig_domega dxs/domega", solid);

  add("theta th angle", {Role::input, Input::cos_theta, Conversion::angle});
  add("theta_min theta_lo theta_low", {Role::input, Input::cos_max, Conversion::angle});
  add("theta_max theta_hi theta_high", {Role::input, Input::cos_min, Conversion::angle});
  add("lo low xlow xmin bin_lo bin_low bin_min", {Role::input, Input::cos_min});
  add("hi high xhigh xmax bin_hi bin_high bin_max", {Role::input, Input::cos_max});
  known.at("lo").alternative = "sigma_lo";
  add_error_names(add);
  add_point_names(known, add);
  add("index idx i n no nr row id # run runname tag label point unnamed:0 seed nevents ncalls time",
      {Role::label});
  return known;
}

Meaning looked_up(std::string_view name) {
  static const Dictionary known = make_dictionary();
  const auto found = known.find(key_of(name));
  return found == known.end() ? Meaning{} : found->second;
}

/// The stem, qualified by a unit, an order or an error; unknown if the two do not go together.
Meaning qualified(Meaning stem, std::string_view word) {
  if (stem.role == Role::unknown || stem.role == Role::label) return {};
  const std::string key = key_of(word);
  if (const KnownUnit* unit = unit_for(stem, word)) {
    if (stem.unit != nullptr && stem.unit != unit && stem.role != Role::error)
      stem.problem = fmt::format("names two units, {} and {}", stem.unit->symbol, unit->symbol);
    stem.unit = unit;
    return stem;
  }
  if (stem.role == Role::input) return {};
  if (const std::optional<Order> order = order_named(key)) {
    stem.order = order;
    return stem;
  }
  Meaning suffix = looked_up(word);
  if (stem.role == Role::error && suffix.role != Role::error)
    suffix = looked_up("err" + std::string(word));
  if (suffix.role != Role::error) return {};
  stem.side = std::max(stem.side, suffix.side);
  stem.alternative = suffix.alternative.empty() || stem.result == nullptr
                         ? suffix.alternative
                         : stem.result->name + "_err";
  stem.role = Role::error;
  stem.is_relative = stem.is_relative || suffix.is_relative;
  return stem;
}

Meaning resolved(std::string_view name, int depth);

/// "sigma [pb]", "sigma (LO)" or "err(sigma)".
Meaning resolved_brackets(std::string_view name, int depth) {
  const std::size_t open = name.rfind(name.back() == ']' ? '[' : '(');
  if (open == no_match) return {};
  const std::string_view inner = trimmed(name.substr(open + 1, name.size() - open - 2));
  Meaning stem = resolved(name.substr(0, open), depth);
  if (inner.empty() || inner == "-" || inner == "1") return stem;
  Meaning whole = qualified(stem, inner);
  if (whole.role == Role::unknown && stem.role == Role::error)
    return qualified(resolved(inner, depth), name.substr(0, open));
  if (whole.role != Role::unknown || is_without_numbers(stem.role) || name.back() == ')')
    return whole;
  stem.problem = "has the unknown unit " + detail::quoted(inner);
  return stem;
}

Meaning resolved(std::string_view name, int depth) {
  constexpr int deepest = 4;
  name = trimmed(name);
  if (name.ends_with(" in")) name.remove_suffix(3);
  Meaning meaning = looked_up(name);
  if (meaning.role != Role::unknown || name.empty() || ++depth > deepest) return meaning;
  if (name.ends_with(']') || name.ends_with(')')) return resolved_brackets(name, depth);
  constexpr std::string_view joints = "_ /.";
  if (const std::size_t last = name.find_last_of(joints); last != no_match) {
    meaning = qualified(resolved(name.substr(0, last), depth), name.substr(last + 1));
    if (meaning.role != Role::unknown) return meaning;
    const std::size_t first = name.find_first_of(joints);
    if (looked_up(name.substr(0, first)).role == Role::error)
      return qualified(resolved(name.substr(first + 1), depth), name.substr(0, first));
  }
  return name.starts_with('d') ? qualified(resolved(name.substr(1), deepest), "error") : meaning;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = std::exchange(diagonal, row[j]) + (letter == b[j - 1] ? 0 : 1);
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

constexpr std::size_t longest_name = 60;

}  // namespace

const KnownUnit* unit_named(std::string_view word) {
  if (word.empty() || word.size() > longest_name ||
      (word.size() > 1 && word[0] <= '9' && word[0] != '/' && word[1] != '/' && word[0] >= '+'))
    return nullptr;
  std::string text = lower_case(word);
  if (text.ends_with("b/sr")) text.resize(text.size() - 3);
  if (contains(text, "ev")) {
    text = replaced_all(without("^{}", text), {"\u207b", "\u2212"}, "-");
    text = replaced(replaced(replaced(text, "**", ""), "\u00b2", "2"), "1/", "/");
  }
  static const auto units = units_by_spelling();
  const auto found = units.find(text);
  return found == units.end() ? nullptr : found->second;
}

const KnownUnit* unit_for(const Meaning& meaning, std::string_view word) {
  const KnownUnit* unit = unit_named(word);
  if (unit == nullptr || meaning.role != Role::input) return unit;
  const auto* fitting = std::ranges::find_if(known_units, [&](const KnownUnit& other) {
    return other.symbol == unit->symbol && other.kind == entry_of(meaning.input).unit;
  });
  return fitting == known_units.end() ? unit : fitting;
}

Meaning meaning_of(std::string_view header) {
  // "sigma+-error" heads one column that holds both.
  for (const std::string_view sign : plus_minus_signs) header = header.substr(0, header.find(sign));
  if (header.size() > longest_name) return {};
  const bool is_negated = trimmed(header).starts_with('-');
  const std::string_view name = trimmed(header).substr(is_negated ? 1 : 0);
  // Without its underscore, pol_e is another word.
  Meaning meaning = resolved(is_one_of(name, {"pole", "Pole", "POLE"}) ? "pole_00" : name, 0);
  meaning.is_negated = is_negated && meaning.role != Role::error;
  if (is_negated && meaning.role == Role::error) meaning.side = Meaning::Side::lower;
  return meaning;
}

std::optional<Order> order_named(std::string_view word) {
  const std::string name = lower_case(word);
  if (name == "lo" || name == "born") return Order::lo;
  return name == "nlo" ? std::optional(Order::nlo) : std::nullopt;
}

bool is_choice(std::string_view header) {
  const OptionRow* row = option_named(lower_case(header));
  return row != nullptr && row->access.kind == OptionRow::Kind::choice && is_physics(row->name) &&
         is_taken_by(taken_by::point, row->name);
}

std::string option_value(std::string_view header, const std::string& value) try {
  if (const std::optional<Order> order = order_named(value))
    return order == Order::lo ? "lo" : "nlo";
  if (is_choice(header)) {
    const Query must_exist(Quantities::coefficients,
                           {{"v", "0"}, {lower_case(header), lower_case(value)}});
    return lower_case(value);
  }
  const Meaning meaning = meaning_of(header);
  const CellParts parts = parts_of(value, is_unit);
  const PrintedNumber number = read_number(parts.value);
  if (meaning.role != Role::input || meaning.conversion != Conversion::none || meaning.is_negated ||
      !meaning.problem.empty() || number.kind != PrintedNumber::Kind::finite)
    return "";
  const KnownUnit* unit = unit_for(meaning, parts.unit);
  if (unit == nullptr) unit = meaning.unit != nullptr ? meaning.unit : meaning.customary_unit;
  if (unit != nullptr && !unit->measures(entry_of(meaning.input).unit)) return "";
  const Decimal exact = number.value.times_power_of_ten(unit == nullptr ? 0 : unit->power);
  return parse_input(meaning.input, exact.text()).short_text();
} catch (const std::domain_error&) {
  return "";
}

std::string nearest_name(std::string_view header) {
  const std::string text =
      lower_case(trimmed(header.substr(0, std::min(header.find('['), longest_name))));
  if (text == "k") return "K_factor";
  std::string nearest;
  // One slip in a short name, two in a long one.
  std::size_t fewest = text.size() < 4 ? 1 : text.size() < 8 ? 2 : 3;
  const auto consider = [&](std::string_view name) {
    const std::size_t edits = edit_distance(text, lower_case(name));
    if (edits >= fewest) return;
    fewest = edits;
    nearest = name;
  };
  std::ranges::for_each(input_names, consider);
  for (const ResultEntry& entry : result_catalogue()) consider(entry.name);
  return nearest;
}

}  // namespace ttspin::detail
