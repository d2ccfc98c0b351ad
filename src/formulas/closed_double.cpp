#include <utility>

#include "formulas/catalogue.hpp"

namespace ttspin::detail {
namespace {

template <std::size_t Slot>
constexpr const Formula& distinct_formula = nlo_formulas[duplicates.first[Slot]];

template <std::size_t Slot, std::size_t... I>
double unrolled_sum(const TermEvaluator<double>& evaluate, std::index_sequence<I...> /*terms*/) {
  return (... + evaluate(distinct_formula<Slot>.storage[I]));
}

}  // namespace

Coefficients<double> sum_formulas(const TermEvaluator<double>& evaluate) {
  const auto distinct = [&]<std::size_t... Slot>(std::index_sequence<Slot...>) {
    return std::array{
        unrolled_sum<Slot>(evaluate, std::make_index_sequence<distinct_formula<Slot>.size>())...};
  }
  (std::make_index_sequence<distinct_count>());
  return spread_distinct<double>(distinct);
}

}  // namespace ttspin::detail
