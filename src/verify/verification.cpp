#include <algorithm>

#include "verify/checks.hpp"

namespace ttspin {
namespace detail {
namespace {

/// An edition's coefficients, with the cancellation removed by guard digits.
Coefficients<mp50> accurate_coefficients(const Edition& edition, const Kinematics<mp50>& k) {
  const WorkingPrecision scope(2 * precision_bits<mp50>);
  const std::vector<Ball> values =
      with_guard_digits(precision_bits<mp50>, cancelled_bits(k.as<Ball>()), [&] {
        const Coefficients<Ball> all = edition_coefficients(edition, k.as<Ball>());
        return std::vector<Ball>(all.begin(), all.end());
      });
  Coefficients<mp50> rounded;
  std::ranges::transform(values, rounded.begin(), from_ball<mp50>);
  return rounded;
}

void check_against_integration(Ledger& ledger, const Edition& edition, const Kinematics<mp50>& k) {
  constexpr std::string_view section = "O(alpha_s) closed forms against phase-space integration";
  const IntegratedCoefficients<mp50> integrated = integrate_coefficients(k, ledger.min_digits + 1);
  const Coefficients<mp50> closed = accurate_coefficients(edition, k);
  for (std::size_t i = 0; i < coefficient_count; ++i) {
    ledger.compare(section, coefficient_names[i], closed[i], integrated.values[i]);
  }
  ledger.compare(section, "all others vanish", 0, integrated.largest_omitted, true);
  check_total_rates(ledger, closed, k, integrated);
  check_new_couplings(ledger, closed, k, integrated);
}

}  // namespace

std::vector<VerifiedFormula> verify_edition(const VerificationOptions& options,
                                            const Edition& edition) {
  if (options.min_digits < 1 || options.min_digits > max_verification_digits) {
    reject("min_digits", mp50(options.min_digits),
           "must be from 1 to " + std::to_string(max_verification_digits));
  }
  if (options.velocities.empty()) throw std::domain_error("velocities: at least one is needed");
  std::vector<Kinematics<mp50>> points;
  for (const Decimal& v : options.velocities) {
    points.push_back(Kinematics<mp50>::from_velocity(from_decimal<mp50>(v)));
    // Further out 50 digits cannot confirm a formula, and a failure would say nothing about it.
    if (v < Decimal("0.001") || v > Decimal("0.9999995")) {
      reject("v", points.back().v(), "verification needs 0.001 <= v <= 0.9999995");
    }
  }

  Ledger ledger{options.min_digits};
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (options.progress) options.progress(i, points.size());
    check_against_integration(ledger, edition, points[i]);
    check_two_body_terms(ledger, points[i], options.printed);
    check_form_factors(ledger, points[i]);
    check_born_identities(ledger, points[i]);
    check_appendix_a(ledger, points[i], options.printed);
  }
  check_limits(ledger, edition);
  check_gluon_windows(ledger);
  check_flip_limit(ledger);
  check_gluon_traces(ledger);
  return ledger.lines;
}

}  // namespace detail

std::vector<VerifiedFormula> verify_formulas(const VerificationOptions& options) {
  return detail::verify_edition(
      options, options.printed ? detail::printed_edition() : detail::corrected_edition());
}

}  // namespace ttspin
