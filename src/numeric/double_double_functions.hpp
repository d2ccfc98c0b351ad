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
/// B_2n / (2n + 1)!, from n = 2.
extern const std::array<double, 10> bernoulli_terms;

/// ln x = exponent ln 2 + logarithm + ln(1 + z), with |z| < 2^-7.
template <Scalar T>
struct ReducedLog {
  T exponent;
  DoubleWord<T> logarithm;
  T z;
};

inline ReducedLog<double> reduced_log(double x) {
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const LogEntry& entry = log_table[bits >> (52 - log_table_bits) & (log_table.size() - 1)];
  const double significand = std::bit_cast<double>(bits << 12 >> 12 | std::uint64_t{1023} << 52);
  return {static_cast<double>(static_cast<int>(bits >> 52) - 1023), entry.logarithm,
          std::fma(significand, entry.inverse, -1)};
}

/// ln(1 + z) - z + z^2 / 2. It is below 2^-22.5 and has four roundings, and the first omitted term
/// is 2^-80.
template <Scalar T>
T cubic_rest_of_log(const T& z) {
  const T z2 = z * z;
  return z * z2 *
         (1.0 / 3 + (z * (-1.0 / 4 + z * (1.0 / 5) + z2 * (-1.0 / 6 + z * (1.0 / 7))) +
                     z2 * z2 * z * (-1.0 / 8 + z * (1.0 / 9) - z2 * (1.0 / 10))));
}

/// For a normal x > 0, with an absolute error below 2^-73.
template <Scalar T>
DoubleWord<T> log(const DoubleWord<T>& x) {
  using Wide = DoubleWord<T>;
  const auto [exponent, logarithm, z] = reduced_log(x.high);
  const Wide z2 = Wide::exact_product(z, z);
  const Wide start = Wide::ordered_sum(z, -z2.high / 2);
  const T small = (start.low - z2.low / 2 + x.low / x.high) + cubic_rest_of_log(z);
  return (Wide(exponent) * Wide(ln_two) + logarithm) + Wide::exact_sum(start.high, small);
}

/// For a normal x > 0, within an epsilon of the larger of 1 and the result. Unlike the system's
/// logarithm it has the same bits in lanes.
template <Scalar T>
T plain_log(const T& x) {
  const auto [exponent, logarithm, z] = reduced_log(x);
  return fma(exponent, T(ln_two.high), logarithm.high) +
         ((z - z * z / 2) + (exponent * ln_two.low + logarithm.low) + cubic_rest_of_log(z));
}

template <Scalar T>
DoubleWord<T> log1p(const DoubleWord<T>& x) {
  return log(1 + x);
}

/// Li2(1 - e^-u) for |u| <= ln 2. Beyond u^3 the terms are below 2^-14, and doubles will do.
template <Scalar T>
DoubleWord<T> bernoulli_series(const DoubleWord<T>& u) {
  const T u2 = u.high * u.high;
  T rest(0);
  for (std::size_t n = bernoulli_terms.size(); n-- > 0;) rest = (rest + bernoulli_terms[n]) * u2;
  return u + u * u * (u - 9) / 36 + DoubleWord<T>(rest * u2 * u.high);
}

/// For x < 1, with an absolute error of about 2^-66 times the larger of 1 and the result.
template <Scalar T>
DoubleWord<T> dilog(const DoubleWord<T>& x) {
  const auto is_inverted = x.high < -1;
  const auto is_reflected = 1.0 / 2 < x.high;
  const DoubleWord<T> of_rest = log1p(-where(is_inverted, 1 / x, x));
  const DoubleWord<T> of_size = log(abs(x));
  const DoubleWord<T> series = bernoulli_series(-where(is_reflected, of_size, of_rest));
  const DoubleWord<T> zeta(zeta_two);
  return where(is_inverted, -series - square(of_size) / 2 - zeta,
               where(is_reflected, zeta - of_size * of_rest - series, series));
}

}  // namespace ttspin::detail
