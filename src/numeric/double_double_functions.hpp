// The logarithm and the dilogarithm in double-double, to about twenty bits beyond a double.
#pragma once

#include <array>
#include <bit>

#include "numeric/double_double.hpp"
#include "ttspin/numeric/dilog.hpp"

namespace ttspin::detail {

// The overloads below must not hide those for other scalars.
using ttspin::dilog;
using ttspin::log;
using ttspin::log1p;

inline constexpr int log_table_bits = 7;

/// For significands from 1 + i / 128: an inverse of eight bits, so that the product less 1 is
/// exact, and minus its logarithm.
struct LogEntry {
  double inverse;
  DoubleDouble logarithm;
};

/// tools/generate_tables.cpp writes these during the build.
extern const std::array<LogEntry, 1 << log_table_bits> log_table;
extern const DoubleDouble ln_two;
extern const DoubleDouble zeta_two;

/// For a normal x > 0. With |z| < 2^-7 the cubic rest is below 2^-22.5 and has four roundings,
/// and the first omitted term is 2^-80; so the absolute error is below 2^-73.
inline DoubleDouble log(DoubleDouble x) {
  const auto bits = std::bit_cast<std::uint64_t>(x.high);
  const int exponent = static_cast<int>(bits >> 52) - 1023;
  const LogEntry& entry = log_table[bits >> (52 - log_table_bits) & (log_table.size() - 1)];
  const double significand = std::bit_cast<double>(bits << 12 >> 12 | std::uint64_t{1023} << 52);
  const double z = std::fma(significand, entry.inverse, -1);
  const DoubleDouble z2 = DoubleDouble::exact_product(z, z);
  const double z4 = z2.high * z2.high;
  const double cubic =
      z * z2.high *
      (1.0 / 3 + (z * (-1.0 / 4 + z * (1.0 / 5) + z2.high * (-1.0 / 6 + z * (1.0 / 7))) +
                  z4 * z * (-1.0 / 8 + z * (1.0 / 9) - z2.high * (1.0 / 10))));
  const DoubleDouble start = DoubleDouble::ordered_sum(z, -z2.high / 2);
  const double small = (start.low - z2.low / 2 + x.low / x.high) + cubic;
  return (exponent * ln_two + entry.logarithm) + DoubleDouble::exact_sum(start.high, small);
}

inline DoubleDouble log1p(DoubleDouble x) { return log(1 + x); }

/// For x < 1, with an absolute error of about 2^-66 times the larger of 1 and the result.
DoubleDouble dilog(DoubleDouble x);

}  // namespace ttspin::detail
