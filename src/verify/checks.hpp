// The parts of verify_formulas(), and the ledger that they write to.
#pragma once

#include <string_view>

#include "ttspin/core_multiprecision.hpp"
#include "ttspin/verify/verification.hpp"

namespace ttspin::detail {

class Ledger {
 public:
  explicit Ledger(int min_digits) : min_digits_(min_digits) {}

  /// Adds the digits of agreement to the formula's line: relative, or absolute if `absolute`.
  void compare(std::string_view section, std::string_view name, const mp50& claimed,
               const mp50& independent, bool absolute = false);
  /// The same for a comparison that cannot show more than `enough` digits.
  void compare_to(int enough, std::string_view section, const std::string& name,
                  const mp50& claimed, const mp50& independent);

  [[nodiscard]] int min_digits() const { return min_digits_; }
  [[nodiscard]] std::vector<VerifiedFormula> lines() const { return lines_; }

 private:
  int min_digits_;
  std::vector<VerifiedFormula> lines_;
};

void check_two_body_terms(Ledger& ledger, const Kinematics<mp50>& k, bool printed);
void check_form_factors(Ledger& ledger, const Kinematics<mp50>& k);
void check_born_identities(Ledger& ledger, const Kinematics<mp50>& k);
void check_appendix_a(Ledger& ledger, const Kinematics<mp50>& k, bool printed);
void check_total_rates(Ledger& ledger, const Coefficients<mp50>& closed, const Kinematics<mp50>& k,
                       const IntegratedCoefficients<mp50>& integrated);
void check_new_couplings(Ledger& ledger, const Coefficients<mp50>& closed,
                         const Kinematics<mp50>& k, const IntegratedCoefficients<mp50>& integrated);
void check_gluon(Ledger& ledger);
void check_limits(Ledger& ledger, const Edition& edition);

}  // namespace ttspin::detail
