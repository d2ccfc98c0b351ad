#include "ttspin/numeric/convert.hpp"

#include <array>
#include <charconv>
#include <memory>

#include "numeric/flint.hpp"
#include "ttspin/numeric/environment.hpp"
#include "ttspin/numeric/unpacked.hpp"

namespace ttspin {

using detail::raw;

namespace {

/// The midpoint, rounded to nearest.
Ball midpoint_in_bits(const Ball& x, long bits) {
  Ball rounded;
  arf_set_round(arb_midref(raw(rounded)), arb_midref(raw(x)), bits, ARF_RND_NEAR);
  return rounded;
}

/// +-0.limbs x 2^exponent.
Ball from_limbs(bool negative, std::span<const std::uint64_t> limbs, long exponent) noexcept {
  Ball result;
  // Arb needs a leading limb that is not zero.
  auto count = std::ssize(limbs);
  while (count > 0 && limbs[count - 1] == 0) --count;
  if (count == 0) return result;
  arf_struct* middle = arb_midref(raw(result));
  arf_set_mpn(middle, limbs.data(), count, negative ? 1 : 0);
  arf_mul_2exp_si(middle, middle, exponent - detail::limb_bits * std::ssize(limbs));
  return result;
}

template <std::floating_point T>
std::string to_shortest(T x) {
  if (x == 0) return "0";
  if (isnan(x)) return "nan";
  std::array<char, 64> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x).ptr};
}

}  // namespace

// The midpoint, which must be finite, rounded to nearest by MPFR.
Decimal rounded_midpoint(const Ball& x, int digits) {
  const arf_struct* middle = arb_midref(raw(x));
  if (arf_is_finite(middle) == 0) throw std::domain_error("cannot round NaN");
  if (arf_is_zero(middle) != 0) return {};
  const detail::WideExponentRange range;
  __mpfr_struct exact;
  mpfr_init2(&exact, std::max<long>(arf_bits(middle), 2));
  arf_get_mpfr(&exact, middle, MPFR_RNDN);
  mpfr_exp_t exponent = 0;
  const std::unique_ptr<char, void (*)(char*)> text(
      mpfr_get_str(nullptr, &exponent, 10, digits, &exact, MPFR_RNDN), mpfr_free_str);
  mpfr_clear(&exact);
  const bool negative = *text == '-';
  return {negative, text.get() + (negative ? 1 : 0), exponent - 1};
}

std::optional<Decimal> common_rounding(const Ball& x, int digits) {
  if (!isfinite(x)) return std::nullopt;
  if (x.is_exact()) return rounded_midpoint(x, digits);
  const long bits = arb_bits(raw(x)) + 4L * digits + detail::limb_bits;
  Ball lower;
  Ball upper;
  arb_get_lbound_arf(arb_midref(raw(lower)), raw(x), bits);
  arb_get_ubound_arf(arb_midref(raw(upper)), raw(x), bits);
  Decimal rounded = rounded_midpoint(lower, digits);
  if (rounded != rounded_midpoint(upper, digits)) return std::nullopt;
  return rounded;
}

Decimal exact_number(std::string_view text, long exponent_limit) {
  const std::string_view digits =
      text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  if (!digits.starts_with("0x") && !digits.starts_with("0X")) return Decimal(text, exponent_limit);
  constexpr std::size_t longest = Decimal::max_digits;
  const auto refuse = [&](const std::string& cause) {
    return std::domain_error(detail::quoted(text) + " " + cause);
  };
  if (text.size() > longest)
    throw refuse("is longer than the limit of " + std::to_string(longest) + " characters");

  const std::string terminated(text);
  char* end = nullptr;
  const detail::WideExponentRange range;
  __mpfr_struct number;
  mpfr_init2(&number, 4 * std::ssize(text));
  const bool is_exact = mpfr_strtofr(&number, terminated.c_str(), &end, 16, MPFR_RNDN) == 0;
  const Ball value = detail::exact_ball(&number);
  mpfr_clear(&number);
  if (end != terminated.c_str() + terminated.size()) throw refuse("is not a hexadecimal number");
  if (is_exact && certainly_equal(value, 0)) return {};
  if (!is_exact || std::abs(value.binary_exponent()) > exponent_limit * 10 / 3) {
    throw refuse("has an exponent beyond the limit of 1e+-" + std::to_string(exponent_limit));
  }
  // Each bit behind the point adds one decimal digit.
  const long all_digits = 4 * std::ssize(text) + std::abs(value.binary_exponent());
  return rounded_midpoint(value, static_cast<int>(all_digits)).without_trailing_zeros();
}

namespace detail {

BinaryNumber rounded_binary(const Ball& x, long bits) {
  const Ball holder = midpoint_in_bits(x, bits);
  const arf_struct* rounded = arb_midref(raw(holder));
  if (arf_is_special(rounded) != 0) return {};
  mp_srcptr limbs = nullptr;
  mp_size_t count = 0;
  ARF_GET_MPN_READONLY(limbs, count, rounded);
  return {arf_sgn(rounded) < 0, holder.binary_exponent(), {limbs, limbs + count}};
}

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

std::optional<std::array<std::uint64_t, 2>> normal_binary128(const Ball& x) noexcept {
  constexpr int significand_bits = 113;
  const std::optional<Unpacked> parts = unpacked_midpoint(midpoint_in_bits(x, significand_bits));
  if (!parts || parts->limbs.back() == 0) return std::nullopt;
  if (parts->exponent <= -exponent_bias || parts->exponent > exponent_bias + 2) return std::nullopt;
  return sixteen_bytes</*is_x87=*/false>(*parts, parts->negative ? 1 : 0);
}

Ball exact_ball(const BinaryNumber& x) noexcept {
  return from_limbs(x.negative, x.limbs, x.exponent);
}
Ball exact_ball(const Unpacked& x) noexcept { return from_limbs(x.negative, x.limbs, x.exponent); }
Ball exact_ball(double x) noexcept { return written_by(arb_set_d, x); }

Ball exact_ball(mpfr_srcptr x) noexcept {
  Ball result;
  arf_set_mpfr(arb_midref(raw(result)), x);
  return result;
}

double midpoint_as_double(const Ball& x) noexcept {
  const WideExponentRange range;
  return arf_get_d(arb_midref(raw(x)), ARF_RND_NEAR);
}

void store_midpoint(mpfr_ptr target, const Ball& x) noexcept {
  arf_get_mpfr(target, arb_midref(raw(x)), MPFR_RNDN);
}

double nearest_double(const Decimal& x) {
  const std::string text = x.text();
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) {
    return value;
  }
  // from_chars gives no value for what overflows or underflows.
  const WorkingPrecision scope(2 * precision_bits<double>);
  return midpoint_as_double(Ball(x));
}

Decimal exact_decimal(double x) {
  // Each bit behind the point adds one decimal digit.
  const Ball exact = exact_ball(x);
  const long digits = x == 0 ? 1 : precision_bits<double> + std::abs(exact.binary_exponent());
  return rounded_midpoint(exact, static_cast<int>(digits)).without_trailing_zeros();
}

std::string shortest_text(double x) { return to_shortest(x); }
std::string shortest_text(long double x) { return to_shortest(x); }

std::string significant_text(double x, int digits) {
  std::array<char, 32> buffer{};
  char* const end = buffer.data() + buffer.size();
  return {buffer.data(),
          std::to_chars(buffer.data(), end, x, std::chars_format::general, digits).ptr};
}

}  // namespace detail
}  // namespace ttspin
