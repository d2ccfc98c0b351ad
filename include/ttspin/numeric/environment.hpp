#pragma once

#include <cfenv>

#include "ttspin/numeric/standard.hpp"

namespace ttspin {
namespace detail {

/// Until the end of the scope MPFR has at least its default range of exponents on this thread.
/// A host may have narrowed it, for example to imitate a double.
class WideExponentRange {
 public:
  WideExponentRange() noexcept;
  ~WideExponentRange();
  WideExponentRange(const WideExponentRange&) = delete;
  WideExponentRange& operator=(const WideExponentRange&) = delete;

 private:
  long hosts_least_;
  long hosts_most_;
  bool was_narrow_;
};

}  // namespace detail

/// Until the end of the scope this thread rounds to nearest, keeps subnormal numbers, traps nothing
/// and gives MPFR its default range of exponents, which ttspin's arithmetic assumes. Queries and
/// the C interface do this by themselves.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() noexcept;
  ~DefaultFloatingPoint();
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  bool is_changed_;
  std::fenv_t hosts_;
  detail::WideExponentRange range_;
};

}  // namespace ttspin
