// All that we use of FLINT and Arb. FLINT 3 contains Arb, and its headers seldom include each
// other.
#pragma once

#include "ttspin/numeric/convert.hpp"

// They define macros, so they come after ours. They declare their functions on the numbers of GMP
// and MPFR only if those headers come first.
#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/ulong_extras.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_hypgeom.h>
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <acb.h>
#include <acb_hypgeom.h>
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif

namespace ttspin::detail {

// The Arb object inside a Ball.
static_assert(sizeof(Ball) == sizeof(arb_struct) && alignof(Ball) == alignof(arb_struct));

// Pass these to Arb's compiled functions or its accessors; this folder is built with
// -fno-strict-aliasing for the latter.
inline arb_ptr raw(Ball& x) { return reinterpret_cast<arb_ptr>(&x); }
inline arb_srcptr raw(const Ball& x) { return reinterpret_cast<arb_srcptr>(&x); }

/// What an Arb function of the form f(result, arguments...) writes into a fresh ball.
template <std::copyable... Arguments, std::invocable<arb_ptr, Arguments...> Function>
Ball written_by(Function function, Arguments... arguments) noexcept {
  Ball result;
  function(raw(result), arguments...);
  return result;
}

/// Arb has one way to say "not finite", and Ball has two. Call it on a fresh result.
template <std::same_as<Ball>... Balls>
void classify(Ball& result, const Balls&... arguments) noexcept {
  if (arb_is_finite(raw(result)) != 0) return;
  result = (arguments.is_undefined() || ...) ? Ball::undefined() : Ball::unknown();
}

/// The result of an Arb function of the form f(result, arguments..., precision).
template <class Function, std::same_as<Ball>... Balls>
Ball arb_result(Function function, const Balls&... arguments) noexcept {
  Ball result = written_by(function, raw(arguments)..., WorkingPrecision::bits());
  classify(result, arguments...);
  return result;
}

/// B_2n / (2n + 1)! for n = 1 to `count`, to `bits` bits.
inline std::vector<Ball> bernoulli_factors(long count, long bits) {
  const WorkingPrecision scope(bits);
  std::vector<Ball> all;
  for (long n = 1; n <= count; ++n)
    all.push_back(written_by(arb_bernoulli_ui, 2 * n, bits) /
                  written_by(arb_fac_ui, 2 * n + 1, bits));
  return all;
}

}  // namespace ttspin::detail
