// The formulas as the paper prints them (docs/errata.md), to tell a misprint from a bug.
#pragma once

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

std::span<const Misprint> misprints();
const Edition& printed_edition();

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
