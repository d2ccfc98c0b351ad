#include "ttspin/numeric/environment.hpp"

#include <mpfr.h>

#include <algorithm>
#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace ttspin {
namespace {

/// On x86 saving the whole environment takes longer than all 70 coefficients.
bool is_known_to_be_default() noexcept {
#ifdef __x86_64__
  constexpr unsigned default_sse_control = 0x1f80;
  constexpr unsigned sse_flags = 0x3f;
  constexpr std::uint16_t default_x87_control = 0x37f;
  std::uint16_t x87_control = 0;
  asm volatile("fnstcw %0" : "=m"(x87_control));
  return (_mm_getcsr() & ~sse_flags) == default_sse_control && x87_control == default_x87_control;
#else
  return false;
#endif
}

}  // namespace

detail::WideExponentRange::WideExponentRange() noexcept
    : hosts_least_(mpfr_get_emin()),
      hosts_most_(mpfr_get_emax()),
      was_narrow_(hosts_least_ > MPFR_EMIN_DEFAULT || hosts_most_ < MPFR_EMAX_DEFAULT) {
  if (!was_narrow_) return;
  mpfr_set_emin(std::min<long>(hosts_least_, MPFR_EMIN_DEFAULT));
  mpfr_set_emax(std::max<long>(hosts_most_, MPFR_EMAX_DEFAULT));
}

detail::WideExponentRange::~WideExponentRange() {
  if (!was_narrow_) return;
  mpfr_set_emin(hosts_least_);
  mpfr_set_emax(hosts_most_);
}

DefaultFloatingPoint::DefaultFloatingPoint() noexcept : is_changed_(!is_known_to_be_default()) {
  if (!is_changed_) return;
  std::fegetenv(&hosts_);
  std::fesetenv(FE_DFL_ENV);
}

DefaultFloatingPoint::~DefaultFloatingPoint() {
  if (is_changed_) std::fesetenv(&hosts_);
}

}  // namespace ttspin
