#include "ttspin/numeric/unpacked.hpp"

#include "numeric/flint.hpp"

namespace ttspin::detail {

std::optional<Unpacked> unpacked_midpoint(const Ball& x) {
  const arf_struct* middle = arb_midref(raw(x));
  Unpacked result{};
  if (arf_is_zero(middle) != 0) return result;
  if (arf_is_special(middle) != 0) return std::nullopt;
  mp_srcptr limbs = nullptr;
  mp_size_t count = 0;
  ARF_GET_MPN_READONLY(limbs, count, middle);
  if (count > std::ssize(result.limbs)) return std::nullopt;
  std::copy_backward(limbs, limbs + count, result.limbs.end());
  result.exponent = x.binary_exponent();
  result.negative = arf_sgn(middle) < 0;
  return result;
}

Ball exact_ball(const Unpacked& x) noexcept {
  Ball result;
  if (x.limbs.back() == 0) return result;
  arf_struct* middle = arb_midref(raw(result));
  arf_set_mpn(middle, x.limbs.data(), std::ssize(x.limbs), x.negative ? 1 : 0);
  arf_mul_2exp_si(middle, middle, x.exponent - limb_bits * std::ssize(x.limbs));
  return result;
}

}  // namespace ttspin::detail
