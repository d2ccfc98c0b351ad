#include "ttspin/query/param_card.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "query/card_remarks.hpp"
#include "query/options.hpp"
#include "ttspin/query/derived_couplings.hpp"

namespace ttspin {
namespace {

using Keys = std::vector<std::string>;

const std::string first_slot = "SMINPUTS 1";

/// Where MadGraph has the pole mass, and where standard SLHA has it. SMINPUTS 5 is no pole mass.
Keys mass_keys(Fermion fermion) {
  Keys keys = {"MASS " + std::to_string(properties(fermion).pdg_code)};
  if (fermion == Fermion::top) keys.emplace_back("SMINPUTS 6");
  if (fermion == Fermion::tau) keys.emplace_back("SMINPUTS 7");
  if (fermion == Fermion::muon) keys.emplace_back("SMINPUTS 13");
  return keys;
}

/// What SMINPUTS 1 holds. Its size tells: a 1/alpha below mZ in GeV would allow no real W mass.
Input meaning_of_first_slot(const Card& card) {
  const Card::Entry& entry = *card.find(first_slot);
  const auto mentions = [&](const char* word) { return detail::contains(entry.comment, word); };
  const bool says_mw = mentions("mw") && !mentions("aew") && !mentions("alpha");
  const std::optional<Decimal> value = detail::readable_number(card, first_slot);
  // The error is reported if the entry is needed.
  if (!value) return says_mw ? Input::mw : Input::alpha_inverse;
  const bool fits_mw = value > Decimal("60") && value < Decimal("91");
  if (fits_mw ? mentions("aewm1") || mentions("^-1") : says_mw) {
    throw detail::error_at_line(
        entry.line,
        "{} = {} does not fit its comment {}: unable to tell whether it is mW or 1/alpha",
        first_slot, value->short_text(), detail::quoted(entry.comment));
  }
  return fits_mw ? Input::mw : value < Decimal("1") ? Input::alpha : Input::alpha_inverse;
}

/// Takes what is needed from a card, and collects all that stands in the way.
class Merger {
 public:
  Merger(const Card& card, Options& options, OptionStyle style, bool takes_defaults)
      : card_(card),
        options_(options),
        style_(style),
        has_preset_(options.contains("preset") && options.at("preset") != "paper"),
        takes_defaults_(takes_defaults && !has_preset_) {}

  /// From the first of the keys that the card has.
  void take(Input input, const Keys& keys) {
    if (is_overridden(input)) return;
    const auto key = std::ranges::find_if(keys, [&](const std::string& k) { return has(k); });
    if (key == keys.end()) {
      add_missing(keys[0] + " is missing" + (keys.size() > 1 ? ", as is " + keys[1] : ""), input);
      return;
    }
    const std::optional<Decimal> value = read(input, *key);
    if (!value) return;
    options_[std::string(name_of(input))] = value->short_text();
    std::string text = fmt::format("{} = {} from {}", name_of(input), value->short_text(), *key);
    const char* meaning = input == Input::mw ? "mW" : input == Input::alpha ? "alpha" : "1/alpha";
    if (*key == first_slot) text.append(", taken as ").append(meaning);
    notes.push_back({.text = text, .subject = input});
    for (auto other = key + 1; other != keys.end(); ++other) {
      const std::optional<Decimal> second = detail::readable_number(card_, *other);
      if (second && second != value)
        note(*other + " = " + second->short_text() + " differs from it, and is not used");
    }
  }

  void take_mass(Fermion fermion, bool may_be_zero) {
    const Keys keys = mass_keys(fermion);
    const bool must_be_positive = !may_be_zero && !is_given(Input::mass);
    take(Input::mass, keys);
    if (!must_be_positive || !is_given(Input::mass) || options_.at("mass") != "0") return;
    const std::string& key = has(keys.front()) ? keys.front() : keys.back();
    add_problem(
        detail::error_at_line(card_.find(key)->line, key + ": mass = 0: must be positive").what(),
        Input::mass);
  }

  void take_couplings(std::optional<EwScheme> scheme) {
    const bool has_alpha = is_given(Input::alpha) || is_given(Input::alpha_inverse);
    const bool needs_nothing = is_given(Input::sin2w) && (has_alpha || is_given(Input::gf));
    if (has(first_slot) && !needs_nothing) slot_ = meaning_of_first_slot(card_);
    if (is_given(Input::sin2w) && !scheme && !is_given(Input::mw)) {
      is_overridden(Input::sin2w);
      const bool uses_gf = is_given(Input::gf) || (!card_has_alpha() && has("SMINPUTS 2"));
      uses_gf && !has_alpha ? take(Input::gf, {"SMINPUTS 2"}) : take_alpha();
      return;
    }
    if (!scheme) scheme = choose_scheme(has_alpha);
    if (!scheme) return;
    if (scheme != EwScheme::gf_mw) take_alpha();
    if (scheme != EwScheme::alpha_mw) take(Input::gf, {"SMINPUTS 2"});
    if (scheme != EwScheme::alpha_gf) take(Input::mw, mw_keys());
    constexpr std::array sources = {"alpha, G_F and mZ", "G_F, mW and mZ", "alpha, mW and mZ"};
    const auto index = static_cast<std::size_t>(*scheme);
    note(fmt::format("the couplings follow from {} (scheme {})", sources.at(index),
                     ew_scheme_names.at(index)));
  }

  /// Adds the derived couplings for those who read the options, and tests the card's spare mW.
  void restate_couplings(const Options& choices) {
    Options electroweak = choices;
    for (const auto& [name, text] : options_) {
      if (name == "mz" || detail::has_topic(name, {detail::Topic::electroweak}))
        electroweak[name] = text;
    }
    const Query query(Quantities::observables, electroweak);
    for (const Input input : {Input::alpha, Input::sin2w}) {
      // A preset would take them for inputs.
      if (const auto& value = query.inputs[input]; value && !is_given(input) && !has_preset_)
        options_[std::string(name_of(input))] = value->short_text();
    }
    if (query.ew_scheme != EwScheme::alpha_gf || is_given(Input::mw)) return;
    for (const std::string& key : mw_keys()) {
      const std::optional<Decimal> mw = detail::readable_number(card_, key);
      const std::string clash = mw ? detail::mw_clash(*mw, query.inputs) : "";
      if (clash.empty()) continue;
      note(fmt::format("{}: {}; {} or {} would use it", key, clash,
                       spelled_option(style_, "ew_scheme", "gf-mw"),
                       spelled_option(style_, "ew_scheme", "alpha-mw")));
      return;
    }
  }

  void refuse_if_incomplete() const {
    if (problems_.empty()) return;
    throw std::domain_error(detail::joined(problems_, "; ") + "; correct the card, or give " +
                            detail::joined(remedies_, " and "));
  }

  void note(std::string text, detail::Note::Kind kind = {}) {
    if (!text.empty()) notes.push_back({std::move(text), kind});
  }

  std::vector<detail::Note> notes;

 private:
  [[nodiscard]] bool has(const std::string& key) const { return card_.find(key) != nullptr; }
  [[nodiscard]] bool is_given(Input input) const { return options_.contains(name_of(input)); }
  [[nodiscard]] bool card_has_alpha() const { return slot_ && slot_ != Input::mw; }

  [[nodiscard]] Keys mw_keys() const {
    return slot_ == Input::mw ? Keys{first_slot, "MASS 24"} : Keys{"MASS 24"};
  }

  bool is_overridden(Input input) {
    if (is_given(input)) note(std::string(name_of(input)) + " from the option, not from the card");
    return is_given(input);
  }

  void take_alpha() {
    if (is_overridden(Input::alpha) || is_overridden(Input::alpha_inverse)) return;
    if (card_has_alpha()) return take(slot_.value_or(Input::alpha), {first_slot});
    add_missing(first_slot + (slot_ ? " holds mW, so alpha is missing" : " is missing"),
                Input::alpha);
  }

  /// What the user gave must take effect; the card fills the rest, with mW as its last choice.
  std::optional<EwScheme> choose_scheme(bool has_alpha) {
    const std::array given = {has_alpha, is_given(Input::gf), is_given(Input::mw)};
    const std::array on_card = {card_has_alpha(), has("SMINPUTS 2"),
                                slot_ == Input::mw || has("MASS 24")};
    std::array chosen = given;
    for (const std::size_t i : {1, 0, 2}) {
      if (std::ranges::count(chosen, true) < 2 && on_card[i]) chosen[i] = true;
    }
    const auto [alpha, gf, mw] = chosen;
    if (alpha && gf) return EwScheme::alpha_gf;
    if (mw && (alpha || gf)) return gf ? EwScheme::gf_mw : EwScheme::alpha_mw;
    if (takes_defaults_) note("the couplings are incomplete, so ttspin's defaults give the rest");
    if (has_preset_ || takes_defaults_) {
      if (has("SMINPUTS 2")) take(Input::gf, {"SMINPUTS 2"});
      if (has("MASS 24")) take(Input::mw, {"MASS 24"});
      if (on_card[0]) take_alpha();
      return std::nullopt;
    }

    constexpr std::array places = {"alpha (SMINPUTS 1)", "G_F (SMINPUTS 2)", "mW (MASS 24)"};
    constexpr std::array names = {"alpha", "gf", "mw"};
    Keys missing;
    Keys options;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (chosen[i]) continue;
      missing.emplace_back(places[i]);
      options.push_back(spelled_option(style_, names[i]));
    }
    const std::string count = missing.size() == places.size() ? "two of " : "one of ";
    problems_.push_back("the couplings need " + count + detail::joined(missing, ", "));
    remedies_.push_back(count + detail::joined(options, ", "));
    return std::nullopt;
  }

  std::optional<Decimal> read(Input input, const std::string& key) {
    const Card::Entry& entry = *card_.find(key);
    const std::string place = detail::error_at_line(entry.line, key).what();
    try {
      if (entry.value.starts_with("auto"))
        throw detail::refusal("{} is Auto, which only MadGraph can compute", place);
      if (entry.value.starts_with("scan"))
        throw detail::refusal("{} is a scan, {}", place, scan_advice(input, entry.value));
      Decimal value = card_.number(key);
      detail::about(place, [&] { parse_input(input, value.text()); });
      return value;
    } catch (const std::domain_error& error) {
      add_problem(error.what(), input);
      return std::nullopt;
    }
  }

  [[nodiscard]] std::string scan_advice(Input input, const std::string& written) const {
    std::string list = detail::without("[] ", written.substr(written.find(':') + 1));
    // MadGraph also takes Python expressions, which are not ours to pass on.
    if (list.empty() || list.find_first_not_of("0123456789.,e+-") != std::string::npos)
      list = "a,b,c";
    return "which `ttspin scan " + spelled_option(OptionStyle::command_line, name_of(input), list) +
           "` makes";
  }

  void add_missing(const std::string& problem, Input remedy) {
    if (!takes_defaults_ && !has_preset_) return add_problem(problem, remedy);
    note(has_preset_ ? fmt::format("{}, so the preset gives {}", problem, name_of(remedy))
                     : fmt::format("{}, so {} is ttspin's default", problem, name_of(remedy)));
  }

  void add_problem(const std::string& problem, Input remedy) {
    problems_.push_back(problem);
    remedies_.push_back(spelled_option(style_, name_of(remedy)));
  }

  const Card& card_;
  Options& options_;
  OptionStyle style_;
  /// It fills what the card lacks.
  bool has_preset_;
  bool takes_defaults_;
  std::optional<Input> slot_;
  std::vector<std::string> problems_;
  std::vector<std::string> remedies_;
};

void take_strong_coupling(Merger& merger, Quantities kind, const Options& options) {
  const auto is_given = [&](const std::string& name) { return options.contains(name); };
  const auto running = detail::words_of(detail::row_of(Input::alpha_s).excludes.names);
  // A generator evaluates one point with the card's value as it stands.
  if (kind == Quantities::point && std::ranges::none_of(running, is_given))
    return merger.take(Input::alpha_s, {"SMINPUTS 3"});
  merger.take(Input::alpha_s_mz, {"SMINPUTS 3"});
  if (!options.contains("flavours"))
    merger.note("alpha_s runs with the other quarks' thresholds at ttspin's pole masses");
}

/// Another program's default inputs: a card that fills what nothing else gives.
struct Preset {
  std::string_view name;
  /// Lines of a card, with semicolons between them.
  std::string_view card;
};

/// MadGraph5_aMC@NLO's model sm, and WHIZARD's SM.mdl.
constexpr auto presets = std::to_array<Preset>({
    {"paper", ""},
    {"madgraph",
     "BLOCK SMINPUTS; 1 132.507; 2 1.16639e-5; 3 0.118; BLOCK MASS; 5 4.7; 6 173; 15 1.777; "
     "23 91.188; DECAY 23 2.441404"},
    {"whizard",
     "BLOCK SMINPUTS; 2 1.16639e-5; 3 0.1178; BLOCK MASS; 4 1.2; 5 4.2; 6 173.1; 15 1.77705; "
     "23 91.1882; 24 80.419; DECAY 23 2.443"},
});

}  // namespace

std::string spelled_option(OptionStyle style, std::string_view name, std::string_view value) {
  std::string text(name);
  if (style == OptionStyle::command_line) {
    std::ranges::replace(text, '_', '-');
    text.insert(0, "--");
  }
  if (!value.empty()) text.append(style == OptionStyle::keyword ? "=" : " ").append(value);
  return text;
}

std::vector<std::string> detail::texts_of(const std::vector<Note>& notes) {
  std::vector<std::string> texts;
  std::ranges::transform(notes, std::back_inserter(texts), &Note::text);
  return texts;
}

std::vector<std::string> apply_card(const Card& card, Quantities kind, Options& options,
                                    OptionStyle style) {
  return detail::texts_of(detail::merge_card(card, kind, options, style));
}

std::vector<detail::Note> detail::merge_card(const Card& card, Quantities kind, Options& options,
                                             OptionStyle style, bool takes_defaults) {
  Options merged;
  for (const auto& [spelled, text] : options) merged[with_underscores(spelled)] = text;
  // A query from the options that are no numbers, to learn what the calculation needs.
  Options choices = merged;
  std::erase_if(choices, [](const auto& option) { return input_named(option.first).has_value(); });
  choices["v"] = "0";
  const Query query(Quantities::coefficients, choices);
  std::optional<EwScheme> scheme;
  if (merged.contains("ew_scheme")) {
    scheme = static_cast<EwScheme>(parse_choice("ew_scheme", merged.at("ew_scheme"),
                                                {ew_scheme_names.begin(), ew_scheme_names.end()}));
  }

  if (!card.has_entries()) {
    const std::string beams = unused_beams(card, {}, style);
    throw refusal("has no BLOCK MASS, BLOCK SMINPUTS or DECAY entry{}{}",
                  beams.empty() ? "" : ", so it is a run card and no parameter card: ", beams);
  }
  Merger merger(card, merged, style, takes_defaults);
  const bool needs_couplings = kind != Quantities::coefficients;
  if (needs_couplings || merged.contains("sqrt_s"))
    merger.take_mass(query.fermion, kind == Quantities::point);
  if (needs_couplings) {
    merger.take(Input::mz, {"MASS 23", "SMINPUTS 4"});
    merger.take(Input::gamma_z, {"DECAY 23"});
    merger.take_couplings(scheme);
    const bool has_gluon = query.order == Order::nlo || merged.contains("p5_E");
    if (has_gluon && properties(query.fermion).is_quark() && !merged.contains("alpha_s"))
      take_strong_coupling(merger, kind, merged);
  }
  merger.refuse_if_incomplete();
  if (needs_couplings) {
    merger.restate_couplings(choices);
    merger.note(unused_beams(card, merged, style), Note::Kind::unused_beams);
    merger.note(unused_blocks(card, merged));
    if (query.fermion == Fermion::top)
      merger.note(dim6top_advice(card, merged, style), Note::Kind::dim6top);
  }
  if (merger.notes.empty()) merger.note("nothing in the card is needed here");
  options = std::move(merged);
  return merger.notes;
}

std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options, OptionStyle style) {
  return detail::about(detail::card_title(card.string()),
                       [&] { return apply_card(Card::read(card), kind, options, style); });
}

std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options) {
  return apply_param_card(card, kind, options, OptionStyle::keyword);
}

std::vector<std::string> apply_preset(Quantities kind, Options& options) {
  Options filled = options;
  const auto name = filled.extract("preset");
  if (!name) return {};
  const Preset& preset = presets.at(
      detail::parse_choice("preset", name.mapped(), detail::choices_in(presets, &Preset::name)));
  std::vector<std::string> notes;
  if (!preset.card.empty()) {
    Card card;
    for (const std::string& line : detail::split(preset.card, ';')) card.add_line(line, 0);
    Options choice = {{"v", "0"}};
    if (filled.contains("fermion")) choice["fermion"] = filled.at("fermion");
    const FermionProperties& fermion = properties(Query(Quantities::coefficients, choice).fermion);
    if (card.find(fmt::format("MASS {}", fermion.pdg_code)) == nullptr &&
        !filled.contains("mass")) {
      card.add_line("BLOCK MASS", 0);
      card.add_line(fmt::format("{} {}", fermion.pdg_code, fermion.pole_mass), 0);
      notes.push_back(fmt::format("the preset {} has no mass for the {}, so ttspin's is used",
                                  preset.name, fermion.name));
    }
    detail::about(fmt::format("preset {}", preset.name), [&] { apply_card(card, kind, filled); });
  }
  options = std::move(filled);
  return notes;
}

}  // namespace ttspin
