#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ttspin/numeric/ball.hpp"

namespace ttspin {

inline constexpr int max_proven_digits = 10000;

/// A number to a requested count of significant digits, and what was proven about it.
struct ProvenValue {
  enum class Status {
    rounded,    ///< `value` is the exact result, rounded to nearest
    zero,       ///< the result is exactly 0
    near_zero,  ///< `value` is 0, and |result| <= bound
    tie,        ///< the result is within `bound` of the point halfway between two roundings
    bounded,    ///< fewer digits than requested, and |result - value| <= bound
    undefined,  ///< the result is proven to be infinite or 0 / 0
    unable,     ///< the precision or the work ran out before anything was known
  };

  Status status = Status::undefined;
  Decimal value;
  Decimal bound;

  [[nodiscard]] bool is_certain() const {
    return status == Status::rounded || status == Status::zero;
  }
  /// The digits, or "nan" if there are none.
  [[nodiscard]] std::string text() const;
  /// What was proven instead of every digit; empty if the value is certain.
  [[nodiscard]] std::string remark() const;
};

/// Runs `enclose` at rising precision until each ball settles `digits` digits (1 to
/// max_proven_digits) or the precision reaches its limit (docs/method.md). `expected_loss` is a
/// guess at the bits that the calculation cancels. Threads do not disturb each other.
std::vector<ProvenValue> prove(int digits, long expected_loss,
                               const std::function<std::vector<Ball>()>& enclose);

namespace detail {

constexpr long bits_for_digits(long digits) { return digits * 10 / 3 + 1; }

}  // namespace detail
}  // namespace ttspin
