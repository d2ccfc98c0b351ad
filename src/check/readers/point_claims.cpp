#include "check/readers/point_claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.hpp"
#include "formats/text_table.hpp"
#include "query/card_remarks.hpp"
#include "ttspin/numeric/convert.hpp"

namespace ttspin::detail {
namespace {

using Alias = std::pair<std::string_view, std::string_view>;

/// MadGraph's names of its parameters, with or without "mdl_", and their places on a card.
constexpr auto printed_parameters = std::to_array<Alias>({{"aewm1", "BLOCK SMINPUTS|1"},
                                                          {"gf", "BLOCK SMINPUTS|2"},
                                                          {"as", "BLOCK SMINPUTS|3"},
                                                          {"mz", "BLOCK MASS|23"},
                                                          {"mw", "BLOCK MASS|24"},
                                                          {"mt", "BLOCK MASS|6"},
                                                          {"mb", "BLOCK MASS|5"},
                                                          {"mc", "BLOCK MASS|4"},
                                                          {"mta", "BLOCK MASS|15"},
                                                          {"mm", "BLOCK MASS|13"},
                                                          {"wz", "DECAY 23"},
                                                          {"wt", "DECAY 6"}});

std::string parameter_name(const std::string& label) {
  const std::string name = lower_case(label);
  return name.starts_with("mdl_") ? name.substr(4) : name;
}

/// Fortran prints 17 digits of what the card had in 7.
std::string as_typed(const std::string& value) {
  const PrintedNumber number = read_number(value);
  return number.digits > most_digits_of_double ? number.value.text()
                                               : to_text(from_decimal<double>(number.value));
}

/// The scale decides how a card's alpha_s is used, and new couplings what is said of the card.
bool precedes_card(Input input) { return input == Input::mu || is_new_coupling(name_of(input)); }

class PointReader {
 public:
  PointReader(const PastedPoint& point, const CheckSettings& settings,
              const std::set<Input>& varying)
      : point_(point),
        settings_(settings),
        varying_(varying),
        lines_(sorted_lines(point, settings)),
        options_(settings.options) {}

  PointClaims read() && {
    take_choices();
    if (point_.has_energy_last) own_.notes.emplace_back("the rows are taken as px py pz E");
    if (point_.has_masses)
      own_.notes.emplace_back("the last number of each row is taken for its mass, and not used");
    TableBlock row{0, {}, {}, {point_.particles[0].line}, {}};
    for (const PastedPoint::Particle& particle : in_our_order(point_, options_, own_)) {
      for (const std::string& component : particle.momentum) {
        row.names.emplace_back(name_of(momentum_input(0, row.names.size())));
        row.cells.emplace_back().push_back(component);
        options_[row.names.back()] = read_number(component).value.text();
      }
    }
    take_inputs();
    const Query must_exist(Quantities::point, options_);
    Claims claims = compared_claims(row);
    leave_unread_results();
    leave_the_rest();
    claims.width = own_.width;
    claims.notes = std::move(own_.notes);
    std::ranges::move(own_.leftovers, std::back_inserter(claims.leftovers));
    return {std::move(options_), std::move(claims)};
  }

 private:
  [[nodiscard]] std::string key_of(const LabelledValue& value) const {
    return parameter_name(renamed(value.label, settings_));
  }

  [[nodiscard]] bool is_madgraph() const { return has_model_ || lines_.is_madloop; }

  void add_note(const Note& note, const std::string& source = {}) {
    if (!note.subject || !varying_.contains(*note.subject))
      own_.notes.push_back(source + note.text);
  }

  /// The first of this name, which is then used up.
  std::optional<LabelledValue> take(std::string_view key) {
    const auto found =
        std::ranges::find(lines_.others, key, [&](const LabelledValue& v) { return key_of(v); });
    if (found == lines_.others.end() || !is_number(found->value)) return std::nullopt;
    LabelledValue value = std::move(*found);
    lines_.others.erase(found);
    return value;
  }

  [[nodiscard]] bool has(std::string_view key) const {
    return std::ranges::count(lines_.others, key, [&](const auto& v) { return key_of(v); }) > 0;
  }

  void take_choices() {
    for (const LabelledValue& line : lines_.choices) {
      const std::string name = lower_case(line.label);
      const std::string value = option_value(name, line.value);
      const std::string said =
          fmt::format("line {} says {} = {}", line.line.index + 1, name, value);
      const std::string& used = options_.emplace(name, value).first->second;
      if (used == value) {
        own_.notes.push_back(said + ", which is used");
      } else {
        own_.leftovers.push_back(
            {fmt::format("{}, but {} is used", said, used), "", false, {{{name, value}}}});
      }
    }
  }

  Card take_printed_card() {
    Card card;
    for (const auto& [name, place] : printed_parameters) {
      const std::optional<LabelledValue> value = take(name);
      if (!value) continue;
      for (const std::string& line :
           split(fmt::format("{} {}", place, as_typed(value->value)), '|'))
        card.add_line(line, 0);
    }
    return card;
  }

  void take_inputs() {
    has_model_ = has("aewm1") && has("mz") && has("wz");
    if (has_model_ && lines_.is_madloop && take("mu_r") && !options_.contains("mu"))
      own_.notes.emplace_back(
          "mu is the c.m. energy: MadLoop's check program prints MU_R, and afterwards sets it to "
          "that");
    const Card printed = has_model_ ? take_printed_card() : Card();
    own_.width = top_width(printed);
    if (settings_.card && !own_.width) own_.width = top_width(*settings_.card);
    take_lines(precedes_card);
    if (settings_.card) {
      for (const Note& note : settings_.apply_card(Quantities::point, options_)) add_note(note);
    } else if (has_model_) {
      for (const Note& note :
           merge_card(printed, Quantities::point, options_, settings_.context.style))
        add_note(note, "the file's parameters: ");
    }
    take_lines([](Input input) { return input == Input::mass; });
    take_lines(
        [&](Input input) { return !has_model_ || input == Input::pol_e || input == Input::pol_p; });
  }

  /// The input that a line gives, and its value as an option; the value is empty if there is none.
  [[nodiscard]] std::pair<Input, std::string> input_in(const LabelledValue& line) const {
    const std::string key = key_of(line);
    if ((key == "aso2pi" || key == "ao2pi") && is_number(line.value)) {
      const PrintedNumber number = read_number(line.value);
      const WorkingPrecision scope(4 * number.digits + limb_bits);
      const int digits = static_cast<int>(std::max(number.digits - 2, 1L));
      return {Input::alpha_s,
              rounded_midpoint(2 * Ball::pi() * Ball(number.value), digits).short_text()};
    }
    const Meaning meaning = meaning_of(key);
    if (meaning.role != Meaning::Role::input || !is_beside_momenta(meaning.input)) return {};
    return {meaning.input, option_value(key, line.value)};
  }

  void take_lines(const std::function<bool(Input)>& is_due) {
    std::erase_if(lines_.others, [&](const LabelledValue& line) {
      const auto [input, value] = input_in(line);
      if (value.empty() || !is_due(input)) return false;
      take_input(line, input, value);
      return true;
    });
  }

  void take_input(const LabelledValue& line, Input input, const std::string& value) {
    const std::string name(name_of(input));
    const std::string said = fmt::format("line {} says {} = {}", line.line.index + 1, name, value);
    const auto leave = [&](const std::string& cause) {
      own_.leftovers.push_back({said + cause, "", false, {{{name, value}}}});
    };
    if (const auto known = options_.find(name); known != options_.end()) {
      if (parse_input(input, known->second) != Decimal(value))
        leave(", but " + known->second + " is used");
      return;
    }
    Options with_it = options_;
    with_it[name] = value;
    try {
      // Without their mass the momenta make no query.
      if (input != Input::mass && !precedes_card(input) &&
          std::ranges::count(Query(Quantities::point, with_it).unused, name) > 0)
        return own_.leftovers.push_back({said + ", which has no effect here"});
    } catch (const std::domain_error&) {
      return leave(", which does not go with the other inputs and is not used");
    }
    options_ = std::move(with_it);
    add_note(
        {.text = fmt::format("{} = {} from the file, line {}", name, value, line.line.index + 1),
         .subject = input});
  }

  /// A result that is printed twice goes into a second table.
  Claims compared_claims(const TableBlock& row) {
    TextTable text;
    std::vector<std::set<std::string>> held;
    for (const LabelledValue& result : lines_.results) {
      const Meaning meaning = meaning_of(renamed(result.label, settings_));
      const bool is_tree =
          meaning.result == nullptr || is_one_of(meaning.result->name, {"born_00", "real_00"});
      // Beside the real emission, "born" is not the tree.
      const std::string key =
          is_tree ? (meaning.is_born && point_.particles.size() == 5 ? "born" : "tree")
                  : meaning.result->name + (meaning.is_double_pole ? "2" : "");
      const std::size_t place =
          std::ranges::find_if(held, [&](const auto& keys) { return !keys.contains(key); }) -
          held.begin();
      constexpr std::size_t most_repeats = 100;
      require_at_most(place + 1, most_repeats, result.line.index, "100 values of one result");
      if (place == held.size()) {
        held.emplace_back();
        text.blocks.push_back(row);
        text.blocks.back().header_line = text.blocks.back().lines[0] = result.line.index;
      }
      held[place].insert(key);
      text.blocks[place].names.push_back(result.label);
      text.blocks[place].cells.emplace_back().push_back(result.value);
    }
    CheckSettings of_table = settings_;
    of_table.card = nullptr;
    of_table.options = options_;
    for (const std::string& name : row.names) of_table.options.erase(name);
    std::erase_if(of_table.renamed, [&](const auto& renaming) { return is_spent(renaming.first); });
    Claims claims = claims_of(text, of_table);
    std::erase_if(claims.leftovers, [](const Leftover& leftover) { return leftover.text.empty(); });
    return claims;
  }

  /// Whether --rename gave this label to a line that is no result.
  [[nodiscard]] bool is_spent(const std::string& theirs) const {
    const auto is_result = [&](const LabelledValue& v) {
      return lower_case(v.label).starts_with(theirs);
    };
    const auto has_it = [&](const NumberedLine& line) {
      return contains(lower_case(line.text), theirs);
    };
    return std::ranges::none_of(lines_.results, is_result) &&
           std::ranges::any_of(point_.other_lines, has_it);
  }

  /// MadGraph's programs print many numbers beside their results, and its parameters above them.
  void leave_unread_results() {
    for (const NumberedLine& line : lines_.unread_results) {
      if (!is_madgraph() ||
          (line.index >= point_.particles[0].line && starts_with_result(line, settings_)))
        unread_.insert(line);
    }
    add_unread_lines({unread_.begin(), unread_.end()}, "a result", own_);
  }

  void leave_the_rest() {
    std::set unused(lines_.unread.begin(), lines_.unread.end());
    for (const LabelledValue& value : lines_.others) {
      const std::string key = key_of(value);
      if (key == "-") continue;
      // With nothing else to compare, a pass would be taken for a verdict on this.
      const bool is_doubtful = lines_.results.empty() && !key.empty() &&
                               could_be_result(value, settings_) &&
                               (!is_madgraph() || value.line.index > point_.particles[0].line) &&
                               std::ranges::none_of(own_.leftovers, &Leftover::is_unread_data);
      if (!is_doubtful && (is_madgraph() || key.empty() || is_bookkeeping(key) ||
                           meaning_of(key).role == Meaning::Role::input ||
                           own_.leftovers.size() > most_labels_shown ||
                           (!value.has_sign && !contains(value.value, '.')))) {
        unused.insert(value.line);
        continue;
      }
      const auto renaming = [&](const char* ours) { return value.label + "=" + ours; };
      const std::string label = detail::quoted(value.label);
      const std::string text = fmt::format(
          "the label {} on line {} is unknown, so its value {} is not compared; say what it is, as "
          "in {} (or virtual, pole, alpha_s)",
          label, value.line.index + 1, value.value, settings_.spelled("rename", renaming("tree")));
      Leftover& leftover =
          own_.leftovers.emplace_back(Leftover{text, label, true, {}, is_doubtful});
      for (const char* ours : {"alpha_s", "mu", "pol_e", "pol_p", "sin2w", "alpha"})
        leftover.remedies.push_back({{"rename", renaming(ours)}});
    }
    const std::size_t settings = std::erase_if(unused, [&](const NumberedLine& line) {
      return has_model_ && line.index < point_.particles[0].line;
    });
    std::erase_if(unused, [&](const NumberedLine& line) { return unread_.contains(line); });
    if (settings > 0)
      own_.leftovers.push_back(
          {fmt::format("{} more lines with numbers above the momenta are taken for MadGraph's "
                       "other parameters and settings, and not used",
                       settings)});
    add_unused_lines({unused.begin(), unused.end()}, own_);
  }

  static constexpr std::size_t most_labels_shown = 20;

  const PastedPoint& point_;
  const CheckSettings& settings_;
  const std::set<Input>& varying_;
  PointLines lines_;
  Options options_;
  /// What is decided here, and not by the reader of tables.
  Claims own_;
  std::set<NumberedLine> unread_;
  /// The text lists the parameters of a MadGraph model.
  bool has_model_ = false;
};

}  // namespace

bool is_printed_parameter(const std::string& label) {
  return std::ranges::count(printed_parameters, parameter_name(label), &Alias::first) > 0;
}

PointClaims claims_of(const PastedPoint& point, const CheckSettings& settings,
                      const std::set<Input>& varying) {
  return PointReader(point, settings, varying).read();
}

}  // namespace ttspin::detail
