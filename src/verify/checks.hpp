// The parts of verify_formulas(), and the ledger that they write to.
#pragma once

#include <algorithm>
#include <string_view>

#include "ttspin/core_multiprecision.hpp"
#include "ttspin/verify/verification.hpp"

namespace ttspin::detail {

struct Ledger {
  int min_digits;
  std::vector<VerifiedFormula> lines{};

  /// Adds the digits of agreement to the formula's line: relative, or absolute if `absolute`.
  void compare(std::string_view section, std::string_view name, const mp50& claimed,
               const mp50& independent, bool absolute = false) {
    const mp50 error = abs(claimed - independent) / (absolute ? mp50(1) : mp50(abs(independent)));
    constexpr double all_digits = std::numeric_limits<mp50>::digits10;
    const double digits =
        isnan(error) ? 0 : std::clamp(-static_cast<double>(log10(error)), 0.0, all_digits);
    auto line = std::ranges::find_if(lines, [&](const VerifiedFormula& known) {
      return known.section == section && known.name == name;
    });
    if (line == lines.end())
      line = lines.insert(line, {std::string(section), std::string(name), {}, true});
    line->digits.push_back(digits);
    line->passed = line->passed && digits >= min_digits;
  }

  /// The same for a comparison that cannot show more than `enough` digits.
  void compare_to(int enough, std::string_view section, const std::string& name,
                  const mp50& claimed, const mp50& independent) {
    const int asked = std::exchange(min_digits, std::min(min_digits, enough));
    compare(section, enough < asked ? name + " (needs " + std::to_string(enough) + ")" : name,
            claimed, independent);
    min_digits = asked;
  }
};

void check_two_body_terms(Ledger& ledger, const Kinematics<mp50>& k, bool printed);
void check_form_factors(Ledger& ledger, const Kinematics<mp50>& k);
void check_born_identities(Ledger& ledger, const Kinematics<mp50>& k);
void check_appendix_a(Ledger& ledger, const Kinematics<mp50>& k, bool printed);
void check_total_rates(Ledger& ledger, const Coefficients<mp50>& closed, const Kinematics<mp50>& k,
                       const IntegratedCoefficients<mp50>& integrated);
void check_new_couplings(Ledger& ledger, const Coefficients<mp50>& closed,
                         const Kinematics<mp50>& k, const IntegratedCoefficients<mp50>& integrated);
void check_gluon_windows(Ledger& ledger);
void check_flip_limit(Ledger& ledger);
void check_gluon_traces(Ledger& ledger);
void check_limits(Ledger& ledger, const Edition& edition);

}  // namespace ttspin::detail
