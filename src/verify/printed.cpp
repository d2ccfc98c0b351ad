#include "ttspin/verify/printed.hpp"

#include <algorithm>

namespace ttspin::detail {
namespace {

using enum Function;

constexpr Term half = Term(1) / 2;

constexpr auto misprinted_terms = std::to_array<Misprint>({
    {"tt_44F", "B7", Lp_t_difference, Lp_t_sum, 1},
    {"nn_12U", "B20", l3, l3, half},
    {"nn_12U", "B20", Lp_t_sum, Lp_t_sum, -1},
    {"ll_11L", "B36", soft_sum, soft_sum, half},
    {"ll_12L", "B38", soft_sum, soft_sum, half},
});

}  // namespace

std::span<const Misprint> misprints() { return misprinted_terms; }

const Edition& printed_edition() {
  static const Edition edition = [] {
    Edition printed = corrected_edition();
    for (const Misprint& misprint : misprinted_terms) {
      const auto terms = printed[misprint.coefficient].terms();
      Term& term = *std::ranges::find(terms, misprint.corrected, &Term::function);
      term = misprint.factor * term;
      term.function = misprint.printed;
    }
    return printed;
  }();
  return edition;
}

}  // namespace ttspin::detail
