// That the user's program had the same inputs, but other conventions for its results.
#include <fmt/core.h>

#include <algorithm>

#include "check/comparison/reference.hpp"
#include "check/explanations/hypotheses.hpp"
#include "formats/number.hpp"
#include "formats/text_file.hpp"
#include "ttspin/verify/printed.hpp"

namespace ttspin::detail {
namespace {

using Result = Facts::Result;

/// Which results a reading of a factor can hold for.
enum Part : unsigned {
  rate = 1,
  born = 2,
  loop = 4,
  real = 8,
  squared = rate | born | loop | real
};

struct Reading {
  /// Theirs over ours.
  std::string_view factor;
  unsigned parts;
  std::string_view meaning;
};

constexpr auto usual_factors = std::to_array<Reading>({
    {"4", squared, "the average over the beams' spins is missing"},
    {"2", squared, "the average over one beam's spin is missing"},
    {"2", loop, "the 2 of 2 Re(M0* M1) is there twice"},
    {"2", loop, "alpha_s / pi stands for alpha_s / 2 pi"},
    {"2", real, "the colour trace is 1 in place of 1/2"},
    {"1/2", loop, "the interference is Re(M0* M1) in place of 2 Re(M0* M1)"},
    {"1/2", loop, "alpha_s / 4 pi stands for alpha_s / 2 pi"},
    {"1/2", real, "the gluon's polarisations are averaged, not summed"},
    {"1/2", squared, "one spin is averaged, not summed"},
    {"1/4", squared, "the pair's spins are averaged, not summed"},
    {"1/4", loop | real, "the colour factor Nc CF = 4 is missing"},
    {"1/3", squared, "the sum over colours is missing, or is an average"},
    {"1/9", squared, "the colours of both quarks are averaged"},
    {"3", squared, "the sum over colours is there twice"},
    {"3/4", loop | real, "the colour factor CF is missing"},
    {"4/3", squared, "the sum over colours and the average over the beams' spins are missing"},
    {"1/12", squared, "the pair's colours and spins are averaged"},
    {"1/8", real, "the gluon's colours are averaged, not summed"},
});

/// (hbar c)^2 in mb GeV^2, as programs and older editions of the Review of Particle Physics have
/// it.
constexpr auto rounded_conversions = std::to_array<std::string_view>(
    {"0.389", "0.3894", "0.38938", "0.389379", "0.3893793", "0.3893794", "0.38937966",
     "0.389379304", "0.389379323", "0.389379338", "0.3893793656", "0.3893793721"});

/// As "0.25 (1/4)".
std::string factor_text(const Decimal& x) {
  const std::string text = fraction_text(x);
  return contains(text, "/") ? fmt::format("{:.4g} ({})", from_decimal<double>(x), text) : text;
}

unsigned part_of(const ResultEntry& entry) {
  if (entry.unit == Unit::femtobarn) return rate;
  if (entry.is_virtual()) return loop;
  if (entry.part == ResultEntry::Part::born) return born;
  if (entry.part == ResultEntry::Part::real) return real;
  return 0;
}

/// Of a cross section, with its order. An empty `unit` keeps its own. Empty for other results.
std::string rate_name(const Result& result, bool is_total, std::string_view unit) {
  const Meaning meaning = meaning_of(result.spelling);
  if (result.entry->unit != Unit::femtobarn) return "";
  if (unit.empty() && meaning.unit != nullptr) unit = meaning.unit->symbol;
  const char* order = meaning.order == Order::lo ? "_lo" : "_nlo";
  return fmt::format("{}{}{}{}",
                     is_total                     ? "sigma"
                     : meaning.is_per_solid_angle ? "dsigma_domega"
                                                  : "dsigma_dcos",
                     meaning.order ? order : "", unit.empty() ? "" : "_", unit);
}

/// The loop over the Born term for the loop itself, and the reverse. Empty for other results.
std::string other_loop_name(const Result& result) {
  const ResultEntry& entry = *result.entry;
  if (!entry.is_virtual() || (!entry.is_derived && entry.axes != "00")) return "";
  return std::string(row_of(entry.part).prefix) + (entry.is_derived ? "00" : "over_born");
}

/// Empty for a result that names no order.
std::string other_order_name(const Result& result) {
  const Meaning meaning = meaning_of(result.spelling);
  if (!meaning.order) return "";
  return fmt::format("{}_{}{}", replaced(result.entry->name, "_fb", ""),
                     meaning.order == Order::lo ? "nlo" : "lo",
                     meaning.unit == nullptr ? "" : fmt::format("[{}]", meaning.unit->symbol));
}

class ValueList {
 public:
  ValueList(const Facts& facts, std::vector<Hypothesis>& all) : facts_(facts), all_(all) {
    for (const Result& result : facts.results) {
      if (!result.disagrees) continue;
      wrong_.push_back(result);
      parts_ |= part_of(*result.entry);
    }
  }

  void add_all() {
    const std::size_t first = all_.size();
    add_signs();
    if (facts_.is_of_events) {
      add_spins();
      add_records();
    } else {
      add_units();
      add_orders();
      add_digits();
      add_factors();
      all_.push_back(
          {[](const Decimal& x) {
             return Change{{}, {.offset = x}};
           },
           [where = where_](const Decimal& x) { return "an offset of " + x.short_text() + where; },
           Range{.start = 0}});
    }
    all_.push_back({[](const Decimal& x) {
                      return Change{{}, {.factor = x}};
                    },
                    [where = where_](const Decimal& x) {
                      return "a constant factor of " + factor_text(x) + where;
                    },
                    Range{.start = 1, .numbers = Range::Numbers::fraction}, "factor"});
    all_.back().is_convention = true;
    for (std::size_t i = first; i < all_.size(); ++i) all_[i].can_be_local = true;
  }

 private:
  template <std::predicate<const Result&> IsFlipped>
  void add_flip(IsFlipped is_flipped, const std::string& meaning, bool is_plain_sign = false) {
    Change change;
    for (const Result& result : facts_.results) {
      if (!is_flipped(result)) continue;
      if (facts_.is_of_events) {
        change.map.flipped.insert(result.entry->name);
      } else {
        add_renaming(change, result.header, negated(result.spelling));
      }
    }
    if (change == Change()) return;
    all_.emplace_back(fixed(change, meaning)).family = is_plain_sign ? "factor" : "";
    all_.back().is_always_named = is_plain_sign;
  }

  /// Reverses the axes with these letters.
  void add_reversal(std::string_view quark, std::string_view antiquark,
                    const std::string& meaning) {
    add_flip(
        [&](const Result& result) {
          const std::string_view axes = result.entry->axes;
          return !axes.empty() && (quark.find(axes[0]) == std::string_view::npos) !=
                                      (antiquark.find(axes[1]) == std::string_view::npos);
        },
        meaning);
  }

  void add_signs() {
    const BasisProperties& basis = properties(facts_.query.basis);
    const std::string letters(basis.letters);
    const std::string up = letters.substr(basis.quantisation_axis - 1, 1);
    const std::string anti = facts_.query.fermion == Fermion::top ? "antitop" : "antiquark";
    add_reversal("", letters, "the " + anti + "'s axes reversed");
    add_reversal("", up, "the " + anti + "'s axis " + up + " reversed");
    std::string across = letters;
    std::erase(across, up[0]);
    for (const char other : across)
      add_reversal("", up + other,
                   fmt::format("the {}'s axes {} and {} reversed", anti, up, other));
    for (const std::string& both : {across, across.substr(0, 1), across.substr(1)})
      add_reversal(both, both,
                   both.size() == 1 ? "the axis " + both + " reversed for both spins"
                                    : fmt::format("the axes {} and {} reversed for both spins",
                                                  both[0], both[1]));
    add_flip(
        [](const Result& result) {
          return result.entry->is_spin_observable() &&
                 result.entry->axes.find('0') == std::string::npos;
        },
        "the other sign of the correlations, as when the " + anti +
            "'s axes are reversed and B2 is read off its lepton");
    add_flip([](const Result& result) { return result.disagrees; }, "a flipped sign" + where_,
             true);
  }

  void add_spins() {
    using enum ValueMap::Spins;
    constexpr auto readings = std::to_array<std::pair<ValueMap::Spins, const char*>>(
        {{none, ": the tops decay as if they had no spin"},
         {independent, ": each top is polarised, but they decay independently"},
         {polarisations, ": only the polarisations are left"},
         {helicities, " except for the helicities"}});
    for (const auto& [spins, how] : readings) {
      all_.push_back(
          fixed({{}, {.spins = spins}}, std::string("spin correlations switched off") + how));
      if (spins == none) all_.back().family = "factor";
    }
  }

  /// That the particles of events are not what they are called, or that some events are missing.
  void add_records() {
    const std::string fermions = "the lepton and the neutrino exchanged (or the W's two quarks)";
    all_.push_back(fixed({{}, {.is_partner_exchanged = {true, true}}}, fermions));
    all_.push_back(
        fixed({{}, {.is_partner_exchanged = {true, false}}}, fermions + " in the top's decay"));
    all_.push_back(
        fixed({{}, {.is_partner_exchanged = {false, true}}}, fermions + " in the antitop's decay"));
    all_.push_back(fixed({{}, {.is_pair_exchanged = true}}, "the top and the antitop exchanged"));
    all_.push_back(
        fixed({{}, {.are_beams_exchanged = true}}, "the momenta of the two beams exchanged"));
    all_.push_back(fixed({{}, {.is_transposed = true}}, "the transpose of each <density> matrix"));
    all_.push_back(
        fixed({{}, {.is_unnormalised = true}}, "each <density> matrix divided by its trace"));
    if (!facts_.cuts.empty())
      all_.push_back(
          fixed({{}, {.cuts = facts_.cuts}},
                "cuts on the decay products, which the events show: " + facts_.cuts_text));
  }

  /// Gives each result that disagrees the name that `name_for` returns, if it does for all.
  template <std::invocable<const Result&> NameFor>
  void add_naming(NameFor name_for, const std::string& meaning, std::string_view family = {}) {
    Change change;
    for (const Result& result : wrong_) {
      const std::string name = name_for(result);
      if (name.empty()) return;
      add_renaming(change, result.header, (result.spelling.starts_with('-') ? "-" : "") + name);
    }
    all_.emplace_back(fixed(change, meaning)).family = family;
  }

  void add_units() {
    const auto is_total = [](const Result& r) { return r.entry->name == "sigma_fb"; };
    for (const std::string unit : {"pb", "nb", "fb", "ab"})
      add_naming([&](const Result& r) { return rate_name(r, is_total(r), unit); },
                 "the cross section in " + unit, "factor");
    if (facts_.query.inputs[Input::cos_min] && !wrong_.empty())
      add_naming([&](const Result& r) { return rate_name(r, !is_total(r), ""); },
                 is_total(wrong_[0]) ? "each bin divided by its width"
                                     : "each bin not divided by its width",
                 "factor");
    add_naming(
        [](const Result& r) {
          return r.entry->unit == Unit::fraction ? r.entry->name + "[%]" : "";
        },
        "the values in per cent", "factor");
    add_naming(other_loop_name, wrong_.empty() || wrong_[0].entry->is_derived
                                    ? "the virtual correction not divided by Born x alpha_s / 2 pi"
                                    : "the virtual correction over Born x alpha_s / 2 pi");
  }

  void add_orders() {
    add_naming(other_order_name, "LO and NLO exchanged" + where_);
    if (facts_.query.quantities == Quantities::point || wrong_.size() == facts_.results.size())
      return;
    for (const std::string order : {"lo", "nlo"})
      add_naming(
          [&](const Result& r) {
            return meaning_of(r.spelling).order
                       ? ""
                       : r.spelling.substr(r.spelling.starts_with('-') ? 1 : 0) + "_" + order;
          },
          (order == "lo" ? "the Born term alone" : "the O(alpha_s) correction") + where_);
  }

  void add_digits() {
    if (std::ranges::none_of(wrong_, &Result::has_errors))
      all_.push_back(fixed({{}, {.is_cut_off = true}}, "the digits cut off instead of rounded"));
    // No misprint reaches a rate or a matrix element.
    if (facts_.query.order == Order::lo || parts_ != 0 || facts_.query.density) return;
    std::vector<std::string> equations;
    for (const Misprint& misprint : misprints()) {
      if (std::ranges::any_of(
              wrong_, [&](const Result& r) { return r.entry->name == misprint.coefficient; }))
        equations.push_back(fmt::format("Eq. ({})", misprint.equation));
    }
    all_.push_back(fixed({{}, {.is_misprinted = true}},
                         "the paper's formulas as printed, with " +
                             (equations.empty() ? "their misprints"
                                                : "the misprint in " + joined(equations, " and ")) +
                             " (docs/errata.md)"));
  }

  void add_factor(const Decimal& factor, const std::string& shown, const std::string& reading) {
    all_.emplace_back(fixed({{}, {.factor = factor}},
                            "a constant factor of " + shown + where_ + ", as " + reading))
        .family = "factor";
  }

  void add_factor(const Ball& factor, const std::string& reading) {
    constexpr int exact_digits = 60;
    // Enough to see how it differs from 1, which it need not.
    const double shared = -std::log10(std::abs(from_ball<double>(factor - 1)));
    const int digits = 2 + static_cast<int>(std::fmin(std::fmax(shared, 2), exact_digits));
    add_factor(rounded_midpoint(factor, exact_digits),
               rounded_midpoint(factor, digits).short_text(), reading);
  }

  void add_factors() {
    std::vector<std::string> meanings;
    for (const auto* reading = usual_factors.begin(); reading != usual_factors.end(); ++reading) {
      if ((reading->parts & parts_) != 0) meanings.emplace_back(reading->meaning);
      if (meanings.empty() ||
          (reading + 1 != usual_factors.end() && reading[1].factor == reading->factor))
        continue;
      const Decimal factor = read_number(reading->factor).value;
      add_factor(factor, factor_text(factor),
                 "when " + joined(std::exchange(meanings, {}), ", or when "));
    }
    const WorkingPrecision scope(4L * limb_bits);
    if (const auto& coupling = facts_.query.inputs[Input::alpha_s];
        coupling && !coupling->is_zero()) {
      if (parts_ == loop)
        add_factor(2 * Ball::pi() / Ball(*coupling), "when the factor alpha_s / 2 pi is stripped");
      if (parts_ == real)
        add_factor(1 / (4 * Ball::pi() * Ball(*coupling)), "when the factor g_s^2 is stripped");
    }
    if (parts_ != rate) return;
    if (facts_.spacing && facts_.query.inputs[Input::cos_min]) {
      add_factor(Ball(*facts_.spacing), "when the bins are not divided by their width");
      add_factor(1 / Ball(*facts_.spacing),
                 "when the bins are divided by their width once too often");
    }
    const Ball conversion = exact_conversion();
    for (const std::string_view rounded : rounded_conversions)
      add_factor(Ball(Decimal(rounded).times_power_of_ten(12)) / conversion,
                 fmt::format("from (hbar c)^2 = {} mb GeV^2", rounded));
    add_factor(1 / conversion, "for a cross section in 1/GeV^2");
    add_factor(1 / (2 * Ball::pi()), "for a cross section per solid angle");
    add_factor(2 * Ball::pi(), "for a cross section that is not per solid angle");
  }

  const Facts& facts_;
  std::vector<Hypothesis>& all_;
  std::vector<Result> wrong_;
  unsigned parts_ = 0;
  /// Which results a map applies to, unless it does to all.
  std::string where_ = where_of(facts_);
};

}  // namespace

void add_value_hypotheses(const Facts& facts, std::vector<Hypothesis>& all) {
  ValueList(facts, all).add_all();
}

}  // namespace ttspin::detail
