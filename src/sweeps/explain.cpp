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
double digits_lost(const T& computed, const Ball& exact) {
  if (!isfinite(computed)) return std::numeric_limits<double>::infinity();
  const Ball error = midpoint((to_ball(computed) - exact) / (exact * to_ball(epsilon<T>())));
  return certainly_less(1, abs(error)) ? decades(error) : 0;
}

double condition_of(const detail::Formula& formula, const Kinematics<Ball>& k, const Ball& value) {
  constexpr long step_bits = 24;
  const Ball u = k.v_squared() / k.xi();
  const auto beside = Kinematics<Ball>::from_xi(1 / (1 + u + ldexp(u, -step_bits)));
  const Ball moved = detail::TermEvaluator<Ball>(beside, basis_integrals(beside))(formula);
  return from_ball<double>(abs(ldexp(moved / value - 1, step_bits)));
}

template <Real T>
std::string cancellation_text(std::string_view name, const Query& query) {
  const Kinematics<T> k = kinematics_from(rounded_inputs<T>(query.inputs));
  const WorkingPrecision scope(2 * (precision_bits<T> + detail::expected_loss(query.inputs)));
  const Kinematics<Ball> in_balls = k.template as<Ball>();
  const detail::TermEvaluator<T> rounded(k, basis_integrals(k));
  const detail::TermEvaluator<Ball> exact(in_balls, basis_integrals(in_balls));
  const auto loss_in = [&](const auto& part) { return digits_lost(rounded(part), exact(part)); };
  const auto& formulas = detail::corrected_edition();
  const std::size_t index = name == "worst"
                                ? std::ranges::max_element(formulas, {}, loss_in) - formulas.begin()
                                : coefficient_index(name);
  const detail::Formula& formula = formulas[index];
  const Ball sum = exact(formula);
  std::string lines = fmt::format("{} at v = {}, xi = {}, in {}\n\n", coefficient_names.at(index),
                                  rounded_midpoint(to_ball(k.v()), digits_shown).short_text(),
                                  rounded_midpoint(to_ball(k.xi()), digits_shown).short_text(),
                                  precision_names.at(static_cast<std::size_t>(query.precision)));
  lines += fmt::format("  {:17}{:>20}{:>16}{:>14}\n", "term with", "exact value", "digits above",
                       "digits lost");
  lines += fmt::format("  {:37}{:>16}{:>14}\n", "", "the sum", "inside it");
  double cancelled = 0;
  for (const detail::Term& term : formula.terms()) {
    const Ball value = exact(term);
    const double above = decades(value / sum);
    cancelled = std::max(cancelled, above);
    lines += fmt::format("  {:17}{:>20}{:16.1f}{:14.1f}\n",
                         detail::function_names.at(static_cast<std::size_t>(term.function)),
                         number(value), above, loss_in(term));
  }
  lines += fmt::format("  {:17}{:>20}\n\n", "sum", number(sum));
  lines += fmt::format(
      "The terms cancel {:.1f} digits. With what is lost inside them, the closed form loses "
      "{:.1f} of the\n"
      "type's {:.1f} digits.\n  closed  {}\n  stable  {}\n",
      cancelled, loss_in(formula), -decades(to_ball(epsilon<T>())), to_text(rounded(formula)),
      to_text(nlo_coefficients(k)[index]));
  return lines +
         fmt::format("The problem itself has the condition number |d ln f / d ln u| = {:.3g}.\n",
                     condition_of(formula, in_balls, sum));
}

}  // namespace

std::string explain_cancellation(std::string_view name, const Query& query) {
  return detail::with_precision(query.precision, [&]<Real T>(std::type_identity<T>) {
    return cancellation_text<T>(name, query);
  });
}

}  // namespace ttspin
