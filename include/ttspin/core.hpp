// All that takes no options as text, for double and long double. It needs only ttspin::core.
#pragma once

#include "ttspin/amplitudes/integrate.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"
#include "ttspin/amplitudes/phase_space.hpp"
#include "ttspin/amplitudes/resolved.hpp"
#include "ttspin/amplitudes/squared.hpp"
#include "ttspin/evaluate/proven.hpp"
#include "ttspin/evaluate/stable.hpp"
#include "ttspin/formulas/loop.hpp"
#include "ttspin/physics/asymmetries.hpp"
#include "ttspin/physics/bases.hpp"
#include "ttspin/physics/batch.hpp"
#include "ttspin/physics/decay.hpp"
#include "ttspin/physics/entanglement.hpp"
#include "ttspin/physics/parke_shadmi.hpp"
#include "ttspin/verify/audit.hpp"
#include "ttspin/verify/printed.hpp"
#include "ttspin/verify/verification.hpp"
#include "ttspin/version.hpp"

/// The templates that are slow to compile. The library holds them for each of its types.
// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define TTSPIN_CORE_INSTANTIATIONS(linkage, T)                                                   \
  linkage template BasisIntegrals<T> basis_integrals(const Kinematics<T>&);                      \
  linkage template Coefficients<T> closed_coefficients(const Kinematics<T>&);                    \
  linkage template Couplings<T> electroweak_couplings(const Setup<T>&);                          \
  linkage template T strong_coupling(const Setup<T>&);                                           \
  linkage template class MatrixElement<T>;                                                       \
  linkage template class Production<T>;                                                          \
  linkage template Observables<T> observables_in(Basis, const Production<T>&, const Angles<T>&); \
  linkage template Entanglement<T> entanglement(const Production<T>&, const Angles<T>&, Basis);
// NOLINTEND(bugprone-macro-parentheses)

namespace ttspin {

TTSPIN_CORE_INSTANTIATIONS(extern, double)
TTSPIN_CORE_INSTANTIATIONS(extern, long double)
extern template class Production<Ball>;

}  // namespace ttspin
