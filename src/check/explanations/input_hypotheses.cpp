// That the user's program had other inputs.
#include <fmt/core.h>

#include <algorithm>

#include "check/explanations/hypotheses.hpp"

namespace ttspin::detail {
namespace {

using enum Input;

/// The electron's and the positron's, as colliders are planned. Either sign of each is tried.
constexpr auto usual_beams = std::to_array<std::pair<const char*, const char*>>(
    {{"0.8", "0.3"}, {"0.8", "0.6"}, {"0.8", "0.2"}, {"0.8", "0"}, {"1", "1"}, {"1", "0"}});

class InputList {
 public:
  InputList(const Facts& facts, const CheckSettings& settings, std::vector<Hypothesis>& all)
      : facts_(facts), query_(facts.query), settings_(settings), all_(all) {}

  void add_all() {
    if (query_.quantities != Quantities::coefficients) add_models();
    add_orders();
    if (query_.quantities == Quantities::point) add_momenta();
    if (query_.quantities == Quantities::observables && !facts_.is_of_events) add_angles();
    if (query_.quantities != Quantities::coefficients) add_beams();
    add_parameters();
  }

 private:
  [[nodiscard]] const Facts::InputColumn* column_of(Input input) const {
    const auto found = std::ranges::find(facts_.input_columns, input, &Facts::InputColumn::input);
    return found == facts_.input_columns.end() ? nullptr : &*found;
  }
  [[nodiscard]] bool is_used(Input input) const { return query_.inputs[input].has_value(); }

  void add_convention(Change change, std::string meaning) {
    all_.emplace_back(fixed(std::move(change), std::move(meaning))).is_convention = true;
  }

  void add_free(Input input, const Range& range) {
    if (column_of(input) != nullptr) return;
    const std::string name(name_of(input));
    all_.push_back({[=](const Decimal& x) {
                      return Change{{{name, x.short_text()}}};
                    },
                    [](const Decimal& /*x*/) { return ""; }, range});
  }

  /// Another program's default inputs, a card's new couplings, and a boson that is left out.
  void add_models() {
    // A card would win over a preset.
    if (!settings_.card) {
      all_.push_back(fixed({{{"preset", "madgraph"}}}, "MadGraph's default inputs"));
      all_.push_back(fixed({{{"preset", "whizard"}}}, "WHIZARD's default inputs"));
      if (settings_.options.contains("preset"))
        all_.push_back(fixed({{{"preset", "paper"}}}, "ttspin's default inputs"));
    }
    if (!facts_.card_couplings.empty())
      all_.emplace_back(fixed({facts_.card_couplings}, "the card's dim6top coefficients")).kind =
          Hypothesis::Kind::suggested;
    constexpr std::array meanings = {"both the photon and the Z",
                                     "the photon alone, as when the Z is missing",
                                     "the Z alone, as when the photon is missing"};
    for (std::size_t i = 0; i < exchange_names.size(); ++i) {
      if (static_cast<Exchange>(i) != query_.exchange)
        all_.push_back(fixed({{{"exchange", std::string(exchange_names.at(i))}}}, meanings.at(i)));
    }
  }

  void add_orders() {
    if (query_.quantities != Quantities::point) {
      const bool is_leading = query_.order == Order::lo;
      const char* tree = facts_.is_of_events ? "each event at tree level" : "the Born term alone";
      add_convention({{{"order", is_leading ? "nlo" : "lo"}}},
                     is_leading ? "the O(alpha_s) correction" : tree);
    }
    if (query_.quantities == Quantities::observables && query_.order == Order::nlo &&
        !query_.expanded && !facts_.is_of_events)
      all_.push_back(fixed({{{"expanded", "true"}}}, "the expanded ratio"));
    if (!is_used(alpha_s_mz)) return;
    all_.push_back(fixed({{{"loops", query_.loops == 2 ? "1" : "2"}}}));
    if (!query_.flavours) all_.push_back(fixed({{{"flavours", "5"}}}));
  }

  void add_momenta() {
    add_convention({{{"first_beam", query_.is_positron_first ? "electron" : "positron"}}},
                   "the beams swapped");
    all_.push_back(
        fixed({{}, {.is_pair_exchanged = true}}, "the quark and the antiquark exchanged"));
    const auto is_rate = [](const Facts::Result& r) {
      return !r.disagrees || r.entry->name == "real_00";
    };
    if (query_.fermion != Fermion::top || !std::ranges::all_of(facts_.results, is_rate)) return;
    const auto change = [](const Decimal& x) { return Change{{}, {.width = x}}; };
    const auto meaning = [](const Decimal& x) {
      return "a top width of " + x.short_text() + " GeV in the propagators, where ttspin has none";
    };
    // That of MadGraph's Standard Model.
    const Decimal usual = facts_.width.value_or(Decimal("1.4915"));
    add_convention(change(usual), meaning(usual));
    all_.back().family = "width";
    all_.push_back({change, meaning, Range{0.5, 3}, "width"});
  }

  /// Gives each input of `pairs` the value of its partner, whether they are columns or options.
  [[nodiscard]] Change exchanged(const std::vector<std::pair<Input, Input>>& pairs,
                                 bool is_negated) const {
    Change change;
    for (const auto& [from, to] : pairs) {
      if (const Facts::InputColumn* column = column_of(from)) {
        const std::string unit =
            column->spelling.substr(std::min(column->spelling.find('['), column->spelling.size()));
        const std::string name = from == to ? column->spelling : std::string(name_of(to)) + unit;
        add_renaming(change, column->header, is_negated ? negated(name) : name);
      } else if (const auto& value = query_.inputs[from]) {
        change.options[std::string(name_of(to))] = (is_negated ? -*value : *value).short_text();
      }
    }
    return change;
  }

  void add_angles() {
    if (const Facts::InputColumn* energy = column_of(sqrt_s);
        energy != nullptr && energy->conversion == Conversion::none &&
        energy->spelling != "sqrt_s") {
      Change change;
      add_renaming(change, energy->header, "ebeam");
      all_.push_back(fixed(change, "the energy as that of one beam"));
    }
    if (!is_used(cos_theta) && !is_used(cos_min)) {
      all_.push_back(
          {[](const Decimal& x) {
             return Change{{{"cos_min", (-x).short_text()}, {"cos_max", x.short_text()}}};
           },
           [](const Decimal& x) { return "the angular cut |cos theta| < " + x.short_text(); },
           Range{0.1, 1}});
      all_.push_back(fixed({{{"cos_min", "0"}}}, "the forward hemisphere alone"));
      all_.push_back(fixed({{{"cos_max", "0"}}}, "the backward hemisphere alone"));
      return;
    }
    add_convention(reversed_angle(),
                   "the angle reversed; ttspin's lies between the quark and the electron");
    if (facts_.spacing && is_used(cos_theta))
      all_.push_back(
          fixed({{{"bin_width", facts_.spacing->short_text()}}}, "the rows as averages over bins"));
  }

  [[nodiscard]] Change reversed_angle() const {
    if (is_used(cos_theta) || settings_.bin_width) return exchanged({{cos_theta, cos_theta}}, true);
    const Facts::InputColumn* low = column_of(cos_min);
    const Facts::InputColumn* high = column_of(cos_max);
    if (low == nullptr || high == nullptr)
      return exchanged({{cos_min, cos_max}, {cos_max, cos_min}}, true);
    // Their own names keep their units.
    Change change;
    add_renaming(change, low->header, negated(high->spelling));
    add_renaming(change, high->header, negated(low->spelling));
    return change;
  }

  void add_beams() {
    const auto is_polarised = [&](Input input) {
      return column_of(input) != nullptr || !query_.inputs.at(input).is_zero();
    };
    if (is_polarised(pol_e) || is_polarised(pol_p)) {
      all_.push_back(fixed(exchanged({{pol_e, pol_p}, {pol_p, pol_e}}, false),
                           "the polarisations of the two beams exchanged"));
      all_.push_back(fixed(exchanged({{pol_e, pol_e}, {pol_p, pol_p}}, true),
                           "the other sign of the polarisations"));
    }
    if (is_polarised(pol_p))
      all_.push_back(fixed(exchanged({{pol_p, pol_p}}, true),
                           "the other sign of the positron's polarisation"));
    Change ignored;
    for (const Input input : {pol_p, pol_e}) {
      if (column_of(input) == nullptr) continue;
      add_renaming(ignored, column_of(input)->header, "-");
      all_.push_back(fixed(ignored, "no effect of a polarisation in the table"));
    }
    add_free(pol_e, {-1, 1});
    add_free(pol_p, {-1, 1});
    if (column_of(pol_e) != nullptr || column_of(pol_p) != nullptr) return;
    all_.push_back(fixed({{{"pol_e", "0"}, {"pol_p", "0"}}}, "unpolarised beams"));
    for (const auto& [electron, positron] : usual_beams) {
      for (const Decimal& first : {-Decimal(electron), Decimal(electron)}) {
        for (const Decimal& second : std::set{Decimal(positron), -Decimal(positron)}) {
          Options beams = {{"pol_e", first.short_text()}};
          if (!second.is_zero() || is_polarised(pol_p)) beams["pol_p"] = second.short_text();
          all_.push_back(fixed({beams}));
        }
      }
    }
  }

  void add_parameters() {
    if (facts_.recorded_mass) {
      add_convention({{{"mass", facts_.recorded_mass->short_text()}}},
                     "the mass of the events' tops");
      all_.back().family = "mass";
    }
    // Momenta show their mass themselves.
    if (is_used(mass) && query_.quantities != Quantities::point) {
      const double usual = from_decimal<double>(query_.inputs.at(mass));
      add_free(mass, {usual / 2, usual * 3 / 2});
      if (facts_.recorded_mass) all_.back().family = "mass";
    }
    if (is_used(alpha_s) || is_used(alpha_s_mz)) {
      if (column_of(alpha_s_mz) == nullptr && column_of(scale) == nullptr)
        add_free(alpha_s, {0.01, 0.5});
      if (column_of(alpha_s) == nullptr) add_free(alpha_s_mz, {0.09, 0.15});
    }
    constexpr Range scales = {1, 1e5, true};
    if (is_used(alpha_s_mz)) add_free(scale, {10, scales.high, true});
    if (particle_count(query_.inputs) == 4 && query_.order == Order::nlo) add_free(mu, scales);
    for (const Input input : {delta_gl, delta_gr, contact_ll, contact_lr, contact_rl, contact_rr}) {
      if (is_used(input))
        all_.push_back(fixed(exchanged({{input, input}}, true),
                             fmt::format("the other sign of {}", name_of(input))));
    }
    if (!is_used(mz)) return;
    // Spins fix the weak angle only roughly, so the value of most generators is worth naming.
    if (facts_.is_of_events && !is_used(mw))
      all_.push_back(
          fixed({{{"mw", "80.419"}}}, "the weak angle of most generators, from the W mass"));
    add_free(sin2w, {0.18, 0.3});
    add_free(mw, {77, 83});
    if (!is_used(alpha_inverse)) add_free(alpha, {1 / 145.0, 1 / 120.0});
    if (!is_used(alpha)) add_free(alpha_inverse, {120, 145});
    if (is_used(gf)) add_free(gf, {1.15e-5, 1.18e-5});
    add_free(mz, {88, 94});
    add_free(gamma_z, {0, 4});
  }

  const Facts& facts_;
  const Query& query_;
  const CheckSettings& settings_;
  std::vector<Hypothesis>& all_;
};

}  // namespace

void add_input_hypotheses(const Facts& facts, const CheckSettings& settings,
                          std::vector<Hypothesis>& all) {
  InputList(facts, settings, all).add_all();
}

}  // namespace ttspin::detail
