// The formulas as the paper prints them (docs/errata.md), to tell a misprint from a bug.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "ttspin/formulas/closed.hpp"
#include "ttspin/formulas/loop.hpp"

namespace ttspin {
namespace detail {

/// One term of a corrected formula stands in the paper as `factor` times itself, with `printed` in
/// place of its function.
struct Misprint {
  std::string_view coefficient;
  std::string_view equation;
  Function corrected;
  Function printed;
  Term factor;
};

inline std::span<const Misprint> misprints() {
  using enum Function;
  constexpr Term half = Term(1) / 2;
  static constexpr auto all = std::to_array<Misprint>({
      {"tt_44F", "B7", Lp_t_difference, Lp_t_sum, 1},
      {"nn_12U", "B20", l3, l3, half},
      {"nn_12U", "B20", Lp_t_sum, Lp_t_sum, -1},
      {"ll_11L", "B36", soft_sum, soft_sum, half},
      {"ll_12L", "B38", soft_sum, soft_sum, half},
  });
  return all;
}

inline const Edition& printed_edition() {
  static const Edition edition = [] {
    Edition printed = corrected_edition();
    for (const Misprint& misprint : misprints()) {
      const auto terms = printed[misprint.coefficient].terms();
      Term& term = *std::ranges::find(terms, misprint.corrected, &Term::function);
      term = misprint.factor * term;
      term.function = misprint.printed;
    }
    return printed;
  }();
  return edition;
}

template <Number T>
Coefficients<T> edition_coefficients(const Edition& edition, const Kinematics<T>& k) {
  if (k.is_at_threshold()) reject("v", k.v(), "the formulas as printed are 0 / 0 at threshold");
  const TermEvaluator<T> evaluate(k, basis_integrals(k));
  Coefficients<T> values;
  for (std::size_t i = 0; i < coefficient_count; ++i) values[i] = evaluate(edition[i]);
  return values;
}

}  // namespace detail

/// closed_coefficients() with the four misprints of Appendix B left in.
template <Number T>
Coefficients<T> printed_coefficients(const Kinematics<T>& k) {
  return detail::edition_coefficients(detail::printed_edition(), k);
}

/// loop_coefficients() with the sign that Sec. 3.1 prints in rho^nl = rho^ln.
template <Scalar T>
Coefficients<T> printed_loop_coefficients(const Kinematics<T>& k, const FormFactors<T>& loop) {
  Coefficients<T> values = loop_coefficients(k, loop);
  for (const char* name : {"nl_41A", "nl_42A", "ln_41A", "ln_42A"}) values[name] = -values[name];
  return values;
}

}  // namespace ttspin
