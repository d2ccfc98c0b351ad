// The arithmetic of an enclosure, for a double or for SIMD lanes of them, with its error bounds.
//
// The steps on high + low are those of Joldes, Muller and Popescu, "Tight and rigorous error bounds
// for basic building blocks of double-word arithmetic" (2017). The bounds here are coarser than
// theirs, and are derived at each step. Throughout, u = 2^-53, and these three things hold:
//   - |low| <= 4 u |high|.
//   - An underflow errs by 2^-1074 at most, and so is covered by `least_radius`. An overflow or an
//     invalid step leaves an infinity or a NaN, which every later step keeps.
//   - A radius is itself rounded, and takes |high| for |high + low|. So each step can make it short
//     by a factor 1 - 2^-48. Whoever reads it multiplies by `radius_margin`, which covers a chain
//     of 2^27 steps. Inside a step, a factor 2 does the same.
#pragma once

#include "numeric/double_double.hpp"

namespace ttspin::detail {

/// The exact value is within `radius` of high + low.
template <Scalar T>
struct EnclosureParts {
  T high, low, radius;
};

inline constexpr double radius_margin = 1 + 0x1p-20;
/// Its square is still a normal number; subnormal ones would be slow.
inline constexpr double least_radius = 0x1p-500;
/// 128 u^2, the error of a product, a quotient or a root, against its size.
inline constexpr double step_error = 0x1p-99;
/// A value that may be zero counts as zero if its enclosure is narrower than this share of a scale.
inline constexpr double negligible_share = 0x1p-80;

namespace steps {

/// This is exact if |tail| <= |head|, and otherwise errs by little more than u |tail|.
template <Scalar T>
EnclosureParts<T> normalised(const T& head, const T& tail, const T& radius) {
  const auto [high, low] = DoubleWord<T>::ordered_sum(head, tail);
  return {high, low, radius};
}

/// Only `lows` and `tail` are rounded, so the difference of two close doubles stays exact.
template <Scalar T>
EnclosureParts<T> sum(const EnclosureParts<T>& a, const EnclosureParts<T>& b) {
  const auto [head, lost] = DoubleWord<T>::exact_sum(a.high, b.high);
  const T lows = a.low + b.low;
  const T tail = lost + lows;
  return normalised(head, tail, fma(abs(lows) + abs(tail), T(0x1p-51), a.radius + b.radius));
}

template <Scalar T>
EnclosureParts<T> negated(const EnclosureParts<T>& x) {
  return {-x.high, -x.low, x.radius};
}

/// Up to three products, whose sizes add up to P. In each, the product of the low parts is left out
/// (16 u^2 of it) and two terms are rounded (14 u^2). Their tails are below 11 u P together. Those
/// are rounded in four additions and once in result(), which makes 85 u^2 P in all.
template <Scalar T>
class Products {
 public:
  Products(const EnclosureParts<T>& a, const EnclosureParts<T>& b)
      : total_(product(a, b, T(least_radius))) {}

  Products& add(const EnclosureParts<T>& a, const EnclosureParts<T>& b) {
    const EnclosureParts<T> next = product(a, b, total_.radius);
    const auto [head, lost] = DoubleWord<T>::exact_sum(total_.high, next.high);
    total_ = {head, (total_.low + next.low) + lost, next.radius};
    return *this;
  }

  [[nodiscard]] EnclosureParts<T> result() const {
    return normalised(total_.high, total_.low, total_.radius);
  }

 private:
  static EnclosureParts<T> product(const EnclosureParts<T>& a, const EnclosureParts<T>& b,
                                   const T& radius) {
    const auto [head, lost] = DoubleWord<T>::exact_product(a.high, b.high);
    const T inherited =
        fma(fma(a.radius, T(2), abs(a.high)), b.radius, fma(abs(b.high), a.radius, radius));
    return {head, fma(a.low, b.high, fma(a.high, b.low, lost)),
            fma(abs(head), T(step_error), inherited)};
  }

  EnclosureParts<T> total_;
};

/// By a power of two, which is exact.
template <Scalar T>
EnclosureParts<T> scaled(const EnclosureParts<T>& x, const T& power) {
  const T high = x.high * power;
  // The last term is NaN after an overflow.
  return {high, x.low * power, fma(x.radius, abs(power), fma(high, T(0), T(least_radius)))};
}

/// A bound on 1 / |x| over the whole enclosure, from `inverse` = 1 / x.high. It is infinite unless
/// x is well clear of zero, and so small that its inverse is normal.
template <Scalar T>
T largest_inverse(const EnclosureParts<T>& x, const T& inverse) {
  const T size = abs(inverse);
  const T share = x.radius * size;
  return where(share < 1.0 / 4 && 0x1p-1000 < size, fma(share + share, size, size),
               T(std::numeric_limits<double>::infinity()));
}

/// The first guess is within 2 u of a.high / b.high, so the rest is below 10 u |a|. Its three
/// roundings make 20 u^2 of the quotient, those of rest x inverse 20 u^2, and leaving out b.low
/// there 40 u^2.
template <Scalar T>
EnclosureParts<T> quotient(const EnclosureParts<T>& a, const EnclosureParts<T>& b) {
  const T inverse = 1 / b.high;
  const T head = a.high * inverse;
  const T rest = fma(-head, b.high, a.high) + fma(-head, b.low, a.low);
  const T inherited = fma(abs(head), b.radius, a.radius + least_radius);
  return normalised(
      head, T(rest * inverse),
      fma(inherited, largest_inverse(b, inverse), fma(abs(head), T(step_error), T(least_radius))));
}

/// Of the part that is not negative. One step of Newton's method from within 3 u of the root leaves
/// 5 u^2, and its roundings add 9 u^2. Around zero the root of the upper end bounds all.
template <Scalar T>
EnclosureParts<T> root(const EnclosureParts<T>& x) {
  const auto is_clear = fma(x.radius, T(2), T(least_radius)) < x.high;
  const T head = sqrt(where(is_clear, x.high, fma(x.radius, T(2), x.high)));
  const T inverse = 1 / where(is_clear, head, T(1));
  const auto [high, low, radius] =
      normalised(head, T((fma(-head, head, x.high) + x.low) * (inverse * (1.0 / 2))),
                 fma(x.radius, inverse, fma(head, T(step_error), T(least_radius))));
  return {where(is_clear, high, T(0)), where(is_clear, low, T(0)),
          where(is_clear, radius, T(head + head))};
}

/// The table gives ln(high) = exponent ln 2 + logarithm + ln(1 + z) with an exact |z| <= 2^-7, and
/// `verify --tables` proves its entries to 2^-100. Then ln(1 + z) = 2 (w + w^3 / 3 + ...), with
/// w = z / (2 + z). The terms from w^5 on are summed in doubles, which err by less than 2^-47 of
/// them. Those from w^13 on are left out, and so is the square of low / high: both are below
/// 2^-101.
template <Scalar T>
EnclosureParts<T> logarithm(const EnclosureParts<T>& x) {
  using Parts = EnclosureParts<T>;
  constexpr double of_table = 0x1p-100;
  const auto exact = [](const T& value) { return Parts{value, T(0), T(0)}; };
  const auto [exponent, of_entry, z] = reduced_log(x.high);
  const Parts twice_w = quotient(exact(z + z), sum(exact(T(2)), exact(z)));
  const Parts twelfth = {T(1.0 / 12), T(0x1p-54 / 12), T(of_table)};
  const Parts factor = Products<T>(Products<T>(twice_w, twice_w).result(), twelfth).result();
  const T w2 = twice_w.high * twice_w.high * (1.0 / 4);
  const T rest =
      twice_w.high * w2 * w2 * (1.0 / 5 + w2 * (1.0 / 7 + w2 * (1.0 / 9 + w2 * (1.0 / 11))));
  const T inverse = 1 / x.high;
  const T tail = rest + x.low * inverse;
  const T inherited =
      where(T(0) < x.high, T((x.radius + least_radius) * largest_inverse(x, inverse)),
            T(std::numeric_limits<double>::infinity()));
  const Parts small = {tail, T(0), fma(abs(rest), T(0x1p-47), inherited + step_error)};
  const Parts large = Products<T>(exact(exponent), {T(ln_two.high), T(ln_two.low), T(of_table)})
                          .add(twice_w, factor)
                          .result();
  const Parts entry = {of_entry.high, of_entry.low, T(of_table)};
  return sum(sum(large, entry), sum(twice_w, small));
}

/// Sets `nearest` where all of x rounds to one double, or x is negligible against `scale`, and
/// returns where that is so. Rounding keeps order, so the two ends decide.
template <Scalar T>
auto round(const EnclosureParts<T>& x, const T& scale, T& nearest) {
  // The second term covers the rounding of low +- reach.
  const T reach = fma(x.radius, T(radius_margin), T(abs(x.high) * step_error));
  const T upper = x.high + (x.low + reach);
  const auto is_decided = certainly_equal(T(x.high + (x.low - reach)), upper) && isfinite(upper);
  nearest = where(is_decided, upper, T(0));
  return is_decided || (abs(x.high) <= x.radius && reach < abs(scale) * (negligible_share / 4));
}

}  // namespace steps
}  // namespace ttspin::detail
