// All O(alpha_s) formulas in the fixed order, and which of them are distinct.
#pragma once

#include "ttspin/formulas/closed.hpp"
#include "ttspin/formulas/single_spin.hpp"

namespace ttspin::detail {
namespace notation {

inline constexpr Edition nlo_formulas = {
    {rho_00_11U, rho_00_11L, rho_00_12U, rho_00_12L, rho_00_43F, rho_00_44F, rho_0t_41A, rho_0t_42A,
     rho_0t_13I, rho_0t_14I, rho_0n_11I, rho_0n_12I, rho_0n_43A, rho_0n_44A, rho_0l_41F, rho_0l_42F,
     rho_0l_13U, rho_0l_14U, rho_0l_14L, rho_t0_41A, rho_t0_42A, rho_t0_13I, rho_t0_14I, rho_tt_11U,
     rho_tt_11L, rho_tt_12U, rho_tt_12L, rho_tt_44F, rho_tn_13U, rho_tn_13L, rho_tn_14L, rho_tl_11I,
     rho_tl_12I, rho_tl_43A, rho_tl_44A, rho_n0_11I, rho_n0_12I, rho_n0_43A, rho_n0_44A, rho_nt_13U,
     rho_nt_13L, rho_nt_14L, rho_nn_11U, rho_nn_11L, rho_nn_12U, rho_nn_12L, rho_nn_44F, rho_nl_41A,
     rho_nl_42A, rho_nl_13I, rho_nl_14I, rho_l0_41F, rho_l0_42F, rho_l0_13U, rho_l0_14U, rho_l0_14L,
     rho_lt_11I, rho_lt_12I, rho_lt_43A, rho_lt_44A, rho_ln_41A, rho_ln_42A, rho_ln_13I, rho_ln_14I,
     rho_ll_11U, rho_ll_11L, rho_ll_12U, rho_ll_12L, rho_ll_43F, rho_ll_44F}};

}  // namespace notation

using notation::nlo_formulas;

inline constexpr Duplicates duplicates = [] {
  Duplicates result;
  std::size_t found = 0;
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    const Formula negated = -nlo_formulas[i];
    std::size_t slot = 0;
    while (slot < found && nlo_formulas[result.first[slot]] != nlo_formulas[i] &&
           nlo_formulas[result.first[slot]] != negated) {
      ++slot;
    }
    if (slot == found) result.first.at(found++) = i;
    result.slot[i] = slot;
    result.sign[i] = nlo_formulas[result.first[slot]] == negated ? -1 : 1;
  }
  require_notation(found == distinct_count);
  return result;
}();

}  // namespace ttspin::detail
