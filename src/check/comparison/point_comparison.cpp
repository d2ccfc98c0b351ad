#include "check/comparison/point_comparison.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "amplitudes/point_terms.hpp"
#include "check/explanations/normalisations.hpp"
#include "check/readers/rounding.hpp"
#include "formats/text_file.hpp"
#include "ttspin/ttspin.hpp"

namespace ttspin {
namespace detail {
namespace {

using Alias = std::pair<std::string_view, std::string_view>;

/// What MadGraph's and MadLoop's test programs call the results. The tree is "".
constexpr auto result_labels = std::to_array<Alias>({{"matrix element", ""},
                                                     {"|m|^2", ""},
                                                     {"m ^2", ""},
                                                     {"me2", ""},
                                                     {"matrix element born", "born_00"},
                                                     {"born", "born_00"},
                                                     {"real", "real_00"},
                                                     {"matrix element finite", "finite_00"},
                                                     {"finite", "finite_00"},
                                                     {"matrix element 1eps", "pole_00"},
                                                     {"single pole", "pole_00"},
                                                     {"finite / born*ao2pi", "finite_over_born"},
                                                     {"1eps / born*ao2pi", "pole_over_born"}});

/// A program in double is not expected to do better; `check` can ask for more.
constexpr double enough_digits = 10;
/// With fewer, one of the causes could fit by chance.
constexpr double digits_to_name_a_cause = 3;

struct Calculation {
  Query query;
  InputValues<Ball> inputs;

  [[nodiscard]] Evaluation<Ball> results() const {
    Evaluation<Ball> result;
    evaluate(query, inputs, result);
    return result;
  }

  /// How far each result can move within the printed digits of the momenta.
  [[nodiscard]] std::vector<Ball> leeway(const std::vector<Ball>& values) const {
    std::vector<Decimal> components;
    for (std::size_t i = 0; i < 4 * particle_count(inputs); ++i)
      components.push_back(query.inputs.at(momentum_input(0, i)));
    const std::vector<double> errors = printing_errors(components);
    std::vector<Ball> total(values.size());
    for (std::size_t i = 0; i < errors.size(); ++i) {
      if (i % 4 == 0 || components[i].is_zero()) continue;
      Calculation moved = *this;
      moved.inputs[momentum_input(0, i)] = inputs.at(momentum_input(0, i)) + to_ball(errors[i]);
      const std::vector<Ball> beside = moved.results().values;
      for (std::size_t j = 0; j < total.size(); ++j)
        total[j] += abs(midpoint(beside[j] - values[j]));
    }
    return total;
  }

  [[nodiscard]] Ball real_with(const Decimal& width) const {
    Setup<Ball> setup = setup_from(query, inputs);
    if (!setup.scale) setup.scale = inputs[Input::mu];
    return real_with_width({Part::real, setup, inputs[Input::mu], momenta_from(query, inputs)},
                           Ball(width));
  }
};

/// The width of the card, or failing that the one of MadGraph's SM model.
std::optional<Decimal> top_width(const Query& query, const Card& card) {
  if (query.fermion != Fermion::top || particle_count(query.inputs) != most_particles)
    return std::nullopt;
  try {
    if (Decimal width = card.number("DECAY 6"); width > Decimal()) return width;
  } catch (const std::domain_error&) {
    return Decimal("1.4915");
  }
  return std::nullopt;
}

class CauseFinder {
 public:
  CauseFinder(const Calculation& calculation, const Card& card, OptionStyle style)
      : calculation_(calculation), width_(top_width(calculation.query, card)), style_(style) {}

  /// The fewest changes that make `theirs` agree within this share of it.
  [[nodiscard]] std::string cause(std::size_t place, const Ball& theirs, double tolerance) const {
    std::vector<std::vector<std::string>> found;
    for (const bool swapped : {false, true}) {
      Calculation other = calculation_;
      other.query.is_positron_first ^= swapped;
      std::vector<std::string> causes;
      if (swapped)
        causes.push_back("the beams are swapped; give " +
                         spelled_option(style_, "first_beam",
                                        other.query.is_positron_first ? "positron" : "electron"));
      const Evaluation<Ball> results = other.results();
      add_matches(causes, theirs / results.values[place], tolerance, results.names[place], found);
      if (!width_ || place != 0) continue;
      causes.push_back("the top's width of " + width_->short_text() +
                       " GeV is in the propagators; set it to 0");
      add_matches(causes, theirs / other.real_with(*width_), tolerance, "", found);
    }
    return found.empty()
               ? ""
               : joined(std::ranges::min(found, {}, &std::vector<std::string>::size), "; and ");
  }

 private:
  void add_matches(const std::vector<std::string>& causes, const Ball& ratio, double tolerance,
                   const std::string& name, std::vector<std::vector<std::string>>& found) const {
    const auto consider = [&](double factor, std::string_view cause) {
      if (!(std::abs(from_ball<double>(ratio) / factor - 1) <= tolerance)) return;
      found.push_back(causes);
      if (!cause.empty()) found.back().emplace_back(cause);
    };
    consider(1, "");
    for (const auto& [factor, cause] : usual_normalisations) consider(factor, cause);
    if (const auto& alpha_s = calculation_.inputs[Input::alpha_s];
        alpha_s && (name == "finite_00" || name == "pole_00"))
      consider(from_ball<double>(2 * Ball::pi() / *alpha_s),
               "the factor alpha_s / 2 pi is stripped");
  }

  const Calculation& calculation_;
  std::optional<Decimal> width_;
  OptionStyle style_;
};

/// The name of the result that a label stands for, if it stands for one.
std::string result_named(const std::string& label, const Query& query) {
  const auto* alias = std::ranges::find(result_labels, label, &Alias::first);
  if (alias == result_labels.end()) return label;
  return std::string(!alias->second.empty()                           ? alias->second
                     : particle_count(query.inputs) == most_particles ? "real_00"
                                                                      : "born_00");
}

}  // namespace

std::vector<PointComparison> compare_point(const PastedPoint& point, const Query& query,
                                           const Card& card, OptionStyle style) {
  constexpr long bits = 512;
  constexpr int digits_shown = 17;
  const WorkingPrecision scope(bits);
  Calculation calculation{query, rounded_inputs<Ball>(query.inputs)};
  calculation.query.checks_momenta = false;
  calculation.query.all = true;
  const std::vector<std::string> names = result_names(calculation.query);
  std::map<std::size_t, PrintedNumber> printed;
  for (const auto& [label, number] : point.values) {
    const auto found = std::ranges::find(names, result_named(label, query));
    if (found != names.end()) printed.emplace(found - names.begin(), number);
  }
  if (printed.empty()) return {};

  const Evaluation<Ball> ours = calculation.results();
  const std::vector<Ball> leeway = calculation.leeway(ours.values);
  std::vector<PointComparison> comparisons;
  for (const auto& [place, number] : printed) {
    const Ball& value = ours.values[place];
    if (!isfinite(value))
      throw std::domain_error("unable to find " + names[place] + " at these momenta");
    PointComparison& comparison = comparisons.emplace_back(
        PointComparison{names[place], "not a number", rounded_midpoint(value, digits_shown).text(),
                        0, 0, false, ""});
    if (number.kind != PrintedNumber::Kind::finite) continue;
    const std::size_t group = place / (spin_entry_count + helicity_names.size());
    const Ball scale = group < ours.scales.size() ? ours.scales[group] : larger(abs(value), 1);
    const auto most = static_cast<double>(std::max<long>(number.digits, digits_shown));
    const auto digits_in = [&](const Ball& error) {
      return std::clamp(-std::log10(from_ball<double>(error / scale)), 0.0, most);
    };
    // Their program had the energies as printed too, which twice the leeway covers.
    const Ball allowed = 2 * leeway[place] + Ball(half_unit(number.last_place));
    comparison.theirs = number.value.text();
    comparison.digits = digits_in(abs(Ball(number.value) - value));
    comparison.visible_digits = digits_in(allowed);
    const double needed = std::min(comparison.visible_digits, enough_digits);
    comparison.agrees = comparison.digits >= needed && comparison.digits >= digits_to_name_a_cause;
    if (needed < digits_to_name_a_cause) {
      if (!comparison.agrees && comparison.digits >= needed)
        comparison.cause = "the numbers have too few digits to tell; print more";
    } else if (!comparison.agrees) {
      comparison.cause = CauseFinder(calculation, card, style)
                             .cause(place, Ball(number.value),
                                    std::pow(10, -needed) * from_ball<double>(scale / abs(value)));
    }
  }
  return comparisons;
}

}  // namespace detail

std::string PointComparison::text() const {
  const auto floored = [](double x) { return std::floor(10 * x) / 10; };
  std::string line = fmt::format(
      "{} {}: yours {}, ours {}; {:.1f} digits agree, where the printed digits promise {:.1f}",
      agrees ? "ok  " : "FAIL", name, theirs, ours, floored(digits), floored(visible_digits));
  return agrees ? line : line + "\n     likely cause: " + (cause.empty() ? "unknown" : cause);
}

}  // namespace ttspin
