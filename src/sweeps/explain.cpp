#include <fmt/core.h>

#include <algorithm>

#include "query/with_precision.hpp"
#include "ttspin/check/sweep.hpp"
#include "ttspin/query/answer.hpp"

namespace ttspin {
namespace {

constexpr int digits_shown = 10;

double decades(const Ball& ratio) {
  return from_ball<double>(log(abs(midpoint(ratio))) / log(Ball(10)));
}

std::string number(const Ball& x) { return rounded_midpoint(x, digits_shown).text(); }

template <Real T>
class Explainer {
 public:
  explicit Explainer(const Kinematics<T>& k)
      : k_(k),
        rounded_(k, basis_integrals(k)),
        exact_(k.template as<Ball>(), basis_integrals(k.template as<Ball>())) {}

  [[nodiscard]] std::size_t worst() const {
    std::vector<double> losses;
    for (const detail::Formula& formula : detail::corrected_edition())
      losses.push_back(lost(rounded_(formula), exact_(formula)));
    return std::ranges::max_element(losses) - losses.begin();
  }

  [[nodiscard]] std::string text(std::size_t index) const {
    const detail::Formula& formula = detail::corrected_edition()[index];
    const Ball sum = exact_(formula);
    std::string lines = fmt::format("  {:17}{:>20}{:>16}{:>14}\n", "term with", "exact value",
                                    "digits above", "digits lost");
    lines += fmt::format("  {:37}{:>16}{:>14}\n", "", "the sum", "inside it");
    double cancelled = 0;
    for (const detail::Term& term : formula.terms()) {
      const Ball value = exact_(term);
      const double above = decades(value / sum);
      cancelled = std::max(cancelled, above);
      lines += fmt::format("  {:17}{:>20}{:16.1f}{:14.1f}\n",
                           detail::function_names.at(static_cast<std::size_t>(term.function)),
                           number(value), above, lost(rounded_(term), value));
    }
    lines += fmt::format("  {:17}{:>20}\n\n", "sum", number(sum));
    const T closed = rounded_(formula);
    const double loss = lost(closed, sum);
    lines += fmt::format(
        "The terms cancel {:.1f} digits. With what is lost inside them, the closed form loses "
        "{:.1f} of the\n"
        "type's {:.1f} digits.\n  closed  {}\n  stable  {}\n",
        cancelled, loss, -decades(to_ball(epsilon<T>())), to_text(closed),
        to_text(nlo_coefficients(k_)[index]));
    return lines +
           fmt::format("The problem itself has the condition number |d ln f / d ln u| = {:.3g}.\n",
                       condition(formula, sum));
  }

 private:
  static double lost(const T& computed, const Ball& exact) {
    if (!isfinite(computed)) return std::numeric_limits<double>::infinity();
    const Ball error = midpoint((to_ball(computed) - exact) / (exact * to_ball(epsilon<T>())));
    return certainly_less(1, abs(error)) ? decades(error) : 0;
  }

  [[nodiscard]] double condition(const detail::Formula& formula, const Ball& value) const {
    constexpr long step_bits = 24;
    const Kinematics<Ball> k = k_.template as<Ball>();
    const Ball u = k.v_squared() / k.xi();
    const auto beside = Kinematics<Ball>::from_xi(1 / (1 + u + ldexp(u, -step_bits)));
    const Ball moved = detail::TermEvaluator<Ball>(beside, basis_integrals(beside))(formula);
    return from_ball<double>(abs(ldexp(moved / value - 1, step_bits)));
  }

  Kinematics<T> k_;
  detail::TermEvaluator<T> rounded_;
  detail::TermEvaluator<Ball> exact_;
};

}  // namespace

std::string explain_cancellation(std::string_view name, const Query& query) {
  return detail::with_precision(query.precision, [&]<Real T>(std::type_identity<T>) {
    const Kinematics<T> k = kinematics_from(rounded_inputs<T>(query.inputs));
    const WorkingPrecision scope(2 * (precision_bits<T> + detail::expected_loss(query.inputs)));
    const Explainer<T> explainer(k);
    const std::size_t index = name == "worst" ? explainer.worst() : coefficient_index(name);
    return fmt::format("{} at v = {}, xi = {}, in {}\n\n{}", coefficient_names.at(index),
                       rounded_midpoint(to_ball(k.v()), digits_shown).short_text(),
                       rounded_midpoint(to_ball(k.xi()), digits_shown).short_text(),
                       precision_names.at(static_cast<std::size_t>(query.precision)),
                       explainer.text(index));
  });
}

}  // namespace ttspin
