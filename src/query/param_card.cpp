#include "ttspin/query/param_card.hpp"

#include <algorithm>
#include <map>

#include "formats/text_file.hpp"
#include "ttspin/evaluate/proven.hpp"

namespace ttspin {
namespace {

using detail::error_at_line;

/// The entries of an SLHA card, under names such as "MASS 6" and "DECAY 23".
class Card {
 public:
  explicit Card(const std::vector<std::string>& lines) {
    std::string block;
    for (std::size_t index = 0; index < lines.size(); ++index) {
      const std::string line = detail::lower_case(lines[index].substr(0, lines[index].find('#')));
      std::vector<std::string> words = detail::words_of(line);
      if (words.empty()) continue;
      if (words[0] == "block") {
        const std::string name = words.size() > 1 ? words[1] : "";
        block = name == "mass" ? "MASS" : name == "sminputs" ? "SMINPUTS" : "";
      } else if (words[0] == "decay") {
        block.clear();
        words.erase(words.begin());
        add("DECAY", words, index);
      } else if (!block.empty()) {
        add(block, words, index);
      }
    }
    if (entries_.empty())
      throw std::domain_error("has no BLOCK MASS, BLOCK SMINPUTS or DECAY entry");
  }

  /// `option` is what the user can give instead.
  [[nodiscard]] Decimal number(const std::string& key, std::string_view option) const {
    std::string advice = "; correct the card, or give the option " + std::string(option);
    const auto [first, end] = entries_.equal_range(key);
    if (first == end) throw std::domain_error(key + " is missing" + advice);
    std::optional<Decimal> value;
    for (auto entry = first; entry != end; ++entry) {
      const auto& [index, written] = entry->second;
      if (written.starts_with("auto"))
        throw error_at_line(index,
                            (key + " is Auto, which only MadGraph can compute").append(advice));
      std::string text = written;
      std::ranges::replace(text, 'd', 'e');
      Decimal read;
      try {
        read = Decimal(text);
      } catch (const std::domain_error& error) {
        throw error_at_line(index, key + ": " + error.what());
      }
      if (value && value != read)
        throw error_at_line(index, key + " is given twice, with different values");
      value = read;
    }
    return value.value_or(Decimal());
  }

 private:
  void add(const std::string& block, const std::vector<std::string>& words, std::size_t index) {
    if (words.empty()) return;
    std::string value;
    for (std::size_t i = 1; i < words.size(); ++i) value.append(i == 1 ? "" : " ").append(words[i]);
    entries_.emplace(block + " " + words[0], std::pair{index, value});
  }

  std::multimap<std::string, std::pair<std::size_t, std::string>> entries_;
};

class Merger {
 public:
  Merger(const Card& card, Options& options) : card_(card), options_(options) {}

  void take(Input input, const std::string& key) {
    if (is_overridden(input)) return;
    set(input, checked(input, key), key);
  }

  /// alpha, and sin^2 from alpha, G_F and mZ in the on-shell scheme, as in MadGraph's SM model.
  void take_couplings(int digits) {
    const WorkingPrecision scope(detail::bits_for_digits(digits) + detail::limb_bits);
    const bool has_alpha = is_overridden(Input::alpha);
    const bool has_sin2w = is_overridden(Input::sin2w);
    if (has_sin2w && (has_alpha || options_.contains("gf"))) return;
    if (!has_alpha) {
      const Decimal inverse = card_.number("SMINPUTS 1", "alpha");
      if (inverse <= Decimal("1"))
        throw std::domain_error("SMINPUTS 1 = " + inverse.short_text() +
                                ": 1 / alpha must be above 1");
      set(Input::alpha, rounded_midpoint(1 / Ball(inverse), digits), "1 / SMINPUTS 1");
    }
    if (has_sin2w) return;

    const Decimal gf =
        is_overridden(Input::gf) ? given(Input::gf) : checked(Input::gf, "SMINPUTS 2");
    options_.erase("gf");  // Its work is done once sin^2 is known.
    const Ball ratio = Ball::pi() * Ball(given(Input::alpha)) /
                       (sqrt(Ball(2)) * Ball(gf) * square(Ball(given(Input::mz))));
    if (!(4 * ratio < 1)) throw std::domain_error("these alpha, G_F and mZ allow no real W mass");
    set(Input::sin2w, rounded_midpoint(2 * ratio / (1 + sqrt(1 - 4 * ratio)), digits),
        "alpha, G_F = " + gf.short_text() + " and mZ");
  }

  std::vector<std::string> notes;

 private:
  bool is_overridden(Input input) {
    const auto found = options_.find(name_of(input));
    if (found != options_.end())
      notes.push_back(found->first + " from the option, not from the card");
    return found != options_.end();
  }

  [[nodiscard]] Decimal given(Input input) const {
    return parse_input(input, options_.at(std::string(name_of(input))));
  }

  [[nodiscard]] Decimal checked(Input input, const std::string& key) const {
    const Decimal value = card_.number(key, name_of(input));
    try {
      return parse_input(input, value.text());
    } catch (const std::domain_error& error) {
      throw std::domain_error(key + ": " + error.what());
    }
  }

  void set(Input input, const Decimal& value, const std::string& source) {
    constexpr std::size_t digits_shown = 20;
    const std::string text = value.short_text();
    options_[std::string(name_of(input))] = text;
    const bool is_long = text.size() > digits_shown && text.find('e') == std::string::npos;
    notes.push_back(std::string(name_of(input)) + " = " +
                    (is_long ? text.substr(0, digits_shown) + "..." : text) + " from " + source);
  }

  const Card& card_;
  Options& options_;
};

}  // namespace

std::vector<std::string> apply_param_card(const std::filesystem::path& card, Quantities kind,
                                          Options& options) {
  // A query from the options that are no numbers, to learn what the calculation needs.
  Options merged;
  Options choices = {{"v", "0"}};
  for (const auto& [spelled, text] : options) {
    const auto input = input_named(spelled);
    merged[input ? std::string(name_of(*input)) : spelled] = text;
    if (!input) choices[spelled] = text;
  }
  const Query query(kind, choices);
  const FermionProperties& fermion = properties(query.fermion);

  try {
    const Card entries(detail::read_lines(card.string()));
    Merger merger(entries, merged);
    if (kind == Quantities::observables || merged.contains("sqrt_s")) {
      merger.take(Input::mass, "MASS " + std::to_string(fermion.pdg_code));
    }
    if (kind == Quantities::observables) {
      merger.take(Input::mz, "MASS 23");
      merger.take(Input::gamma_z, "DECAY 23");
      // Derived values are irrational: keep more digits than any result will show.
      constexpr int mp50_digits = 50;
      constexpr int spare_digits = 20;
      merger.take_couplings(std::max(query.digits.value_or(0), mp50_digits) + spare_digits);
      if (query.order == Order::nlo && fermion.is_quark() && !merged.contains("alpha_s")) {
        merger.take(Input::alpha_s_mz, "SMINPUTS 3");
        if (!query.flavours)
          merger.notes.emplace_back(
              "alpha_s runs with the other quarks' thresholds at ttspin's pole masses");
      }
    }
    options = std::move(merged);
    if (merger.notes.empty()) merger.notes.emplace_back("nothing in the card is needed here");
    return merger.notes;
  } catch (const std::domain_error& error) {
    throw std::domain_error("param card " + detail::quoted(card.string()) + ": " + error.what());
  }
}

}  // namespace ttspin
