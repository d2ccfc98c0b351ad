// The Arb object inside a Ball, for Arb 2 and FLINT 3.
#pragma once

#include "numeric/flint.hpp"

namespace ttspin::detail {

static_assert(sizeof(Ball) == sizeof(arb_struct) && alignof(Ball) == alignof(arb_struct));

// Pass these to Arb's compiled functions or its accessors; this folder is built with
// -fno-strict-aliasing for the latter.
inline arb_ptr raw(Ball& x) { return reinterpret_cast<arb_ptr>(&x); }
inline arb_srcptr raw(const Ball& x) { return reinterpret_cast<arb_srcptr>(&x); }

/// Arb has one way to say "not finite", and Ball has two. Call it on a fresh result.
template <std::same_as<Ball>... Balls>
void classify(Ball& result, const Balls&... arguments) noexcept {
  if (arb_is_finite(raw(result)) != 0) return;
  result = (arguments.is_undefined() || ...) ? Ball::undefined() : Ball::unknown();
}

/// The result of an Arb function of the form f(result, arguments..., precision).
template <class Function, std::same_as<Ball>... Balls>
Ball arb_result(Function function, const Balls&... arguments) noexcept {
  Ball result;
  function(raw(result), raw(arguments)..., WorkingPrecision::bits());
  classify(result, arguments...);
  return result;
}

}  // namespace ttspin::detail
