// That one piece of the calculation is wrong in the user's program.
#include <fmt/core.h>

#include <algorithm>

#include "check/comparison/reference.hpp"
#include "check/explanations/hypotheses.hpp"

namespace ttspin::detail {
namespace {

using PiecePart = Piece::Part;
using Variable = Factor::Variable;

/// In the order of boson_pairs.
constexpr std::array boson_names = {"the square of the photon",
                                    "the square of the Z",
                                    "the square of the contact terms",
                                    "the interference of photon and Z",
                                    "the interference of the photon with the contact terms",
                                    "the interference of the Z with the contact terms"};

/// In the order of Piece::Parameter.
constexpr auto parameter_names =
    std::to_array<std::string_view>({"the charge Q_f in the photon's coupling",
                                     "the electron's vector coupling v_e",
                                     "the term -1 of v_e",
                                     "the term 4 sin2w of v_e",
                                     "the electron's axial coupling a_e",
                                     "the vector coupling v_f",
                                     "the term 2 T3 of v_f",
                                     "the term -4 Q_f sin2w of v_f",
                                     "the axial coupling a_f",
                                     "the Z's propagator chi",
                                     "Re chi",
                                     "Im chi",
                                     "delta_gl",
                                     "delta_gr",
                                     "contact_ll",
                                     "contact_lr",
                                     "contact_rl",
                                     "contact_rr",
                                     "the term 1 of 1 + cos^2 theta",
                                     "the term cos^2 theta of 1 + cos^2 theta",
                                     "the term 1 of sin^2 theta = 1 - cos^2 theta",
                                     "the term cos^2 theta of sin^2 theta = 1 - cos^2 theta"});

constexpr std::array angular_names = {"U (1 + cos^2 theta)", "L (sin^2 theta)", "F (cos theta)",
                                      "I (sin theta cos theta)", "A (sin theta)"};

std::string times(const std::string& name, const Decimal& x) {
  if (x.is_zero()) return "without " + name;
  return x == Decimal("-1") ? "the other sign of " + name
                            : "a factor " + fraction_text(x) + " on " + name;
}

const char* note_on(const Factor& factor) {
  return factor.variable == Variable::s ? " (s = sqrt(xi))" : "";
}

/// Those of factors_of(), and the products in which people write (a + s)(a - s).
std::vector<Factor> possible_factors(const Term& term) {
  std::vector<Factor> all = factors_of(term);
  all.erase(all.begin());
  for (const Factor& plus : std::vector(all)) {
    const int constant = plus.polynomial[0];
    const auto minus = std::ranges::find(all, Polynomial{constant, -1}, &Factor::polynomial);
    if (plus.polynomial == Polynomial{constant, 1} && minus != all.end() &&
        minus->power * plus.power > 0)
      all.push_back({Variable::s,
                     {constant * constant, 0, -1},
                     std::ranges::min(plus.power, minus->power, {}, square<double>)});
  }
  return all;
}

class PieceList {
 public:
  PieceList(const Facts& facts, std::vector<Hypothesis>& all)
      : facts_(facts), query_(facts.query), all_(all) {
    for (const Facts::Result& result : facts.results) {
      const ResultEntry& entry = *result.entry;
      if (!result.disagrees ||
          (!facts.is_of_events &&
           !has_pieces(entry, query_.basis, query_.inputs[Input::cos_theta].has_value())))
        continue;
      const Order order = meaning_of(result.spelling).order.value_or(query_.order);
      has_couplings_ |= entry.quantities != Quantities::coefficients;
      has_ratio_ |= entry.quantities == Quantities::observables && entry.unit != Unit::femtobarn &&
                    !facts.is_of_events;
      const bool has_correction = order == Order::nlo && entry.quantities != Quantities::point;
      if (has_correction) parts_.insert(PiecePart::correction);
      if (entry.part == ResultEntry::Part::finite) parts_.insert(PiecePart::loop);
      if (particle_count(query_.inputs) < most_particles &&
          (entry.quantities != Quantities::coefficients || !has_correction))
        parts_.insert(PiecePart::born);
      add_coefficients_of(entry);
    }
  }

  void add_all() {
    if (coefficients_.empty()) return;
    if (has_couplings_) add_coarse({}, "");
    if (has_ratio_) {
      add_coarse({.side = Piece::Side::numerator}, " in the numerator");
      add_coarse({.side = Piece::Side::denominator}, " in the denominator");
    }
    if (query_.inputs[Input::alpha_s_mz] && !query_.inputs[Input::scale] &&
        !query_.inputs[Input::mu] && !facts_.is_of_events) {
      add_free({{.parameter = Piece::Parameter::scale}}, Range::Numbers::fraction, 1,
               [](const Decimal& x) {
                 return "alpha_s at the scale " + fraction_text(x) + " x sqrt_s";
               });
    }
    if (query_.quantities == Quantities::point) add_momenta();
    for (const std::size_t index : coefficients_) add_coefficient(index);
    if (facts_.is_of_events) return;
    // Where all coefficients mix, their details would take too long.
    const bool are_too_many =
        shared_.size() == coefficient_count && parts_.contains(PiecePart::correction);
    kind_ = Hypothesis::Kind::detail;
    for (const std::size_t index : shared_) {
      if (!are_too_many || coefficient_names.at(index).starts_with("00")) add_details(index);
    }
    for (const std::string_view name : basis_integral_names) {
      if (parts_.contains(PiecePart::correction) && bit_of(name) < bit_of("L0_tm_subtracted"))
        add_factor({.part = PiecePart::correction, .integrals = bit_of(name)},
                   fmt::format("{} of Appendix A", name));
    }
  }

 private:
  void add_coefficients_of(const ResultEntry& entry) {
    std::string axes =
        entry.axes.empty() && !entry.is_density && entry.part == ResultEntry::Part::none
            ? "00"
            : entry.axes;
    if (query_.basis == Basis::krn) axes = replaced(replaced(axes, "k", "l"), "r", "t");
    const bool is_mixed =
        axes.empty() || (axes != "00" && properties(query_.basis).turns_with_angle);
    std::set<std::size_t> own;
    for (std::size_t i = 0; i < coefficient_count; ++i) {
      const std::string_view name = coefficient_names.at(i);
      if (entry.quantities == Quantities::coefficients
              ? name == entry.name
              : is_mixed || name.starts_with(axes) ||
                    (entry.is_spin_observable() && name.starts_with("00")))
        own.insert(i);
    }
    if (coefficients_.empty()) shared_ = own;
    std::erase_if(shared_, [&](std::size_t i) { return !own.contains(i); });
    coefficients_.merge(own);
  }

  void add(Hypothesis hypothesis) {
    all_.emplace_back(std::move(hypothesis)).kind = kind_;
    all_.back().can_be_local = !query_.density;
  }

  void add_fixed(const Slips& slips, const std::string& meaning) {
    add(fixed({{}, {.slips = slips}}, meaning + where_));
  }

  /// With the free number as that of the slip.
  void add_free(const Slip& slip, Range::Numbers numbers, double start,
                const std::function<std::string(const Decimal&)>& meaning) {
    const auto change = [slip](const Decimal& x) {
      Change changed{{}, {.slips = {slip}}};
      changed.map.slips[0].number = x;
      return changed;
    };
    add({change, [meaning, where = where_](const Decimal& x) { return meaning(x) + where; },
         Range{.start = start, .numbers = numbers}});
  }

  void add_factor(const Piece& piece, const std::string& name) {
    // Events are slow, and too rough for other factors.
    if (facts_.is_of_events) {
      for (const Decimal& x : {Decimal(), Decimal("-1")}) add_fixed({{piece, x}}, times(name, x));
      return;
    }
    const auto meaning = [name](const Decimal& x) { return times(name, x); };
    add_free({piece}, Range::Numbers::fraction, 1, meaning);
    // A coupling enters with its square too, which gives a second solution.
    if (piece.parameter && piece.parameter < Piece::Parameter::u_constant)
      add_free({piece}, Range::Numbers::fraction, -1, meaning);
  }

  void add_powers(const Piece& piece, const Factor& base, int most, const std::string& name) {
    for (int raised = -most; raised <= most; ++raised) {
      const Slip slip{piece, Decimal(std::to_string(base.polynomial[0])), base, 0, 0, raised};
      const bool is_xi = base == Factor{Variable::s, {0, 1}} && raised % 2 == 0;
      if (raised != 0)
        add_fixed({slip},
                  is_xi
                      ? fmt::format("a factor {} on {}", monomial_text(1, "xi", raised / 2), name)
                      : fmt::format("a factor {} on {}{}", monomial_text(1, text_of(base), raised),
                                    name, note_on(base)));
    }
  }

  /// Each integer of a factor that is a sum, and each power of its variable there.
  void add_integers(const Piece& piece, const Factor& factor, const std::string& name) {
    const std::string_view variable = factor.variable == Variable::v ? "v" : "s";
    const std::string place =
        fmt::format("in the factor {} of {}{}", text_of(factor), name, note_on(factor));
    for (int degree = 0; degree < std::ssize(factor.polynomial) && text_of(factor).starts_with('(');
         ++degree) {
      const int ours = factor.polynomial.at(degree);
      if (ours == 0) continue;
      const auto meaning = [=](int integer, int other_degree) {
        const std::string own = monomial_text(ours, variable, degree);
        return integer == 0
                   ? fmt::format("without {} {}", own, place)
                   : fmt::format("{} in place of {} {}",
                                 monomial_text(integer, variable, other_degree), own, place);
      };
      add_free({piece, {}, factor, degree, degree}, Range::Numbers::whole, ours,
               [=](const Decimal& x) {
                 return meaning(static_cast<int>(std::clamp(from_decimal<double>(x), -1e9, 1e9)),
                                degree);
               });
      for (const int other : std::set{degree - 2, degree - 1, degree + 1, degree + 2, -degree}) {
        if (other != degree && (other >= 0 || other == -degree))
          add_fixed({{piece, Decimal(std::to_string(ours)), factor, degree, other}},
                    meaning(ours, other));
      }
    }
  }

  /// Of what the piece is named after.
  void add_division(const Piece& piece, const std::string& name) {
    if (!facts_.is_of_events)
      add_fixed({{piece, {}, {Variable::own, {0, 1}}, 0, 0, -2}},
                "a division for the multiplication by " + name);
  }

  void add_coarse(const Piece& piece, const std::string& side) {
    for (std::size_t i = 0; i < parameter_names.size(); ++i) {
      const std::optional<Input> input = input_named(parameter_names.at(i));
      if (!input || query_.inputs[*input])
        add_factor({.parameter = static_cast<Piece::Parameter>(i), .side = piece.side},
                   std::string(parameter_names.at(i)) + side);
    }
    for (std::size_t i = 0; i < angular_names.size(); ++i) {
      const std::string name = fmt::format("the angular part {}{}", angular_names.at(i), side);
      add_factor({.angular = i, .side = piece.side}, name);
      add_division({.angular = i, .side = piece.side}, name);
    }
    for (std::size_t pair = 0; pair < boson_pairs.size(); ++pair) {
      if (boson_pairs.at(pair)[1] < 2 || has_contact_terms(query_.inputs))
        add_factor({.bosons = pair, .side = piece.side}, boson_names.at(pair) + side);
    }
    for (std::size_t i = 0; i < 8; ++i) {
      const std::string name = fmt::format("g_{}{}", i < 4 ? 1 : 4, i % 4 + 1);
      add_factor({.coupling = i, .side = piece.side}, fmt::format("the coupling {}{}", name, side));
      if (piece.side || facts_.is_of_events) continue;
      for (const std::size_t pair : {0, 1, 3})
        add_factor({.bosons = pair, .coupling = i},
                   fmt::format("{} in {}", boson_names.at(pair), name));
      add_division({.bosons = 1, .coupling = i}, "|chi|^2 in " + name);
      add_division({.bosons = 3, .coupling = i}, (i % 4 == 2 ? "Im chi in " : "Re chi in ") + name);
    }
    if (!facts_.is_of_events) add_orders(piece, side);
  }

  void add_orders(Piece piece, const std::string& side) {
    std::vector<std::pair<Piece, std::string>> wholes = {
        {piece, side.empty() ? "the whole result" : side.substr(4)}};
    if (parts_.contains(PiecePart::correction)) {
      for (const auto& [part, name] : {std::pair{PiecePart::born, "the Born term"},
                                       {PiecePart::correction, "the O(alpha_s) term"}}) {
        piece.part = part;
        add_factor(piece, name + side);
        wholes.emplace_back(piece, name + side);
      }
      const Slip massless{wholes[1].first, Decimal("1"), {Variable::coupling, {1, 1}}, 0, 0, 1};
      add_fixed({{piece, Decimal()}, massless},
                "the factor 1 + alpha_s / pi in place of the O(alpha_s) term" + side);
    }
    for (const auto& [whole, name] : wholes) {
      for (const Variable variable : {Variable::v, Variable::s})
        add_powers(whole, {variable, {0, 1}}, 4, name);
      // On one order it would merely make that vanish.
      if (!whole.part) add_powers(whole, {Variable::energy, {0, 1}}, 4, name);
      if (query_.order == Order::nlo) add_powers(whole, {Variable::coupling, {1, 1}}, 1, name);
    }
  }

  void add_momenta() {
    if (particle_count(query_.inputs) == most_particles) {
      for (const auto& [part, name] :
           {std::pair{PiecePart::off_quark, "the squared emission from the quark"},
            {PiecePart::off_antiquark, "the squared emission from the antiquark"},
            {PiecePart::off_both, "the interference of the two emissions"}})
        add_factor({.part = part}, fmt::format("{} (in Feynman's gauge)", name));
    }
    if (!parts_.contains(PiecePart::loop)) return;
    const WorkingPrecision scope(4L * limb_bits);
    const Ball gamma(Decimal("0.57721566490153286060651209008240243104215933593992"));
    const Ball logarithm = log(4 * Ball::pi());
    const auto add_share = [&](PiecePart part, const Ball& share, std::string_view words) {
      for (const int sign : {1, -1})
        add_fixed(
            {{{.part = part}, rounded_midpoint(1 + sign * share, 50)}},
            fmt::format("{} {} the finite part", words, sign > 0 ? "added to" : "taken from"));
    };
    add_share(PiecePart::pole_share, logarithm - gamma,
              "the pole times (ln 4 pi - gamma_E) of another MSbar prefactor");
    add_share(PiecePart::pole_share, logarithm, "the pole times ln 4 pi");
    add_share(PiecePart::pole_share, gamma, "the pole times gamma_E");
    for (const auto& [part, name] : {std::pair{PiecePart::pole_share, "the pole"},
                                     {PiecePart::born_share, "Born x alpha_s / 2 pi"}}) {
      add_free({{.part = part}}, Range::Numbers::fraction, 1,
               [words = std::string(name)](const Decimal& x) {
                 return fmt::format("{} times {} added to the finite part",
                                    fraction_text(x - Decimal("1")), words);
               });
    }
  }

  static std::string title_of(PiecePart part, std::size_t index) {
    const std::string name(coefficient_names.at(index));
    if (part != PiecePart::correction)
      return (part == PiecePart::born ? "the Born coefficient " : "the one-loop coefficient ") +
             name;
    const std::string equation = equation_of(name);
    return "the O(alpha_s) coefficient " + name + (equation.empty() ? "" : " of " + equation);
  }

  void add_coefficient(std::size_t index) {
    for (const PiecePart part : parts_) {
      if (part == PiecePart::born ? has_born_term.at(index) : !facts_.is_of_events)
        add_factor({.part = part, .coefficient = index}, title_of(part, index));
    }
    if (parts_.size() > 1 && has_born_term.at(index) && has_couplings_ && !facts_.is_of_events)
      add_factor({.coefficient = index},
                 fmt::format("the coefficient {} at both orders", coefficient_names.at(index)));
  }

  void add_details(std::size_t index) {
    for (const PiecePart part : parts_) {
      const Piece piece{.part = part, .coefficient = index};
      if (part == PiecePart::born && !has_born_term.at(index)) continue;
      for (const Variable variable : {Variable::v, Variable::s})
        add_powers(piece, {variable, {0, 1}}, 4, title_of(part, index));
      add_division(piece, title_of(part, index));
    }
    // A Born coefficient is a monomial, or has one of these two factors. At v = 3/5 that shows.
    const double born = born_coefficients(Kinematics<double>::from_velocity(0.6))[index];
    for (const int sign : {1, -1}) {
      const double rest = born / (1 + sign * 0.36);
      if (parts_.contains(PiecePart::born) && born != 0 && std::abs(rest - std::round(rest)) < 1e-9)
        add_integers({.part = PiecePart::born, .coefficient = index}, {Variable::v, {1, 0, sign}},
                     title_of(PiecePart::born, index));
    }
    if (!parts_.contains(PiecePart::correction)) return;
    for (std::size_t term = 0; term < corrected_edition()[index].size; ++term)
      add_term(index, term);
  }

  void add_term(std::size_t index, std::size_t place) {
    Piece piece{.part = PiecePart::correction, .coefficient = index, .term = place};
    const Term& term = corrected_edition()[index].terms()[place];
    const std::string_view function = function_names.at(static_cast<std::size_t>(term.function));
    const std::string name =
        (term.function == Function::one ? "the rational term"
                                        : fmt::format("the term with {}", function)) +
        " in " + title_of(PiecePart::correction, index);
    add_factor(piece, name);
    for (const Factor& factor : possible_factors(term)) {
      add_integers(piece, factor, name);
      if (factor.polynomial[0] != 0)
        add_powers(piece, {factor.variable, factor.polynomial}, 2 * std::abs(factor.power), name);
    }
    for (const Variable variable : {Variable::v, Variable::s})
      add_powers(piece, {variable, {0, 1}},
                 std::max(2, 2 * std::abs(term.powers.at(variable == Variable::v ? 0 : 1))), name);
    if (term.function != Function::one)
      add_division(piece, fmt::format("{} in {}", function, name));
    for (std::size_t other = 0; other < function_names.size(); ++other) {
      if (function_names.at(other) != function)
        add_fixed({{.piece = piece, .function = static_cast<Function>(other)}},
                  fmt::format("{} in place of {} in {}", function_names.at(other), function, name));
    }
    if (term.function < Function::soft_sum) return;
    piece.term.reset();
    for (const auto& [integrals, words] : {std::pair{bit_of("l0m"), "l0m"},
                                           {bit_of("l0p"), "l0p"},
                                           {bit_of("L0_tm"), "L0_tm"},
                                           {bit_of("L0_tp"), "L0_tp"},
                                           {soft_logarithms, "the logarithms l0"},
                                           {soft_integrals, "the integrals L0_t"}}) {
      piece.integrals = integrals;
      const std::string inside = fmt::format("{} in {}", words, name);
      add_factor(piece, inside);
      if (integrals == soft_logarithms || integrals == soft_integrals) add_division(piece, inside);
      if (integrals == soft_logarithms) add_powers(piece, {Variable::v, {0, 1}}, 2, inside);
      if (integrals == soft_integrals) add_integers(piece, {Variable::s, {2, 0, -1}}, inside);
    }
  }

  const Facts& facts_;
  const Query& query_;
  std::vector<Hypothesis>& all_;
  std::string where_ = where_of(facts_);
  Hypothesis::Kind kind_ = Hypothesis::Kind::piece;
  /// What enters any of the results that disagree, and the coefficients that enter them all.
  std::set<PiecePart> parts_;
  std::set<std::size_t> coefficients_, shared_;
  bool has_couplings_ = false;
  bool has_ratio_ = false;
};

}  // namespace

void add_piece_hypotheses(const Facts& facts, std::vector<Hypothesis>& all) {
  if (!facts.query.resolves_gluon()) PieceList(facts, all).add_all();
}

}  // namespace ttspin::detail
