// An unevaluated sum of two doubles, for the steps of a calculation in double that cancel.
// QD's dd_real is not used, because it has no SIMD lanes, would become a dependency of every
// program, and gives results that depend on how it was configured. The algorithms follow
// Joldes, Muller and Popescu, "Tight and rigorous error bounds for basic building blocks of
// double-word arithmetic" (2017). With u = 2^-53 a product is within 6 u^2 and a quotient within
// 15 u^2. A sum is within a few u^2 of its larger term, which is all that rounded terms can give.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <concepts>

#include "numeric/masks.hpp"
#include "ttspin/numeric/dilog.hpp"

namespace ttspin::detail {

using std::fma;

/// T is double, or SIMD lanes of doubles.
template <Scalar T>
struct DoubleWord {
  static constexpr bool is_single = std::same_as<T, double>;

  T high{};
  T low{};

  DoubleWord() = default;
  constexpr DoubleWord(const T& head, const T& tail) : high(head), low(tail) {}
  // NOLINTNEXTLINE(google-explicit-constructor): formulas write 1 - x
  DoubleWord(std::same_as<int> auto x) : high(x) {}
  explicit DoubleWord(const T& x) : high(x) {}
  /// The same in every lane.
  template <std::same_as<double> Single>
  explicit DoubleWord(const DoubleWord<Single>& x) : high(x.high), low(x.low) {}
  explicit DoubleWord(const std::same_as<Ball> auto& x)
      : high(from_ball<double>(x)), low(from_ball<double>(x - to_ball(from_ball<double>(x)))) {}

  explicit operator T() const { return is_single ? high : T(high + low); }
  [[nodiscard]] Ball as_ball() const { return to_ball(high) + to_ball(low); }

  static DoubleWord exact_sum(const T& a, const T& b) {
    const T sum = a + b;
    const T share = sum - a;
    return {sum, (a - (sum - share)) + (b - share)};
  }

  /// The same if |a| >= |b|.
  static DoubleWord ordered_sum(const T& a, const T& b) {
    const T sum = a + b;
    return {sum, b - (sum - a)};
  }

  static DoubleWord exact_product(const T& a, const T& b) {
    const T product = a * b;
    return {product, fma(a, b, -product)};
  }

  /// For a correction of a few ulp. Lanes leave it to the next sum, which saves them a third of
  /// their time; so their `high` is only within a few ulp, and a cast rounds.
  static DoubleWord corrected(const T& rough, const T& correction) {
    return is_single ? ordered_sum(rough, correction) : DoubleWord(rough, correction);
  }

  friend DoubleWord operator-(const DoubleWord& x) { return {-x.high, -x.low}; }
  DoubleWord& operator+=(const DoubleWord& other) { return *this = *this + other; }

  friend DoubleWord operator+(const DoubleWord& a, const DoubleWord& b) {
    const DoubleWord highs = exact_sum(a.high, b.high);
    return ordered_sum(highs.high, highs.low + (a.low + b.low));
  }

  friend DoubleWord operator-(const DoubleWord& a, const DoubleWord& b) {
    const T difference = a.high - b.high;
    const T share = difference - a.high;
    return ordered_sum(difference,
                       ((a.high - (difference - share)) - (b.high + share)) + (a.low - b.low));
  }

  friend DoubleWord operator*(const DoubleWord& a, const DoubleWord& b) {
    const DoubleWord head = exact_product(a.high, b.high);
    return corrected(head.high, fma(a.low, b.high, fma(a.high, b.low, head.low)));
  }

  friend DoubleWord operator/(const DoubleWord& a, const DoubleWord& b) {
    const T quotient = a.high / b.high;
    const T rest = fma(-quotient, b.high, a.high) + fma(-quotient, b.low, a.low);
    return corrected(quotient, rest / b.high);
  }

  /// One Newton step, within 4 u^2.
  friend DoubleWord sqrt(const DoubleWord& x) {
    const T root = sqrt(x.high);
    const T twice = where(certainly_equal(root, T(0)), T(1), T(root + root));
    return corrected(root, (fma(-root, root, x.high) + x.low) / twice);
  }

  friend DoubleWord where(const decltype(T() < T())& mask, const DoubleWord& chosen,
                          const DoubleWord& otherwise) {
    return {where(mask, chosen.high, otherwise.high), where(mask, chosen.low, otherwise.low)};
  }

  friend DoubleWord abs(const DoubleWord& x) { return where(x.high < 0, -x, x); }
  friend DoubleWord log1p(const DoubleWord& x) { return log(1 + x); }
  friend DoubleWord midpoint(const DoubleWord& x) { return x; }
  friend auto certainly_equal(const DoubleWord& a, const DoubleWord& b) {
    return certainly_equal(a.high, b.high) && certainly_equal(a.low, b.low);
  }
  friend auto certainly_less(const DoubleWord& a, const DoubleWord& b) {
    return a.high < b.high || (certainly_equal(a.high, b.high) && a.low < b.low);
  }
};

using DoubleDouble = DoubleWord<double>;

/// Runs `work`, compiled a second time for processors with a fused multiply-add. The bits are the
/// same, since std::fma is exact either way.
template <std::invocable Work>
auto with_fast_fma(const Work& work) {
#if defined(__x86_64__) && !defined(__FMA__)
  struct Fused {
    [[gnu::target("fma"), gnu::flatten]] static auto run(const Work& work) { return work(); }
  };
  static const bool has_fma = __builtin_cpu_supports("fma");
  if (has_fma) return Fused::run(work);
#endif
  return work();
}

// The logarithm and the dilogarithm in double-double, to about twenty bits beyond a double.

// The overloads below must not hide those for other scalars.
using ttspin::dilog;
using ttspin::log;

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
